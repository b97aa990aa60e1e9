/* The unknowns are the slopes, so a stiff f never multiplies the rounding error of the result. */
#include "solver/newton.h"

#include "problem/jacobian.h"
#include "solver/change.h"
#include "solver/coupled.h"
#include "solver/decoupled.h"
#include "solver/staleness.h"

#include <string.h>
#include <xxhash.h>

/* A relative change that is plainly more than rounding. */
static const double VISIBLE = 1e-10;

/* All that one solve leaves for the next. The Jacobian and its factors follow from it. */
typedef struct anchor {
    uint64_t stamp;      /* a hash of t and y; 0 if a new Jacobian is due */
    int64_t best_sweeps; /* the fewest that a solve has taken with this Jacobian */
    int64_t wasted;      /* the sweeps beyond that number, in all */
    double t, y[];
} anchor;

typedef struct newton {
    solver_state head;
    anchor *anchor;
    uint64_t loaded_stamp;
    jacobian *jacobian;
    decoupled *linear;
    staleness *staleness;
    coupled *last_resort; /* or NULL */
    double *values, *moved, *correction;
    double residual; /* the largest of f(Y) - F before the last correction */
} newton;

static size_t anchor_size(const newton *n)
{
    return sizeof(anchor) + n->head.dim * sizeof(double);
}

static void prepare(void *state)
{
    newton *n = state;
    scope *s = n->head.scope;
    const size_t size = n->head.most_stages * n->head.dim;
    n->linear = decoupled_new(s, n->head.system);
    n->jacobian = jacobian_new(s, n->head.system->problem, n->head.system->instance);
    n->staleness = staleness_new(&n->head, n->jacobian, n->linear);
    n->last_resort = coupled_new(&n->head);
    n->anchor = scope_allocate(s, 1, anchor_size(n));
    n->values = NEW(s, double, size);
    n->moved = NEW(s, double, size);
    n->correction = NEW(s, double, size);
}

static void drop_anchor(newton *n, const glint_block *block)
{
    const size_t dim = n->head.dim, middle = block->stages / 2;
    anchor *a = n->anchor;
    *a = (anchor){.best_sweeps = INT64_MAX, .t = block->times[middle]};
    memcpy(a->y, n->values + middle * dim, dim * sizeof *a->y);
    a->stamp = XXH3_64bits(&a->t, (dim + 1) * sizeof a->t) | 1;
    *n->head.system->evaluations += (int64_t)n->jacobian->evaluations;
}

/* An entry that is not finite, such as that of sqrt(y) at 0, would stop every correction. */
static bool load_jacobian(newton *n)
{
    if (n->loaded_stamp == n->anchor->stamp)
        return true;
    decoupled_invalidate(n->linear);
    const bool found = jacobian_update(n->jacobian, n->anchor->t, n->anchor->y);
    jacobian_zero_nonfinite(n->jacobian);
    n->loaded_stamp = found ? n->anchor->stamp : 0;
    return found;
}

static void form_values(const glint_block *block, size_t dim, double *restrict values)
{
    if (block->stages > 1) {
        glint_stage_values(block, dim, block->slopes, values);
        return;
    }
    const double diagonal = block->matrix[0] * block->weights[0];
    for (size_t k = 0; k < dim; k++)
        values[k] = block->base[k] + (block->offsets[k] + diagonal * block->slopes[k]);
}

static void add_correction(const newton *n, const glint_block *block, double sign)
{
    for (size_t k = 0; k < block->stages * n->head.dim; k++)
        block->slopes[k] += sign * n->correction[k];
}

/* Corrects the slopes, and leaves the values that they imply in `moved`. */
static bool sweep(newton *n, const glint_block *block)
{
    if (glint_stage_slopes(n->head.system, block, n->values, n->correction))
        return false;
    double residual = 0;
#pragma omp simd reduction(max : residual)
    for (size_t k = 0; k < block->stages * n->head.dim; k++) {
        n->correction[k] -= block->slopes[k];
        residual = MAXIMUM(residual, fabs(n->correction[k]));
    }
    n->residual = residual;
    if (!decoupled_solve(n->linear, block, n->jacobian->values, n->correction))
        return false;
    add_correction(n, block, 1);
    form_values(block, n->head.dim, n->moved);
    return true;
}

typedef enum attempt { CONVERGED, TOO_SLOW, BROKE_DOWN } attempt;

typedef enum effort {
    OLD_JACOBIAN,
    NEW_JACOBIAN,
    LAST_JACOBIAN /* slow progress will do, and so will noise from a state that has died away */
} effort;

/* With the contraction rate r, a change c leaves an error of about r c. Once that is far below the
 * last bit of every component, further sweeps would only stir the rounding errors. The rate of the
 * largest components need not be that of the rest. */
static bool is_past_rounding(glint_change change, glint_change last, double rate)
{
    if (change.relative > 64 * DBL_EPSILON)
        rate = fmax(rate, change.relative / last.relative);
    return rate * change.relative <= DBL_EPSILON / 1024 && change.absolute <= 1e-12 * change.size;
}

/* Whether some component is far from its own last digits, and a new Jacobian would help it. */
static bool is_held_back(const newton *n, const glint_block *block, glint_change change)
{
    return change.relative > VISIBLE &&
           staleness_effect(n->staleness, block, n->values, n->moved) > change.relative / 8;
}

/* A Jacobian that is far too large makes the corrections vanish, whatever the residual. In a stiff
 * problem that is never small, so it must have fallen, unless the Jacobian is new. */
