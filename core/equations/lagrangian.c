/* With L = v'Mv/2 + b'v + L0, the velocities solve M v = p - b, and H = (p - b)'v/2 - L0. The
 * elimination is recorded in the graph, so a dense M costs about n^3/3 operations. */
#include "equations/lagrangian.h"

#include "algebra/derivative.h"
#include "algebra/formula.h"
#include "base/limits.h"
#include "base/random.h"

#include <string.h>

void lagrangian_substitute(scope *s, expression_graph *g, const lagrangian *given,
                           const expression *velocities, expression *roots, size_t count)
{
    expression *variables = NEW(s, expression, given->n);
    for (size_t i = 0; i < given->n; i++)
        variables[i] = graph_variable(g, given->first_velocity + i);
    graph_substitute(s, g, roots, count, variables, velocities, given->n);
}

/* A jump, as in sign(v), has no derivative that would betray it, so the degree is counted. */
static void require_quadratic(scope *s, const expression_graph *g, const lagrangian *given)
{
    enum { HIGHER = 3 };
    double *degree = NEW(s, double, given->L + 1);
    for (expression x = 0; x <= given->L; x++) {
        const expression_node node = g->nodes[x];
        const double left = operand_count(node.op) ? degree[node.left] : 0,
                     right = operand_count(node.op) == 2 ? degree[node.right] : 0;
        switch (node.op) {
        case OP_VARIABLE: degree[x] = node.left >= given->first_velocity; break;
        case OP_NEGATE:
        case OP_ADD:
        case OP_SUBTRACT: degree[x] = fmax(left, right); break;
        case OP_MULTIPLY: degree[x] = left + right; break;
        case OP_DIVIDE: degree[x] = right > 0 ? HIGHER : left; break;
        case OP_WHEN: degree[x] = left > 0 ? HIGHER : right; break;
        default:
            degree[x] = node.op == OP_POWER && graph_is_number(g, node.right, 2) ? 2 * left
                        : left + right > 0                                       ? HIGHER
                                                                                 : 0;
        }
    }
    if (degree[given->L] >= HIGHER)
        refuse(s, "as written, it is not quadratic in the velocities, so glint cannot solve for "
                  "them; give the \"hamiltonian\" instead");
}

/* Whether the pivot is lost in rounding wherever it is tried, with the default parameters. */
static bool vanishes(scope *s, const expression_graph *g, const lagrangian *given, expression pivot,
                     expression diagonal)
{
    enum { TRIALS = 12 };
    if (graph_constant(g, pivot))
        return graph_is_number(g, pivot, 0);
    scope *work = scope_child(s);
    formula *both = formula_of_several(work, g, (expression[]){pivot, diagonal}, 2);
    const size_t moving = 2 * given->n + 1;
    double *point = NEW(work, double, given->first_velocity);
    memcpy(point + moving, given->parameters, (given->first_velocity - moving) * sizeof *point);
    uint64_t seed = 1;
    bool small = false, large = false;
    for (int trial = 0; trial < TRIALS && !large; trial++) {
        for (size_t i = 0; i < moving; i++)
            point[i] = (1 + trial) * random_signed(&seed);
        const double size = fabs(formula_value(both, point)),
                     noise = 1e-14 * fabs(formula_part(both, diagonal));
        small |= size <= noise;
        large = size > noise;
    }
    scope_close(work);
    return small && !large;
}

static void subtract_product(expression_graph *g, expression *x, expression a, expression b)
{
    if (!graph_is_number(g, a, 0) && !graph_is_number(g, b, 0))
        *x = graph_binary(g, OP_SUBTRACT, *x, graph_binary(g, OP_MULTIPLY, a, b));
}

/* Solves M x = r in place, by the factors L D L'. L is left below the diagonal. */
static void solve(scope *s, expression_graph *g, const lagrangian *given, expression **M,
                  expression *x)
{
    const size_t n = given->n;
    for (size_t i = 0; i < n; i++) {
        const expression diagonal = M[i][i];
        for (size_t j = 0; j < i; j++) {
            for (size_t k = 0; k < j; k++)
                subtract_product(g, &M[j][i], M[k][i], M[j][k]);
            M[i][j] = graph_binary(g, OP_MULTIPLY, M[j][i], M[j][j]);
            subtract_product(g, &M[i][i], M[i][j], M[j][i]);
            subtract_product(g, &x[i], M[i][j], x[j]);
        }
        if (vanishes(s, g, given, M[i][i], diagonal))
            refuse(s,
                   "the mass matrix is singular, or its leading block is: %s has no inertia of its "
                   "own; remove a coordinate that the others fix, or give the \"hamiltonian\"",
                   given->velocity_names[i]);
        M[i][i] = graph_binary(g, OP_DIVIDE, graph_number(g, real_of(1)), M[i][i]);
    }
    for (size_t i = n; i-- > 0;) {
        x[i] = graph_binary(g, OP_MULTIPLY, x[i], M[i][i]);
        for (size_t j = i + 1; j < n; j++)
            subtract_product(g, &x[i], M[j][i], x[j]);
    }
}

legendre_transform lagrangian_transform(scope *s, expression_graph *g, const lagrangian *given)
{
    const size_t n = given->n, first = given->first_velocity;
    if (n > MAX_COORDINATES)
        refuse(s, "there are %zu coordinates; the limit is %d", n, MAX_COORDINATES);
    if (memchr(graph_variables_in(s, g, &given->L, 1, n), true, n))
        refuse(s, "it may use the positions and the velocities, but not the momenta");
    require_quadratic(s, g, given);
    expression *dL = gradient(s, g, given->L, first + n);
    legendre_transform found = {.slopes = NEW(s, expression, 2 * n), .momenta = dL + first};
    found.velocities = found.slopes + n;

    expression **M = NEW(s, expression *, n), *rest = NEW(s, expression, n);
    expression *b = scope_copy(s, found.momenta, n, sizeof *b), L0 = given->L;
    for (size_t i = 0; i < n; i++) {
        scope *work = scope_child(s);
        M[i] = scope_copy(s, gradient(work, g, b[i], first + n) + first, n, sizeof **M);
        rest[i] = graph_number(g, real_of(0));
        scope_close(work);
    }
    lagrangian_substitute(s, g, given, rest, b, n);
    lagrangian_substitute(s, g, given, rest, &L0, 1);
    for (size_t i = 0; i < n; i++)
        found.velocities[i] = b[i] = graph_binary(g, OP_SUBTRACT, graph_variable(g, i), b[i]);
    solve(s, g, given, M, found.velocities);

    found.H = graph_negate(g, L0);
    for (size_t i = 0; i < n; i++)
        subtract_product(g, &found.H,
                         graph_binary(g, OP_MULTIPLY, graph_number(g, real_of(-0.5)), b[i]),
                         found.velocities[i]);
    /* At the velocities that belong to p, the derivatives of H by q and t are those of -L. */
    lagrangian_substitute(s, g, given, found.velocities, dL + n, n + 1);
    memcpy(found.slopes, dL + n, n * sizeof *dL);
    found.H_by_t = graph_negate(g, dL[2 * n]);
    return found;
}
