#include "equations/loops.h"

const loop_index *loop_index_of(const loops *l, expression x)
{
    const expression_node node = l->graph->nodes[x];
    const size_t k = (size_t)node.left - FIRST_LOOP_INDEX;
    return node.op == OP_VARIABLE && k < l->index_count ? &l->indices[k] : NULL;
}

static const array *array_named_by(const loops *l, expression variable)
{
    const size_t k = (size_t)l->graph->nodes[variable].left - FIRST_ARRAY;
    return k < l->array_count ? &l->arrays[k] : NULL;
}

static facts variable_facts(const loops *l, expression x)
{
    const loop_index *index = loop_index_of(l, x);
    if (index)
        return (facts){1U << index->level, 0, index->values,
                       fmax(1, index->values.most - index->values.least + 1)};
    if (l->graph->nodes[x].left >= FIRST_STEM)
        return (facts){0, AS_WRITTEN | DOUBTFUL | ON_PARAMETERS, ANY_NUMBER, 1};
    const array *whole = array_named_by(l, x);
    const size_t variable = whole ? whole->first : l->graph->nodes[x].left;
    const trait kind = variable < l->dim || variable > l->dim + l->parameters ? ON_STATE
                       : variable == l->dim                                   ? ON_TIME
                                                                              : ON_PARAMETERS;
    return (facts){0, kind, ANY_NUMBER, 1};
}

static bool is_inside(const array *a, interval index)
{
    return a && index.whole && index.least >= (double)a->lowest &&
           index.most < (double)a->lowest + (double)a->count;
}

static facts node_facts(const loops *l, expression x)
{
    const expression_graph *g = l->graph;
    const expression_node node = g->nodes[x];
    if (node.op == OP_NUMBER)
        return (facts){0, 0, interval_at(real_to_double(*graph_constant(g, x))), 1};
    if (node.op == OP_VARIABLE)
        return variable_facts(l, x);
    const facts left = l->known[node.left],
                right = operand_count(node.op) == 2 ? l->known[node.right] : left;
    facts found = {left.levels | right.levels, left.traits | right.traits, ANY_NUMBER};
    found.turns = found.levels == left.levels || found.levels == right.levels
                      ? fmax(left.turns, right.turns)
                      : left.turns * right.turns;
    if (node.op == OP_SUM) {
        const loop_index *index = loop_index_of(l, range_of(g, node.right).index);
        found.levels &= index ? ~(1U << index->level) : ~0U;
        found.traits |= ON_SUMS;
        found.turns = found.levels ? found.turns / fmax(1, range_length(l, node.right)) : 1;
    } else if (node.op == OP_ELEMENT) {
        found.traits |= is_inside(array_named_by(l, node.left), right.values) ? 0 : DOUBTFUL;
    } else if (node.op != OP_PAIR && !(found.traits & ON_VALUES)) {
        found.values = interval_of_operation(g, x, left.values, right.values);
        found.traits |= is_stepwise(g, x) ? UNEVEN : 0;
    }
    return found;
}

facts facts_of(loops *l, expression x)
{
    l->known = scope_reserve(l->graph->owner, l->known, &l->known_capacity, x + 1, sizeof(facts));
    for (; l->known_count <= x; l->known_count++)
        l->known[l->known_count] = node_facts(l, (expression)l->known_count);
    return l->known[x];
}

expression loop_range(loops *l, int level, expression from, expression to)
{
    size_t k = 0;
    while (k < l->index_count &&
           (l->indices[k].level != level || l->indices[k].from != from || l->indices[k].to != to))
        k++;
    if (k == l->index_count) {
        const double least = facts_of(l, from).values.least, most = facts_of(l, to).values.most;
        l->indices = scope_reserve(l->graph->owner, l->indices, &l->index_capacity, k + 1,
                                   sizeof *l->indices);
        l->indices[l->index_count++] = (loop_index){level, from, to, {least, most, true}};
    }
    return graph_range(l->graph,
                       (index_range){graph_variable(l->graph, FIRST_LOOP_INDEX + k), from, to});
}

double range_length(const loops *l, expression over)
{
    const interval values = loop_index_of(l, range_of(l->graph, over).index)->values;
    return fmax(0, values.most - values.least + 1);
}

double operations_in(scope *s, loops *l, expression x)
{
    const expression_graph *g = l->graph;
    scope *work = scope_child(s);
    const bool *reached = graph_reachable(work, g, &x, 1);
    double count = 0;
    for (expression part = 0; part <= x; part++) {
        const expression_node node = g->nodes[part];
        if (reached[part] && node.op == OP_SUM)
            count += facts_of(l, part).turns * range_length(l, node.right);
        else if (reached[part] && arithmetic_operands(node.op) &&
                 facts_of(l, part).traits & ON_VALUES)
            count += facts_of(l, part).turns;
    }
    scope_close(work);
    return count;
}

expression without_constants(loops *l, expression x, double *constant)
{
    expression_graph *g = l->graph;
    const expression_node node = g->nodes[x];
    const interval values = facts_of(l, x).values;
    *constant = 0;
    if (node.op == OP_NUMBER && values.whole) {
        *constant = values.least;
        return graph_number(g, real_of(0));
    }
    if (!values.whole || (node.op != OP_NEGATE && node.op != OP_ADD && node.op != OP_SUBTRACT))
        return x;
    double left, right;
    const expression first = without_constants(l, node.left, &left);
    if (node.op == OP_NEGATE) {
        *constant = -left;
        return graph_negate(g, first);
    }
    const expression second = without_constants(l, node.right, &right);
    *constant = node.op == OP_ADD ? left + right : left - right;
    return graph_binary(g, node.op, first, second);
}

location locate(loops *l, expression x)
{
    const expression_node node = l->graph->nodes[x];
    if (node.op == OP_ELEMENT) {
        const array *a = array_named_by(l, node.left);
        double constant;
        const expression varying = without_constants(l, node.right, &constant);
        return (location){a, varying, (long)constant - a->lowest};
    }
    const array *a = l->arrays;
    while (node.left >= a->first + a->count)
        a++;
    return (location){a, graph_number(l->graph, real_of(0)), (long)(node.left - a->first)};
}
