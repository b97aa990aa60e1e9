#include "equations/pairing.h"

/* What a node is, if it is not a multiple of the component with that number. */
#define FACTOR SIZE_MAX
#define OTHER (SIZE_MAX - 1)

typedef enum role { UNDECIDED, MOMENTUM, POSITION } role;

static size_t proportion_of(expression_node node, const size_t *of, size_t dim)
{
    if (node.op == OP_NUMBER)
        return FACTOR;
    if (node.op == OP_VARIABLE)
        return node.left < dim ? node.left : node.left == dim ? OTHER : FACTOR;
    const size_t left = of[node.left], right = operand_count(node.op) == 2 ? of[node.right] : left;
    switch (node.op) {
    case OP_NEGATE:
    case OP_ADD:
    case OP_SUBTRACT: return left == right ? left : OTHER;
    case OP_MULTIPLY: return left == FACTOR ? right : right == FACTOR ? left : OTHER;
    case OP_DIVIDE: return right == FACTOR ? left : OTHER;
    default: return left == FACTOR && right == FACTOR ? FACTOR : OTHER;
    }
}

size_t *proportional_slopes(scope *s, const equations *e)
{
    const size_t dim = e->state.count;
    size_t *of_node = NEW(s, size_t, e->graph->count), *of_slope = NEW(s, size_t, dim);
    for (size_t x = 0; x < e->graph->count; x++)
        of_node[x] = proportion_of(e->graph->nodes[x], of_node, dim);
    for (size_t i = 0; i < dim; i++)
        of_slope[i] = MINIMUM(of_node[e->slopes[i]], dim);
    return of_slope;
}

typedef struct matching {
    size_t dim;
    const size_t *partner; /* the momentum that each component would have as a position */
    size_t *suitors;       /* how many undecided components would have each as their momentum */
    role *roles;
} matching;

/* Makes a position of i, and then of each component that this leaves without a suitor. */
static bool match_from(matching *m, size_t i)
{
    do {
        const size_t momentum = m->partner[i];
        if (momentum == m->dim || momentum == i || m->roles[momentum])
            return false;
        m->roles[i] = POSITION;
        m->roles[momentum] = MOMENTUM;
        i = m->partner[momentum];
    } while (i < m->dim && !m->roles[i] && --m->suitors[i] == 0);
    return true;
}

/* What is left are cycles, as in x' = v, v' = -x, which can be read in two ways. Positions are
 * those that other forces involve, or failing that, those whose slope has no minus sign. */
static bool match_cycles(scope *s, const equations *e, matching *m)
{
    const expression_graph *g = e->graph;
    expression *forces = NEW(s, expression, m->dim);
    size_t count = 0;
    for (size_t i = 0; i < m->dim; i++)
        if (m->roles[i] == MOMENTUM)
            forces[count++] = e->slopes[i];
    const bool *involved = graph_variables_in(s, g, forces, count, m->dim);
    for (int merit = 3; merit >= 0; merit--)
        for (size_t i = 0; i < m->dim; i++)
            if (!m->roles[i] && 2 * involved[i] + !graph_is_negative(g, e->slopes[i]) == merit &&
                !match_from(m, i))
                return false;
    return true;
}

bool pair_by_mass(scope *s, const equations *e, size_t *momenta, size_t *positions)
{
    const size_t dim = e->state.count;
    matching m = {dim, proportional_slopes(s, e), NEW(s, size_t, dim + 1), NEW(s, role, dim)};
    for (size_t i = 0; i < dim; i++)
        m.suitors[m.partner[i]]++;
    for (size_t i = 0; i < dim; i++)
        if (!m.roles[i] && !m.suitors[i] && !match_from(&m, i))
            return false;
    if (!match_cycles(s, e, &m))
        return false;
    for (size_t i = 0; i < dim; i++)
        if (m.roles[i] == POSITION) {
            *positions++ = i;
            *momenta++ = m.partner[i];
        }
    return true;
}

/* Disjoint sets of claims. Claim 2 i is that variable i stands with the momenta, and 2 i + 1 is its
 * opposite. The claims of a set are true or false together. */
static size_t set_of(size_t *parent, size_t claim)
{
    while (parent[claim] != claim)
        claim = parent[claim] = parent[parent[claim]];
    return claim;
}

/* The set of a claim's opposite is always named by the opposite of the claim's set. */
static bool equate(size_t *parent, size_t a, size_t b)
{
    a = set_of(parent, a);
    b = set_of(parent, b);
    if (a == (b ^ 1))
        return false;
    parent[MAXIMUM(a, b)] = MINIMUM(a, b);
    parent[MAXIMUM(a, b) ^ 1] = MINIMUM(a, b) ^ 1;
    return true;
}

/* All the variables of a slope stand on one side, and its own component on the other. */
static bool relate_sides(scope *s, const equations *e, size_t *parent)
{
    const expression_graph *g = e->graph;
    const size_t dim = e->state.count;
    const bool *reached = graph_reachable(s, g, e->slopes, dim);
    size_t *side = NEW(s, size_t, g->count); /* a claim for one of the node's variables */
    for (size_t x = 0; x < g->count; x++) {
        const expression_node node = g->nodes[x];
        const int operands = reached[x] ? operand_count(node.op) : 0;
        const size_t left = operands >= 1 ? side[node.left] : FACTOR,
                     right = operands == 2 ? side[node.right] : FACTOR;
        side[x] = node.op == OP_VARIABLE && node.left <= dim ? 2 * (size_t)node.left
                                                             : MINIMUM(left, right);
        if (left != FACTOR && right != FACTOR && !equate(parent, left, right))
            return false;
    }
    for (size_t i = 0; i < dim; i++)
        if (side[e->slopes[i]] != FACTOR && !equate(parent, side[e->slopes[i]], 2 * i + 1))
            return false;
    return true;
}

bool pair_by_separation(scope *s, const equations *e, size_t *momenta, size_t *positions)
{
    const size_t dim = e->state.count, claims = 2 * (dim + 1);
    size_t *parent = NEW(s, size_t, claims), *size = NEW(s, size_t, claims);
    for (size_t claim = 0; claim < claims; claim++)
        parent[claim] = claim;
    if (!relate_sides(s, e, parent))
        return false;
    for (size_t i = 0; i < dim; i++)
        size[set_of(parent, 2 * i)]++;

    /* t stands with the positions. Other sets are turned so as to even the halves. */
    role *roles = NEW(s, role, claims);
    size_t momentum_count = 0, position_count = 0;
    for (size_t k = 0; k <= dim; k++) {
        size_t set = set_of(parent, 2 * (k ? k - 1 : dim));
        if (roles[set])
            continue;
        if (k && size[set] != size[set ^ 1] &&
            (size[set] > size[set ^ 1]) == (position_count > momentum_count))
            set ^= 1;
        roles[set] = POSITION;
        roles[set ^ 1] = MOMENTUM;
        position_count += size[set];
        momentum_count += size[set ^ 1];
    }
    if (momentum_count != position_count)
        return false;
    for (size_t i = 0; i < dim; i++)
        *(roles[set_of(parent, 2 * i)] == POSITION ? positions++ : momenta++) = i;
    return true;
}
