#include "algebra/complex_number.h"

#include "algebra/parser.h"

#include <math.h>
#include <string.h>

bool complex_is_zero(complex_number z)
{
    return real_is_zero(z.re) && real_is_zero(z.im);
}

complex_number complex_sub(complex_number a, complex_number b)
{
    return (complex_number){real_sub(a.re, b.re), real_sub(a.im, b.im)};
}

complex_number complex_mul(complex_number a, complex_number b)
{
    return (complex_number){real_sub(real_mul(a.re, b.re), real_mul(a.im, b.im)),
                            real_add(real_mul(a.re, b.im), real_mul(a.im, b.re))};
}

complex_number complex_div(complex_number a, complex_number b)
{
    const complex_number conjugate = {b.re, real_neg(b.im)}, above = complex_mul(a, conjugate);
    const real below = complex_mul(b, conjugate).re;
    return (complex_number){real_div(above.re, below), real_div(above.im, below)};
}

/* A sine or a cosine, in which the rounding of pi leaves no trace of a zero. */
static real circular(real_function *function, real angle)
{
    const real value = real_size(angle) < 1e15 ? real_apply(function, angle) : real_of(NAN);
    return real_size(value) < 1e-70 * real_size(angle) ? real_of(0) : value;
}

static complex_number exponential(complex_number z)
{
    const real size = real_apply(mpfr_exp, z.re);
    return (complex_number){real_mul(size, circular(mpfr_cos, z.im)),
                            real_mul(size, circular(mpfr_sin, z.im))};
}

/* The principal value. */
static complex_number power(complex_number base, complex_number exponent)
{
    if (complex_is_zero(base))
        return (complex_number){real_combine(mpfr_pow, base.re, exponent.re)};
    const complex_number logarithm = {
        real_apply(mpfr_log, real_combine(mpfr_hypot, base.re, base.im)),
        real_combine(mpfr_atan2, real_is_zero(base.im) ? real_of(0) : base.im, base.re)};
    return exponential(complex_mul(exponent, logarithm));
}

static complex_number value_of_node(scope *s, const expression_graph *g, expression x,
                                    const complex_number *values)
{
    const expression_node node = g->nodes[x];
    const complex_number zero = {0}, a = operand_count(node.op) > 0 ? values[node.left] : zero,
                         b = operand_count(node.op) > 1 ? values[node.right] : zero;
    const char *function = node.op == OP_CALL ? elementary_functions[node.right].name : "";
    if (!strcmp(function, "exp"))
        return exponential(a);
    if (!strcmp(function, "sqrt"))
        return power(a, (complex_number){real_of(0.5)});
    switch (node.op) {
    case OP_NUMBER: return (complex_number){*graph_constant(g, x)};
    case OP_VARIABLE: return (complex_number){real_of(0), real_of(1)};
    case OP_NEGATE: return complex_sub(zero, a);
    case OP_ADD: return complex_sub(a, complex_sub(zero, b));
    case OP_SUBTRACT: return complex_sub(a, b);
    case OP_MULTIPLY: return complex_mul(a, b);
    case OP_DIVIDE: return complex_div(a, b);
    case OP_POWER: return power(a, b);
    default: refuse(s, "i can stand only in arithmetic, powers, exp and sqrt");
    }
}

complex_number complex_value(scope *s, const expression_graph *g, expression root)
{
    const bool *needed = graph_reachable(s, g, &root, 1);
    complex_number *values = NEW(s, complex_number, (size_t)root + 1);
    for (expression x = 0; x <= root; x++) {
        if (!needed[x])
            continue;
        values[x] = value_of_node(s, g, x, values);
        if (!isfinite(real_size(values[x].re)) || !isfinite(real_size(values[x].im)))
            refuse(s, "the value is undefined, or too large for a double");
    }
    return values[root];
}

bool find_imaginary_unit(void *graph, const char *name, expression *meaning)
{
    if (strcmp(name, "i") != 0)
        return false;
    *meaning = graph_variable(graph, 0);
    return true;
}

complex_number parse_complex(scope *s, const char *source)
{
    scope *work = scope_child(s);
    expression_graph *g = graph_new(work);
    const expression root =
        parse_expression(work, g, source, &(vocabulary){find_imaginary_unit, g});
    const complex_number value = complex_value(work, g, root);
    scope_close(work);
    return value;
}
