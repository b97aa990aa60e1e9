#include "algebra/interval.h"

interval interval_at(double x)
{
    return isnan(x) ? ANY_NUMBER : (interval){x, x, x == floor(x) && fabs(x) < 0x1p52};
}

bool is_snapped(const expression_graph *g, expression x)
{
    const real *factor = g->nodes[x].op == OP_MULTIPLY ? graph_constant(g, g->nodes[x].left) : NULL;
    return factor && !interval_at(real_to_double(*factor)).whole;
}

double index_operation(const expression_graph *g, expression x, double a, double b)
{
    const expression_node node = g->nodes[x];
    const double product = a * b, whole = rint(product);
    switch (node.op) {
    case OP_NEGATE: return -a;
    case OP_CALL: return elementary_functions[node.right].rounded(a);
    case OP_ADD: return a + b;
    case OP_SUBTRACT: return a - b;
    case OP_MULTIPLY:
        return is_snapped(g, x) && fabs(product - whole) <= 0x1p-51 * fabs(product) ? whole
                                                                                    : product;
    case OP_DIVIDE: return a / b;
    case OP_POWER: return pow(a, b);
    default: return binary_functions[node.op - OP_ATAN2].rounded(a, b);
    }
}

static interval hull(const double *values, size_t count, bool whole)
{
    interval all = {INFINITY, -INFINITY, whole};
    for (size_t k = 0; k < count; k++) {
        if (!(fabs(values[k]) < 0x1p52))
            return ANY_NUMBER;
        all.least = fmin(all.least, values[k]);
        all.most = fmax(all.most, values[k]);
    }
    return all;
}

/* For an operation that is monotone in each operand. */
static interval by_corners(const expression_graph *g, expression x, interval a, interval b,
                           bool whole)
{
    double corners[4];
    for (int k = 0; k < 4; k++)
        corners[k] = index_operation(g, x, k & 1 ? a.most : a.least, k & 2 ? b.most : b.least);
    return hull(corners, 4, whole);
}

static interval of_call(const expression_graph *g, expression x, interval a)
{
    double (*const function)(double) = elementary_functions[g->nodes[x].right].rounded;
    if (function == fabs)
        return hull((double[]){fabs(a.least), fabs(a.most), fmax(0, fmax(a.least, -a.most))}, 3,
                    a.whole);
    return function == floor || function == ceil ? by_corners(g, x, a, a, true) : ANY_NUMBER;
}

interval interval_of_operation(const expression_graph *g, expression x, interval a, interval b)
{
    const bool whole = a.whole && b.whole;
    switch (g->nodes[x].op) {
    case OP_NEGATE:
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY: return by_corners(g, x, a, b, whole);
    case OP_DIVIDE: return b.least > 0 ? by_corners(g, x, a, b, false) : ANY_NUMBER;
    case OP_POWER: return a.least >= 0 && b.least >= 0 ? by_corners(g, x, a, b, whole) : ANY_NUMBER;
    case OP_CALL: return of_call(g, x, a);
    case OP_MOD: return whole && b.least > 0 ? (interval){0, b.most - 1, true} : ANY_NUMBER;
    case OP_LESS:
    case OP_EQUAL: return (interval){0, 1, true};
    case OP_WHEN: return hull((double[]){0, b.least, b.most}, 3, b.whole);
    default: return ANY_NUMBER;
    }
}

bool is_stepwise(const expression_graph *g, expression x)
{
    const operation op = g->nodes[x].op;
    return op == OP_MOD || op == OP_LESS || op == OP_EQUAL;
}

expression without_steps(expression_graph *g, expression x, interval a, interval b)
{
    const expression_node node = g->nodes[x];
    if (node.op == OP_LESS && (a.most < b.least || a.least >= b.most) &&
        isfinite(a.least + b.least))
        return graph_number(g, real_of(a.most < b.least));
    if (node.op == OP_EQUAL && (a.most < b.least || a.least > b.most))
        return graph_number(g, real_of(0));
    if (node.op != OP_MOD || !a.whole || !b.whole || b.least != b.most || b.least < 1 ||
        floor(a.least / b.least) != floor(a.most / b.least))
        return x;
    const expression turns = graph_number(g, real_of(floor(a.least / b.least) * b.least));
    return graph_binary(g, OP_SUBTRACT, node.left, turns);
}
