#include "algebra/expression.h"

#include "base/limits.h"

#include <string.h>
#include <xxhash.h>

int operand_count(operation op)
{
    return op <= OP_VARIABLE ? 0 : op <= OP_CALL ? 1 : 2;
}

expression_graph *graph_new(scope *s)
{
    expression_graph *g = NEW(s, expression_graph, 1);
    g->owner = s;
    return g;
}

/* The slot that holds the node, or the empty one where it belongs. */
static expression *find_slot(const expression_graph *g, expression_node node)
{
    const bool number = node.op == OP_NUMBER;
    const void *key = number ? (const void *)&g->numbers[node.left] : &node;
    const size_t size = number ? sizeof(real) : sizeof node;
    for (size_t i = XXH3_64bits(key, size);; i++) {
        expression *slot = &g->slots[i & (g->slot_count - 1)];
        if (!*slot)
            return slot;
        const expression_node *other = &g->nodes[*slot - 1];
        if (other->op == node.op &&
            !memcmp(key, number ? (const void *)&g->numbers[other->left] : other, size))
            return slot;
    }
}

static expression intern(expression_graph *g, operation op, expression left, expression right)
{
    if (2 * g->count >= g->slot_count) {
        const size_t larger = g->slot_count ? 4 * g->slot_count : 16;
        g->slots = NEW(g->owner, expression, larger);
        g->slot_count = larger;
        for (expression x = 0; x < g->count; x++)
            *find_slot(g, g->nodes[x]) = x + 1;
    }
    const expression_node node = {op, left, right};
    expression *slot = find_slot(g, node);
    if (!*slot) {
        if (g->count == MAX_EXPRESSION_NODES)
            refuse(g->owner, "the expressions need more than the limit of %d operations",
                   MAX_EXPRESSION_NODES);
        g->nodes = scope_reserve(g->owner, g->nodes, &g->capacity, g->count + 1, sizeof node);
        g->nodes[g->count++] = node;
        g->number_count += op == OP_NUMBER;
        *slot = (expression)g->count;
    }
    return *slot - 1;
}

expression graph_number(expression_graph *g, real value)
{
    g->numbers =
        scope_reserve(g->owner, g->numbers, &g->number_capacity, g->number_count + 1, sizeof value);
    g->numbers[g->number_count] = value;
    return intern(g, OP_NUMBER, (expression)g->number_count, 0);
}

expression graph_variable(expression_graph *g, size_t index)
{
    return intern(g, OP_VARIABLE, (expression)index, 0);
}

const real *graph_constant(const expression_graph *g, expression x)
{
    return g->nodes[x].op == OP_NUMBER ? &g->numbers[g->nodes[x].left] : NULL;
}

bool *graph_reachable(scope *s, const expression_graph *g, const expression *roots, size_t count)
{
    bool *reached = NEW(s, bool, g->count);
    for (size_t i = 0; i < count; i++)
        reached[roots[i]] = true;
    for (size_t x = g->count; x-- > 0;) {
        const int operands = reached[x] ? operand_count(g->nodes[x].op) : 0;
        if (operands >= 1)
            reached[g->nodes[x].left] = true;
        if (operands == 2)
            reached[g->nodes[x].right] = true;
    }
    return reached;
}

bool *graph_variables_in(scope *s, const expression_graph *g, const expression *roots, size_t count,
                         size_t variables)
{
    const bool *reached = graph_reachable(s, g, roots, count);
    bool *involved = NEW(s, bool, variables);
    for (expression x = 0; x < g->count; x++)
        if (reached[x] && g->nodes[x].op == OP_VARIABLE && g->nodes[x].left < variables)
            involved[g->nodes[x].left] = true;
    return involved;
}

bool graph_is_negative(const expression_graph *g, expression x)
{
    const real *constant = graph_constant(g, x);
    return constant ? real_to_double(*constant) < 0 : g->nodes[x].op == OP_NEGATE;
}

bool graph_is_number(const expression_graph *g, expression x, double value)
{
    const real *constant = graph_constant(g, x);
    return constant && real_equal(*constant, real_of(value));
}

expression graph_negate(expression_graph *g, expression x)
{
    const real *constant = graph_constant(g, x);
    if (constant)
        return graph_number(g, real_neg(*constant));
    return g->nodes[x].op == OP_NEGATE ? g->nodes[x].left : intern(g, OP_NEGATE, x, 0);
}

expression graph_call(expression_graph *g, const elementary_function *function, expression x)
{
    const real *constant = graph_constant(g, x);
    if (constant)
        return graph_number(g, real_apply(function->exact, *constant));
    return intern(g, OP_CALL, x, (expression)(function - elementary_functions));
}

static real fold(operation op, real a, real b)
{
    switch (op) {
    case OP_ADD: return real_add(a, b);
    case OP_SUBTRACT: return real_sub(a, b);
    case OP_MULTIPLY: return real_mul(a, b);
    case OP_DIVIDE: return real_div(a, b);
    case OP_POWER: return real_combine(mpfr_pow, a, b);
    default: return binary_functions[op - OP_ATAN2].exact(a, b);
    }
}

/* Takes the sign off a negation or a negative number. Signs move outward, where they cancel or
 * turn a sum into a difference, so that x and -x share their products. */
static bool strip_sign(expression_graph *g, expression *x)
{
    const bool negative = graph_is_negative(g, *x);
    if (negative)
        *x = graph_negate(g, *x);
    return negative;
}