static bool is_believable(const newton *n, const glint_block *block, glint_change change,
                          double first_residual, effort level)
{
    const double noise = 4096 * DBL_EPSILON * change.size / fabs(block->weights[0]);
    if (level == OLD_JACOBIAN && n->residual > fmax(noise, first_residual / 2))
        return false;
    return !is_held_back(n, block, change);
}

/* Whether the changes fall too slowly. Small components are looked into once. */
static bool falters(const newton *n, const glint_block *block, glint_change change,
                    glint_change last, bool *looked)
{
    if (change.absolute > VISIBLE * change.size && change.absolute > last.absolute / 2)
        return true;
    if (*looked || change.relative <= last.relative / 2)
        return false;
    *looked = true;
    return is_held_back(n, block, change);
}

static attempt iterate(newton *n, const glint_block *block, effort level, int64_t *sweeps)
{
    glint_progress progress = {0};
    glint_change last = {INFINITY, INFINITY, 0};
    double rate = 0, first_residual = 0;
    bool looked = false;
    for (*sweeps = 1;; ++*sweeps) {
        if (!sweep(n, block))
            return BROKE_DOWN;
        first_residual = *sweeps == 1 ? n->residual : first_residual;
        glint_change change = measure_change(block, n->head.dim, n->values, n->moved);
        if (change.absolute > DBL_MAX)
            return BROKE_DOWN;
        const bool died_away = level == LAST_JACOBIAN && change.size < n->head.system->scale / 16;
        change.size = died_away ? n->head.system->scale : change.size;
        if (level != LAST_JACOBIAN && falters(n, block, change, last, &looked)) {
            /* Such a correction cannot be trusted: it may lead to another root. */
            add_correction(n, block, -1);
            return TOO_SLOW;
        }
        if (change.absolute > 64 * DBL_EPSILON * change.size || *sweeps == 2)
            rate = fmax(rate, change.absolute / last.absolute);
        const glint_verdict verdict = glint_judge(&progress, change);
        const bool ended =
            verdict == GLINT_CONVERGED || (*sweeps > 1 && is_past_rounding(change, last, rate));
        const bool solved =
            ended && (died_away || is_believable(n, block, change, first_residual, level));
        double *const spare = n->values;
        n->values = n->moved;
        n->moved = spare;
        if (ended || verdict == GLINT_DIVERGED)
            return solved ? CONVERGED : TOO_SLOW;
        last = change;
    }
}

/* Rent or buy: a new Jacobian is due once the old one has wasted as much as a new one costs. */
static void keep_account(newton *n, const glint_block *block, int64_t sweeps)
{
    anchor *a = n->anchor;
    a->best_sweeps = MINIMUM(a->best_sweeps, sweeps);
    a->wasted += MAXIMUM(sweeps - a->best_sweeps, sweeps > 3);
    if ((double)a->wasted > decoupled_cost(n->linear) + (double)n->jacobian->evaluations / 2)
        drop_anchor(n, block);
}

static attempt try_anchor(newton *n, const glint_block *block, effort level)
{
    int64_t sweeps = 0;
    const attempt result = load_jacobian(n) ? iterate(n, block, level, &sweeps) : BROKE_DOWN;
    if (result == CONVERGED)
        keep_account(n, block, sweeps);
    return result;
}

/* Slopes that leave the stages where the step began, as nearly as is cheap. */
static void start_from_base(const newton *n, const glint_block *block)
{
    const double diagonal = block->matrix[0] * block->weights[0];
    for (size_t k = 0; k < block->stages * n->head.dim; k++)
        block->slopes[k] = block->stages == 1 ? -block->offsets[k] / diagonal : 0;
}

/* Stiff equations often have a second root, close to the one that continues the orbit. A guess is
 * therefore only tried with the Jacobian of an earlier solution, which repels the other root. If
 * that fails, the guess is dropped. */
static glint_outcome solve(void *state, const glint_block *block)
{
    enum { MOST_JACOBIANS = 40 };
    newton *n = state;
    form_values(block, n->head.dim, n->values);
    attempt result = n->anchor->stamp ? try_anchor(n, block, OLD_JACOBIAN) : TOO_SLOW;
    if (result == CONVERGED)
        return GLINT_SOLVED;
    start_from_base(n, block);
    result = TOO_SLOW;
    for (int jacobians = 1; jacobians <= MOST_JACOBIANS && result == TOO_SLOW; jacobians++) {
        form_values(block, n->head.dim, n->values);
        drop_anchor(n, block);
        result = try_anchor(n, block, jacobians < MOST_JACOBIANS ? NEW_JACOBIAN : LAST_JACOBIAN);
    }
    if (result == CONVERGED)
        return GLINT_SOLVED;
    n->anchor->stamp = 0;
    return n->last_resort ? coupled_solve(n->last_resort, block) : GLINT_UNSOLVED;
}

static void *create(const glint_system *system, char *message, size_t size)
{
    return solver_state_new(system, sizeof(newton), prepare, message, size);
}

static void *memory(void *state, size_t *size)
{
    const newton *n = state;
    *size = anchor_size(n);
    return n->anchor;
}

const glint_solver newton_solver = {
    GLINT_SOLVER_HEADER,
    .name = "newton",
    .description = "Simplified Newton with a dense, banded or sparse Jacobian; for stiff problems",
    .create = create,
    .solve = solve,
    .destroy = solver_state_free,
    .memory = memory};
