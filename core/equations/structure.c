#include "equations/structure.h"

#include "algebra/derivative.h"
#include "equations/pairing.h"

/* What a node involves. */
enum { MOMENTA = 1, POSITIONS_OR_TIME = 2, COSTLY = 4 };

static bool find_pairs(scope *s, const equations *e, structure *found)
{
    if (!e->hamiltonian)
        return pair_by_mass(s, e, found->momenta, found->positions) ||
               pair_by_separation(s, e, found->momenta, found->positions);
    for (size_t i = 0; i < found->pairs; i++) {
        found->momenta[i] = i;
        found->positions[i] = found->pairs + i;
    }
    return true;
}

static unsigned *involvements(scope *s, const equations *e, const structure *found)
{
    const expression_graph *g = e->graph;
    const size_t dim = e->state.count;
    bool *is_momentum = NEW(s, bool, dim + 1);
    for (size_t i = 0; i < found->pairs; i++)
        is_momentum[found->momenta[i]] = true;
    unsigned *involves = NEW(s, unsigned, g->count);
    for (expression x = 0; x < g->count; x++) {
        const expression_node node = g->nodes[x];
        if (node.op == OP_VARIABLE && node.left <= dim)
            involves[x] = is_momentum[node.left] ? MOMENTA : POSITIONS_OR_TIME;
        if (node.op == OP_CALL || node.op >= OP_DIVIDE)
            involves[x] = COSTLY;
        for (int side = 0; side < operand_count(node.op); side++)
            involves[x] |= involves[graph_operand(g, x, side)];
    }
    return involves;
}

static expression *find_inverse_masses(scope *s, const equations *e, const structure *found)
{
    const size_t dim = e->state.count, *partner = proportional_slopes(s, e);
    for (size_t i = 0; i < found->pairs; i++)
        if (partner[found->positions[i]] != found->momenta[i])
            return NULL;
    expression *ones = NEW(s, expression, dim);
    for (size_t i = 0; i < dim; i++)
        ones[i] = graph_number(e->graph, real_of(1));
    return directional_derivatives(s, e->graph, found->velocities, found->pairs, ones, dim);
}

/* The notes are the largest parts of the velocities that are free of the momenta and cost more than
 * sums and products. The force has mostly computed them already. */
static void take_notes(scope *s, const equations *e, const unsigned *involves, structure *found)
{
    expression_graph *g = e->graph;
    const size_t nodes = g->count;
    bool *needed = NEW(s, bool, nodes);
    for (size_t i = 0; i < found->pairs; i++)
        needed[found->velocities[i]] = true;
    found->notes = NEW(s, expression, nodes);
    for (expression x = (expression)nodes; x-- > 0;)
        if (needed[x] && involves[x] == (POSITIONS_OR_TIME | COSTLY))
            found->notes[found->note_count++] = x;
        else
            for (int side = 0; needed[x] && side < operand_count(g->nodes[x].op); side++)
                needed[graph_operand(g, x, side)] = true;
    expression *variables = NEW(s, expression, found->note_count);
    for (size_t k = 0; k < found->note_count; k++)
        variables[k] = graph_variable(g, first_spare_variable(e) + k);
    graph_substitute(s, g, found->velocities, found->pairs, found->notes, variables,
                     found->note_count);
}

structure structure_find(scope *s, const equations *e)
{
    const size_t pairs = e->state.count / 2;
    structure found = {pairs, NEW(s, size_t, pairs), NEW(s, size_t, pairs),
                       NEW(s, expression, pairs), NEW(s, expression, pairs)};
    if (e->state.count % 2 || !find_pairs(s, e, &found))
        return (structure){0};
    const unsigned *involves = involvements(s, e, &found);
    for (size_t i = 0; i < pairs; i++) {
        found.forces[i] = e->slopes[found.momenta[i]];
        found.velocities[i] = e->slopes[found.positions[i]];
        found.coupled |= (involves[found.forces[i]] & MOMENTA) ||
                         (involves[found.velocities[i]] & POSITIONS_OR_TIME);
    }
    found.inverse_masses = find_inverse_masses(s, e, &found);
    if (found.coupled && !found.inverse_masses)
        take_notes(s, e, involves, &found);
    return found;
}
