#include "equations/terms.h"

#include "algebra/derivative.h"

void terms_add(scope *s, summands *list, summand item)
{
    list->items = scope_reserve(s, list->items, &list->capacity, list->count + 1, sizeof item);
    list->items[list->count++] = item;
}

expression *terms_values(scope *s, summands list)
{
    expression *values = NEW(s, expression, list.count);
    for (size_t k = 0; k < list.count; k++)
        values[k] = list.items[k].value;
    return values;
}

expression *terms_by_row(scope *s, const expression_graph *g, summands list)
{
    expression *values = NEW(s, expression, list.count);
    for (size_t k = 0; k < list.count; k++)
        values[g->nodes[list.items[k].row].left] = list.items[k].value;
    return values;
}

const nest *nest_within(scope *s, const nest *outer, expression over)
{
    return scope_copy(s, &(nest){outer, over}, 1, sizeof(nest));
}

double nest_length(const loops *l, const nest *n)
{
    return n ? range_length(l, n->range) * nest_length(l, n->outer) : 1;
}

/* A variable, an element or a sum, and the derivative by it. */
typedef struct leaf {
    expression node, derivative;
} leaf;

/* Those of the root's leaves that have the trait, outside its sums. */
static leaf *leaves_of(scope *s, loops *l, expression root, trait wanted, size_t *count)
{
    expression_graph *g = l->graph;
    scope *work = scope_child(s);
    bool *active = NEW(work, bool, root + 1);
    active[root] = true;
    *count = 0;
    for (expression x = root + 1; x-- > 0;) {
        active[x] = active[x] && (facts_of(l, x).traits & wanted);
        *count += active[x];
        for (int side = 0; active[x] && side < arithmetic_operands(g->nodes[x].op); side++)
            active[graph_operand(g, x, side)] = true;
    }
    const expression *by_node = node_derivatives(work, g, root, active),
                     zero = graph_number(g, real_of(0));
    leaf *found = NEW(s, leaf, *count);
    *count = 0;
    for (expression x = 0; x <= root; x++)
        if (active[x] && !arithmetic_operands(g->nodes[x].op) && by_node[x] != zero)
            found[(*count)++] = (leaf){x, by_node[x]};
    scope_close(work);
    return found;
}

/* The same sum with new indices, of which its own has the given level. */
static expression raised(scope *s, loops *l, expression sum, int level)
{
    expression_graph *g = l->graph;
    const expression own = g->nodes[sum].right;
    const int lowest = range_level(l, own);
    for (int old = 31 - (level - lowest); old >= lowest; old--) {
        scope *work = scope_child(s);
        const size_t nodes = g->count;
        const bool *reached = graph_reachable(work, g, &sum, 1);
        for (expression x = 0; x < nodes; x++) {
            const loop_index *index = reached[x] ? loop_index_of(l, x) : NULL;
            if (!index || index->level != old)
                continue;
            const expression over = loop_range(l, old + level - lowest, index->from, index->to),
                             renamed = range_of(g, over).index;
            graph_substitute(work, g, &sum, 1, &x, &renamed, 1);
        }
        scope_close(work);
    }
    return sum;
}

typedef struct sweep {
    scope *scope;
    loops *loops;
    summands found;
    const summand *of; /* NULL for a gradient */
} sweep;

static void differentiate(sweep *w, const nest *around, expression weight, expression value);

/* Loops on which the sum does not depend go into its weight, so that a mean field costs N, not N^2.
 */
static void enter_sum(sweep *w, const nest *around, expression weight, expression sum)
{
    loops *l = w->loops;
    const uint32_t needed = facts_of(l, sum).levels | (w->of ? facts_of(l, w->of->row).levels : 0);
    for (; around && !(needed >> range_level(l, around->range)); around = around->outer)
        weight = graph_binary(l->graph, OP_SUM, weight, around->range);
    const int least = around ? range_level(l, around->range) + 1 : 0;
    if (range_level(l, l->graph->nodes[sum].right) < least)
        sum = raised(w->scope, l, sum, least);
    const expression_node node = l->graph->nodes[sum];
    differentiate(w, nest_within(w->scope, around, node.right), weight, node.left);
}

static void differentiate(sweep *w, const nest *around, expression weight, expression value)
{
    expression_graph *g = w->loops->graph;
    size_t count;
    const leaf *leaves = leaves_of(w->scope, w->loops, value, ON_STATE, &count);
    for (size_t k = 0; k < count; k++) {
        const expression x = leaves[k].node,
                         part = graph_binary(g, OP_MULTIPLY, weight, leaves[k].derivative);
        if (g->nodes[x].op == OP_SUM)
            enter_sum(w, around, part, x);
        else
            terms_add(w->scope, &w->found, (summand){around, w->of ? w->of->row : x, part, x});
    }
}

summands terms_gradient(scope *s, loops *l, expression value)
{
    sweep w = {s, l};
    differentiate(&w, NULL, graph_number(l->graph, real_of(1)), value);
    return w.found;
}

summands terms_jacobian(scope *s, loops *l, summands vector)
{
    sweep w = {s, l};
    for (size_t k = 0; k < vector.count; k++) {
        w.of = &vector.items[k];
        differentiate(&w, w.of->loops, graph_number(l->graph, real_of(1)), w.of->value);
    }
    return w.found;
}

expression derivative_by_time(scope *s, loops *l, expression value)
{
    expression_graph *g = l->graph;
    size_t count;
    const leaf *leaves = leaves_of(s, l, value, ON_TIME, &count);
    expression total = graph_number(g, real_of(0));
    for (size_t k = 0; k < count; k++) {
        const expression_node node = g->nodes[leaves[k].node];
        const expression rate =
            node.op == OP_SUM
                ? graph_binary(g, OP_SUM, derivative_by_time(s, l, node.left), node.right)
                : graph_number(g, real_of(1));
        total = graph_binary(g, OP_ADD, total,
                             graph_binary(g, OP_MULTIPLY, leaves[k].derivative, rate));
    }
    return total;
}