static expression with_sign(expression_graph *g, bool negative, expression x)
{
    return negative ? graph_negate(g, x) : x;
}

static expression sum_of(expression_graph *g, expression a, expression b)
{
    if (graph_is_number(g, a, 0) || graph_is_number(g, b, 0))
        return graph_is_number(g, a, 0) ? b : a;
    const bool a_negative = strip_sign(g, &a), b_negative = strip_sign(g, &b);
    if (a_negative != b_negative && a == b)
        return graph_number(g, real_of(0));
    const operation op = a_negative == b_negative ? OP_ADD : OP_SUBTRACT;
    return a <= b ? with_sign(g, a_negative, intern(g, op, a, b))
                  : with_sign(g, b_negative, intern(g, op, b, a));
}

/* Splits a product that has a constant factor, which always stands on the left. */
static real strip_factor(const expression_graph *g, expression *x)
{
    const expression_node node = g->nodes[*x];
    const real *factor = node.op == OP_MULTIPLY ? graph_constant(g, node.left) : NULL;
    if (!factor)
        return real_of(1);
    *x = node.right;
    return *factor;
}

static expression scaled(expression_graph *g, real factor, expression x)
{
    factor = real_mul(factor, strip_factor(g, &x));
    if (real_equal(factor, real_of(1)))
        return x;
    const expression number = graph_number(g, factor);
    return real_is_zero(factor) ? number : intern(g, OP_MULTIPLY, number, x);
}

/* Constant factors move outward too: the 2 of a derivative meets the 1/2 of an energy. */
static expression product_of(expression_graph *g, expression a, expression b)
{
    if (graph_constant(g, a))
        return scaled(g, *graph_constant(g, a), b);
    if (graph_constant(g, b))
        return scaled(g, *graph_constant(g, b), a);
    const real factor = real_mul(strip_factor(g, &a), strip_factor(g, &b));
    return scaled(g, factor, intern(g, OP_MULTIPLY, a < b ? a : b, a < b ? b : a));
}

static expression quotient_of(expression_graph *g, expression a, expression b)
{
    if (graph_constant(g, b))
        return scaled(g, real_div(real_of(1), *graph_constant(g, b)), a);
    real factor = real_div(strip_factor(g, &a), strip_factor(g, &b));
    if (graph_constant(g, a)) {
        factor = real_mul(factor, *graph_constant(g, a));
        a = graph_number(g, real_of(1));
    }
    return scaled(g, factor, intern(g, OP_DIVIDE, a, b));
}

expression graph_binary(expression_graph *g, operation op, expression a, expression b)
{
    if (op < OP_ELEMENT && graph_constant(g, a) && graph_constant(g, b))
        return graph_number(g, fold(op, *graph_constant(g, a), *graph_constant(g, b)));
    if (op == OP_ADD || op == OP_SUBTRACT)
        return sum_of(g, a, with_sign(g, op == OP_SUBTRACT, b));
    if (op == OP_MULTIPLY || op == OP_DIVIDE) {
        const bool negative = strip_sign(g, &a) != strip_sign(g, &b);
        return with_sign(g, negative, op == OP_DIVIDE ? quotient_of(g, a, b) : product_of(g, a, b));
    }
    if (op == OP_WHEN && (graph_constant(g, a) || graph_is_number(g, b, 0)))
        return graph_is_number(g, a, 0) ? a : b;
    if (op == OP_POWER && graph_is_number(g, b, 0))
        return graph_number(g, real_of(1));
    if (op == OP_POWER && graph_is_number(g, b, 2))
        strip_sign(g, &a);
    return op == OP_POWER && graph_is_number(g, b, 1) ? a : intern(g, op, a, b);
}

expression graph_apply(expression_graph *g, expression_node node, expression left, expression right)
{
    if (node.op == OP_NEGATE)
        return graph_negate(g, left);
    if (node.op == OP_CALL)
        return graph_call(g, &elementary_functions[node.right], left);
    return graph_binary(g, node.op, left, right);
}

expression graph_rebuild(expression_graph *g, expression_node node, const expression *image)
{
    return graph_apply(g, node, image[node.left],
                       operand_count(node.op) == 2 ? image[node.right] : 0);
}

expression graph_range(expression_graph *g, index_range r)
{
    return intern(g, OP_PAIR, intern(g, OP_PAIR, r.index, r.from), r.to);
}

index_range range_of(const expression_graph *g, expression x)
{
    const expression_node start = g->nodes[g->nodes[x].left];
    return (index_range){start.left, start.right, g->nodes[x].right};
}

void graph_substitute(scope *s, expression_graph *g, expression *roots, size_t count,
                      const expression *replaced, const expression *by, size_t replacements)
{
    const size_t nodes = g->count;
    bool *pending = graph_reachable(s, g, roots, count);
    expression *image = NEW(s, expression, nodes);
    for (size_t k = 0; k < replacements; k++) {
        image[replaced[k]] = by[k];
        pending[replaced[k]] = false;
    }
    for (expression x = 0; x < nodes; x++) {
        const expression_node node = g->nodes[x];
        if (pending[x])
            image[x] = operand_count(node.op) ? graph_rebuild(g, node, image) : x;
    }
    for (size_t i = 0; i < count; i++)
        roots[i] = image[roots[i]];
}
