#include "equations/emit.h"

#include <string.h>

enum { LONGEST_INLINED = 60, HIGHEST_MULTIPLIED_POWER = 16 };

typedef enum precedence { SUM, PRODUCT, SIGNED, ATOM } precedence;

typedef struct spelled {
    const char *code;
    precedence precedence;
} spelled;

const char *c_string(scope *s, const char *string)
{
    text literal = text_new(s);
    text_add(&literal, "\"");
    for (const unsigned char *c = (const unsigned char *)string; *c; c++)
        text_add(&literal, *c >= ' ' && *c <= '~' && !strchr("\"\\?", *c) ? "%c" : "\\%03o", *c);
    text_add(&literal, "\"");
    return literal.bytes;
}

const char *c_number(scope *s, double x)
{
    if (!isfinite(x))
        refuse(s, "a constant in the equations or their derivatives is not a finite real number");
    const numeral digits = format_double(x);
    return text_of(s, "%s%s", digits.text, strpbrk(digits.text, ".e") ? "" : ".0");
}

static const char *bound(scope *s, spelled operand, precedence least)
{
    return operand.precedence >= least ? operand.code : text_of(s, "(%s)", operand.code);
}

const char *c_function(const elementary_function *function, dialect wanted)
{
    if (wanted == FOR_LANE && !strcmp(function->name, "sin"))
        return "lane_sin";
    if (wanted == FOR_LANE && !strcmp(function->name, "cos"))
        return "lane_cos";
    return function->c_name;
}

static spelled call(scope *s, const emitter *e, const elementary_function *function, spelled x)
{
    return (spelled){e->dialect == FOR_VECTOR
                         ? text_of(s, "vector_%s(%s)", function->name, x.code)
                         : text_of(s, "%s(%s)", c_function(function, e->dialect), x.code),
                     ATOM};
}

/* Either argument may be a constant, which a function of vectors needs widened. */
static spelled call_on_two(scope *s, const emitter *e, const char *name, spelled x, spelled y)
{
    return (spelled){
        text_of(s, e->dialect == FOR_VECTOR ? "vector_%s(WIDE(%s), WIDE(%s))" : "%s(%s, %s)", name,
                x.code, y.code),
        ATOM};
}

/* By squaring; the compiler shares the equal halves. */
static spelled whole_power(scope *s, spelled base, int exponent)
{
    if (exponent == 1)
        return base;
    const spelled left = whole_power(s, base, exponent - exponent / 2);
    const spelled right = whole_power(s, base, exponent / 2);
    return (spelled){text_of(s, "%s * %s", bound(s, left, SIGNED), bound(s, right, ATOM)), PRODUCT};
}

/* Whole and half powers need no call of pow. */
static spelled power(scope *s, const emitter *e, spelled base, spelled exponent,
                     const real *constant)
{
    const double halves = constant ? 2 * real_size(*constant) : 0;
    if (!constant || halves < 1 || halves != floor(halves) || halves > 2 * HIGHEST_MULTIPLIED_POWER)
        return call_on_two(s, e, "pow", base, exponent);
    const int whole = (int)halves / 2;
    spelled result = call(s, e, elementary_function_named("sqrt"), base);
    if (2 * whole == halves)
        result = whole_power(s, base, whole);
    else if (whole)
        result = (spelled){
            text_of(s, "%s * %s", bound(s, whole_power(s, base, whole), PRODUCT), result.code),
            PRODUCT};
    if (real_to_double(*constant) < 0)
        result = (spelled){text_of(s, "1.0 / %s", bound(s, result, ATOM)), PRODUCT};
    return result;
}

static spelled infix(scope *s, spelled left, const char *sign, spelled right, precedence level)
{
    return (spelled){
        text_of(s, "%s %s %s", bound(s, left, level), sign, bound(s, right, level + 1)), level};
}

static spelled spell(scope *s, const emitter *e, expression x, spelled left, spelled right)
{
    const expression_node node = e->graph->nodes[x];
    switch (node.op) {
    case OP_NUMBER: {
        const double value = real_to_double(*graph_constant(e->graph, x));
        return (spelled){c_number(s, value), signbit(value) ? SIGNED : ATOM};
    }
    case OP_VARIABLE: return (spelled){e->variables[node.left], ATOM};
    case OP_NEGATE: return (spelled){text_of(s, "-%s", bound(s, left, ATOM)), SIGNED};
    case OP_CALL: return call(s, e, &elementary_functions[node.right], left);
    case OP_ADD: return infix(s, left, "+", right, SUM);
    case OP_SUBTRACT: return infix(s, left, "-", right, SUM);
    case OP_MULTIPLY: return infix(s, left, "*", right, PRODUCT);
    case OP_DIVIDE: return infix(s, left, "/", right, PRODUCT);
    case OP_POWER: return power(s, e, left, right, graph_constant(e->graph, node.right));
    default: return call_on_two(s, e, binary_functions[node.op - OP_ATAN2].c_name, left, right);
    }
}

const char *emit_operation(scope *s, const emitter *e, expression x, const char *left,
                           const char *right)
{
    return spell(s, e, x, (spelled){left, ATOM}, (spelled){right, ATOM}).code;
}

size_t *count_uses(scope *s, const expression_graph *g, const expression *roots, size_t count)
{
    size_t *uses = NEW(s, size_t, g->count);
    for (size_t i = 0; i < count; i++)
        uses[roots[i]]++;
    for (size_t x = g->count; x-- > 0;) {
        const expression_node node = g->nodes[x];
        if (uses[x] && operand_count(node.op) >= 1)
            uses[node.left] += node.op == OP_POWER ? 2 : 1;
        if (uses[x] && operand_count(node.op) == 2)
            uses[node.right]++;
    }
    return uses;
}

const char **emit_expressions(scope *s, const emitter *e, const expression *roots, size_t count,
                              int indent)
{
    const expression_graph *g = e->graph;
    const char **result = NEW(s, const char *, count);
    scope *work = scope_child(s);
    const size_t *uses = count_uses(work, g, roots, count);
    spelled *done = NEW(work, spelled, g->count);
    size_t constants = 0;
    for (expression x = 0; x < g->count; x++) {
        if (!uses[x])
            continue;
        const expression_node node = g->nodes[x];
        const int operands = operand_count(node.op);
        done[x] = spell(work, e, x, done[operands >= 1 ? node.left : x],
                        done[operands == 2 ? node.right : x]);
        if (operands && (uses[x] > 1 || strlen(done[x].code) > LONGEST_INLINED)) {
            const char *name = text_of(work, "v%zu", ++constants);
            text_add(e->out, "%*sconst double %s = %s;\n", indent, "", name, done[x].code);
            done[x] = (spelled){name, ATOM};
        }
    }
    for (size_t i = 0; i < count; i++)
        result[i] = text_of(s, "%s", done[roots[i]].code);
    scope_close(work);
    return result;
}
