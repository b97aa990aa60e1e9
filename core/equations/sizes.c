#include "equations/sizes.h"

#include "base/limits.h"

/* 49 * (1/49) is to be 1, for an index and for floor. */
static expression settled_constant(scope *s, expression_graph *g, expression x)
{
    const real value = *graph_constant(g, x);
    const double rounded = real_to_double(value);
    if (!isfinite(rounded))
        refuse(s, "for some index, a value is not a finite real number");
    const real whole = real_of(rint(rounded));
    return real_is_zero(real_sub(value, whole)) ? graph_number(g, whole) : x;
}

expression rebuild(scope *s, loops *l, expression x, expression left, expression right)
{
    expression_graph *g = l->graph;
    const real *divisor = g->nodes[x].op == OP_DIVIDE ? graph_constant(g, right) : NULL;
    if (divisor && real_is_zero(*divisor))
        refuse(s, "for some index, there is a division by zero");
    x = graph_apply(g, g->nodes[x], left, right);
    if (graph_constant(g, x))
        return settled_constant(s, g, x);
    if (!is_stepwise(g, x) || facts_of(l, x).traits & ON_VALUES)
        return x;
    const expression_node node = g->nodes[x];
    const interval a = facts_of(l, node.left).values,
                   b = operand_count(node.op) == 2 ? facts_of(l, node.right).values : a;
    return without_steps(g, x, a, b);
}

static expression fix(scope *s, sizing *z, expression x, bool all, int depth)
{
    loops *l = z->loops;
    const expression_node node = l->graph->nodes[x];
    if (!(facts_of(l, x).traits & ON_PARAMETERS) || node.op >= OP_ELEMENT)
        return x;
    if (node.op == OP_VARIABLE) {
        const size_t k = node.left - l->dim - 1;
        z->is_size[k] |= all;
        return z->is_size[k] ? graph_number(l->graph, real_of(z->values[k])) : x;
    }
    if (depth > MAX_INDEXED_DEPTH)
        refuse(s, "operations on parameters are chained deeper than the limit of %d",
               MAX_INDEXED_DEPTH);
    z->images[all] = scope_reserve(l->graph->owner, z->images[all], &z->capacities[all], x + 1,
                                   sizeof(expression));
    if (!z->images[all][x]) {
        const expression left = fix(s, z, node.left, all, depth + 1),
                         right = operand_count(node.op) == 2 ? fix(s, z, node.right, all, depth + 1)
                                                             : left;
        z->images[all][x] = rebuild(s, l, x, left, right) + 1;
    }
    return z->images[all][x] - 1;
}

expression with_sizes(scope *s, sizing *z, expression x)
{
    return facts_of(z->loops, x).traits & (ON_STATE | ON_TIME) ? x : fix(s, z, x, false, 0);
}

expression as_index(scope *s, sizing *z, expression x)
{
    loops *l = z->loops;
    if (facts_of(l, x).traits & (ON_STATE | ON_TIME))
        refuse(s, "an index or a range may use indices and parameters, but not the state or t");
    double constant;
    const expression varying = without_constants(l, fix(s, z, x, true, 0), &constant);
    return graph_binary(l->graph, OP_ADD, varying, graph_number(l->graph, real_of(constant)));
}
