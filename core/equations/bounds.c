#include "equations/bounds.h"

#include "base/limits.h"

/* What a node's last visit found, and in which turn. */
typedef struct visit {
    uint64_t evaluated, checked;
    double value;
} visit;

typedef struct walk {
    scope *scope;
    loops *loops;
    visit *visits;
    double indices[32]; /* by level */
    uint64_t turn, steps;
    expression element;
    double index;
} walk;

static double value_of(walk *w, expression x)
{
    const expression_graph *g = w->loops->graph;
    const expression_node node = g->nodes[x];
    const loop_index *index = loop_index_of(w->loops, x);
    if (index || node.op == OP_NUMBER)
        return index ? w->indices[index->level] : facts_of(w->loops, x).values.least;
    visit *v = &w->visits[x];
    if (v->evaluated != w->turn) {
        const double left = value_of(w, node.left),
                     right = operand_count(node.op) == 2 ? value_of(w, node.right) : left;
        v->value = index_operation(g, x, left, right);
        v->evaluated = w->turn;
        w->steps++;
    }
    return v->value;
}

static bool is_safe(walk *w, expression x);

static bool sum_is_safe(walk *w, expression_node sum)
{
    const index_range r = range_of(w->loops->graph, sum.right);
    double *index = &w->indices[range_level(w->loops, sum.right)];
    const double outer = *index, to = value_of(w, r.to);
    bool safe = true;
    for (long i = (long)value_of(w, r.from); safe && i <= (long)to; i++) {
        *index = (double)i;
        w->turn++;
        safe = is_safe(w, sum.left);
    }
    *index = outer;
    w->turn++;
    return safe;
}

static bool element_is_safe(walk *w, expression x)
{
    w->element = x;
    w->index = value_of(w, w->loops->graph->nodes[x].right);
    if (facts_of(w->loops, x).traits & AS_WRITTEN)
        return false;
    const array *a = locate(w->loops, x).array;
    return w->index == floor(w->index) && w->index >= (double)a->lowest &&
           w->index < (double)a->lowest + (double)a->count;
}

static bool is_safe(walk *w, expression x)
{
    const expression_graph *g = w->loops->graph;
    const expression_node node = g->nodes[x];
    const facts known = facts_of(w->loops, x);
    visit *v = &w->visits[x];
    if (!(known.traits & DOUBTFUL) || v->checked == w->turn || (v->checked && !known.levels))
        return true;
    if (++w->steps > MAX_INDEX_CHECKS)
        refuse(w->scope,
               "to check that the indices stay in range would take more than the limit "
               "of %d operations",
               MAX_INDEX_CHECKS);
    bool safe;
    if (node.op == OP_SUM)
        safe = sum_is_safe(w, node);
    else if (node.op == OP_ELEMENT)
        safe = element_is_safe(w, x);
    else if (node.op == OP_WHEN && !(facts_of(w->loops, node.left).traits & ON_VALUES))
        safe = value_of(w, node.left) == 0 || is_safe(w, node.right);
    else
        safe = is_safe(w, node.left) && (operand_count(node.op) < 2 || is_safe(w, node.right));
    v->checked = w->turn;
    return safe;
}

bool stays_in_bounds(scope *s, loops *l, expression value, expression *element, double *index)
{
    if (!(facts_of(l, value).traits & DOUBTFUL))
        return true;
    scope *work = scope_child(s);
    walk w = {s, l, NEW(work, visit, value + 1), .turn = 1};
    const bool safe = is_safe(&w, value);
    *element = w.element;
    *index = w.index;
    scope_close(work);
    return safe;
}
