#include "equations/array_pairs.h"

static size_t array_number(loops *l, expression component)
{
    return (size_t)(locate(l, component).array - l->arrays);
}

static bool is_multiple(scope *s, loops *l, expression root, expression component)
{
    bool *multiple = NEW(s, bool, root + 1);
    for (expression x = component; x <= root; x++) {
        const expression_node node = l->graph->nodes[x];
        const bool binary = operand_count(node.op) == 2,
                   left = operand_count(node.op) && multiple[node.left],
                   right = binary && multiple[node.right],
                   left_fixed = binary && !(facts_of(l, node.left).traits & ON_STATE),
                   right_fixed = binary && !(facts_of(l, node.right).traits & ON_STATE);
        switch (node.op) {
        case OP_NEGATE: multiple[x] = left; break;
        case OP_ADD:
        case OP_SUBTRACT: multiple[x] = left && right; break;
        case OP_MULTIPLY: multiple[x] = (left && right_fixed) || (left_fixed && right); break;
        case OP_DIVIDE: multiple[x] = left && right_fixed; break;
        default: multiple[x] = x == component;
        }
    }
    return multiple[root];
}

/* Whether a term is a multiple of the component that has its row's place in some array. That is
 * then the column of `factor`. A loop must give each row one turn. */
static bool is_proportional(scope *s, loops *l, const summand *t, summand *factor)
{
    expression_graph *g = l->graph;
    if ((t->loops && t->loops->outer) ||
        facts_of(l, t->value).traits & (ON_TIME | ON_SUMS | DOUBTFUL))
        return false;
    const summands slopes = terms_gradient(s, l, t->value);
    if (slopes.count != 1)
        return false;
    *factor = (summand){t->loops, t->row, slopes.items->value, slopes.items->row};
    const expression zero = graph_number(g, real_of(0));
    const location row = locate(l, t->row), column = locate(l, factor->column);
    return is_multiple(s, l, t->value, factor->column) && row.varying == column.varying &&
           row.fixed == column.fixed && row.array->count == column.array->count &&
           row.varying == (t->loops ? range_of(g, t->loops->range).index : zero);
}

/* For each array, the one of which its slopes are multiples; or the number of arrays. */
static size_t *proportional_arrays(scope *s, const equations *e)
{
    loops *l = e->loops;
    const size_t none = l->state_arrays;
    size_t *partner = NEW(s, size_t, none);
    bool *seen = NEW(s, bool, none);
    for (size_t a = 0; a < none; a++)
        partner[a] = none;
    for (size_t k = 0; k < e->terms.count; k++) {
        const summand *t = &e->terms.items[k];
        summand factor;
        const size_t a = array_number(l, t->row), other = is_proportional(s, l, t, &factor)
                                                              ? array_number(l, factor.column)
                                                              : none;
        partner[a] = !seen[a] || partner[a] == other ? other : none;
        seen[a] = true;
    }
    return partner;
}

/* Arrays whose momentum could not itself be a position go first. */
static bool pair_arrays(scope *s, const equations *e, array_pairs *found)
{
    const loops *l = e->loops;
    const size_t count = l->state_arrays, *partner = proportional_arrays(s, e);
    bool *paired = NEW(s, bool, count);
    size_t pairs = 0;
    for (int pass = 0; pass < 2; pass++)
        for (size_t a = 0; a < count; a++) {
            const size_t p = partner[a];
            if (paired[a] || p == count || p == a || paired[p] || (!pass && partner[p] != count))
                continue;
            paired[a] = paired[p] = found->is_momentum[p] = true;
            found->first[a] = found->first[p] = pairs;
            pairs += l->arrays[a].count;
        }
    return 2 * pairs == l->dim;
}

static bool involves(scope *s, loops *l, summands list, const bool *is_momentum, bool momenta)
{
    const expression_graph *g = l->graph;
    const size_t nodes = g->count;
    const bool *reached = graph_reachable(s, g, terms_values(s, list), list.count);
    for (expression x = 0; x < nodes; x++) {
        const expression_node node = g->nodes[x];
        const bool is_component =
            node.op == OP_ELEMENT || (node.op == OP_VARIABLE && node.left < l->dim);
        if (reached[x] && is_component && facts_of(l, x).traits & ON_STATE &&
            is_momentum[array_number(l, x)] == momenta)
            return true;
    }
    return false;
}

array_pairs array_pairs_find(scope *s, const equations *e)
{
    loops *l = e->loops;
    array_pairs found = {true, false, NEW(s, bool, l->state_arrays),
                         NEW(s, size_t, l->state_arrays), .second_order = true};
    for (size_t a = 0; e->hamiltonian && a < l->state_arrays; a++) {
        found.is_momentum[a] = l->arrays[a].first < l->dim / 2;
        found.first[a] = l->arrays[a].first % (l->dim / 2);
    }
    if (!e->hamiltonian && !pair_arrays(s, e, &found))
        return (array_pairs){0};
    for (size_t k = 0; k < e->terms.count; k++) {
        const summand *t = &e->terms.items[k];
        const bool is_force = found.is_momentum[array_number(l, t->row)] != e->hamiltonian;
        terms_add(s, is_force ? &found.forces : &found.velocities, *t);
        if (is_force)
            continue;
        summand factor = *t;
        found.second_order &=
            is_proportional(s, l, t, &factor) && (!e->hamiltonian || factor.column == t->row);
        terms_add(s, &found.inverse_masses, factor);
        found.coupled |= (facts_of(l, t->value).traits & ON_TIME) != 0;
    }
    found.coupled |= involves(s, l, found.forces, found.is_momentum, true) ||
                     involves(s, l, found.velocities, found.is_momentum, false);
    return found;
}
