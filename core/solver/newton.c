/* The unknowns are the slopes, so a stiff f never multiplies the rounding error of the result. */
#include "solver/newton.h"

#include "base/memory.h"
#include "problem/jacobian.h"
#include "solver/change.h"
#include "solver/coupled.h"
#include "solver/decoupled.h"
#include "solver/judge.h"
#include "solver/roughness.h"

#include <string.h>
#include <xxhash.h>

/* The low bits of an anchor's stamp. */
enum { STAMPED = 1, FINE_ONLY = 2 /* see jacobian.h */ };

/* All that one solve leaves for the next. The Jacobian and its factors follow from it. */
typedef struct anchor {
    uint64_t stamp;      /* a hash of t and y, and flags; 0 if a new Jacobian is due */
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
    coupled *last_resort; /* or NULL */
    double *values, *moved, *images, *correction, *last_correction;
    double *peaks; /* of each residual f(Y) - F, in this attempt */
    bool judged;   /* whether the judge has seen this solve */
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
    scope *turn = scope_child(s);
    memory_take_turn(turn);
    n->linear = decoupled_new(s, n->head.system);
    n->jacobian = jacobian_new(s, n->head.system->problem, n->head.system->instance);
    scope_close(turn);
    n->last_resort = coupled_new(&n->head);
    n->anchor = scope_allocate(s, 1, anchor_size(n));
    n->values = NEW(s, double, size);
    n->moved = NEW(s, double, size);
    n->images = NEW(s, double, size);
    n->correction = NEW(s, double, size);
    n->last_correction = NEW(s, double, size);
    n->peaks = NEW(s, double, size);
}

static void drop_anchor(newton *n, const glint_block *block, bool fine_only)
{
    const size_t dim = n->head.dim, middle = block->stages / 2;
    anchor *a = n->anchor;
    *a = (anchor){.best_sweeps = INT64_MAX, .t = block->times[middle]};
    memcpy(a->y, n->values + middle * dim, dim * sizeof *a->y);
    a->stamp =
        XXH3_64bits(&a->t, (dim + 1) * sizeof a->t) << 2 | STAMPED | (fine_only ? FINE_ONLY : 0);
    n->jacobian->fine_only = fine_only;
    *n->head.system->evaluations += (int64_t)jacobian_cost(n->jacobian, a->y);
}

/* An entry that is not finite, such as that of sqrt(y) at 0, would stop every correction. */
static bool load_jacobian(newton *n)
{
    if (n->loaded_stamp == n->anchor->stamp)
        return true;
    decoupled_invalidate(n->linear);
    n->jacobian->fine_only = n->anchor->stamp & FINE_ONLY;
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

static void swap_rows(double **a, double **b)
{
    double *const spare = *a;
    *a = *b;
    *b = spare;
}

/* Corrects the slopes, and leaves the values that they imply in `moved`. */
static bool sweep(newton *n, const glint_block *block, bool first)
{
    if (glint_stage_slopes(n->head.system, block, n->values, n->images))
        return false;
    swap_rows(&n->correction, &n->last_correction);
    const size_t count = block->stages * n->head.dim;
    const double *images = n->images, *slopes = block->slopes;
    double *residuals = n->correction, *peaks = n->peaks;
    if (first)
        memset(peaks, 0, count * sizeof *peaks);
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        residuals[k] = images[k] - slopes[k];
        peaks[k] = MAXIMUM(peaks[k], fabs(residuals[k]));
    }
    if (!decoupled_solve(n->linear, block, n->jacobian->values, n->correction))
        return false;
    add_correction(n, block, 1);
    form_values(block, n->head.dim, n->moved);
    return true;
}

typedef enum attempt { CONVERGED, TOO_SLOW, BROKE_DOWN } attempt;

typedef enum effort {
    FIRST_JACOBIANS,
    LATER_JACOBIANS, /* the rounding inside f may be at fault */
    LAST_JACOBIAN    /* slow progress will do */
} effort;

/* With the contraction rate r, a change c leaves an error of about r c. Once that is far below the
 * last bit of every component, further sweeps would only stir the rounding errors. A larger change
 * could hide a component with a worse rate. */
static bool is_past_rounding(double change, double last, double rate)
{
    if (change <= NOISE_MARGIN * DBL_EPSILON && change >= 0.9 * last)
        return true;
    return change <= 256 * DBL_EPSILON && rate * change <= DBL_EPSILON / 1024;
}

/* A Jacobian that is far too large makes the corrections vanish, whatever the residual. In a stiff
 * problem that is never small, so each must have fallen much as the changes have, or be negligible.
 */
static bool residuals_fell(const newton *n, const glint_block *block, double fall)
{
    const double share = fmin(1024 * fall, 0.5);
    const size_t dim = n->head.dim;
    const double negligible = NOISE_MARGIN * DBL_EPSILON / block_reach(block);
    double worst = 0;
    for (size_t row = 0; row < block->stages * dim; row += dim) {
#pragma omp simd reduction(max : worst)
        for (size_t k = row; k < row + dim; k++) {
            const double residual = fabs(n->images[k] - block->slopes[k] + n->correction[k]);
            const double size = fabs(block->base[k - row]) + fabs(n->values[k]);
            worst = MAXIMUM(worst, residual - (share * n->peaks[k] + negligible * size));
        }
    }
    return worst == 0;
}

/* Whether the corrections of the components that the judge could not explain have failed to halve.
 * A component that is all inherited noise is no standard for them. */
static bool falters(const newton *n, const glint_block *block)
{
    const noise *found = judge_noise(n->head.system);
    double now = 0, before = 0;
    for (size_t row = 0; row < block->stages * n->head.dim; row += n->head.dim)
        for (size_t k = 0; k < n->head.dim; k++) {
            const bool explained = noise_explains(found, k);
            if (!explained)
                now = MAXIMUM(now, fabs(n->correction[row + k]) / found->own[k]);
            if (!explained || noise_level(found, k) <= NOISE_MARGIN * found->own[k])
                before = MAXIMUM(before, fabs(n->last_correction[row + k]) / found->own[k]);
        }
    return now > before / 2;
}

/* The judge is called in only when the relative change does not halve. It measures the noise each
 * time, since a new Jacobian is at stake; only the last attempt leaves it to its own patience. */
static glint_verdict ask_judge(newton *n, const glint_block *block, effort level, bool *asked)
{
    const bool thorough = level != FIRST_JACOBIANS || n->jacobian->evaluations > ROUGHNESS_COST;
    if (!*asked || level != LAST_JACOBIAN)
        (n->judged ? judge_resume : judge_begin)(n->head.system, 0,
                                                 thorough ? KEEPS_STALLING : HAS_STALLED);
    *asked = n->judged = true;
    return judge_sweep(n->head.system, &(sweep_record){block, n->values, n->images, n->moved, 0});
}

static attempt iterate(newton *n, const glint_block *block, effort level, int64_t *sweeps)
{
    double last = INFINITY, largest = DBL_EPSILON, rate = 0;
    bool asked = false;
    for (*sweeps = 1;; ++*sweeps) {
        if (!sweep(n, block, *sweeps == 1))
            return BROKE_DOWN;
        const double change = measure_change(block, n->head.dim, n->values, n->moved);
        if (change > DBL_MAX)
            return BROKE_DOWN;
        largest = fmax(largest, change);
        if (change > 64 * DBL_EPSILON || *sweeps == 2)
            rate = fmax(rate, change / last);
        const bool ended = change == 0 || (*sweeps > 1 && is_past_rounding(change, last, rate));
        glint_verdict verdict = GLINT_GO_ON;
        if (ended && residuals_fell(n, block, (change + DBL_EPSILON) / largest)) {
            verdict = GLINT_CONVERGED;
        } else if (ended || (change > last / 2 && change > NOISE_MARGIN * DBL_EPSILON)) {
            verdict = ask_judge(n, block, level, &asked);
            if (verdict != GLINT_CONVERGED && level != LAST_JACOBIAN &&
                (ended || falters(n, block))) {
                /* Such a correction cannot be trusted: it may lead to another root. */
                add_correction(n, block, -1);
                return TOO_SLOW;
            }
            /* The noise of a stiff residual can hide a slow component that is still gaining. */
            if (verdict == GLINT_CONVERGED && !ended && change < 0.9 * last)
                verdict = GLINT_GO_ON;
        }
        swap_rows(&n->values, &n->moved);
        if (verdict != GLINT_GO_ON)
            return verdict == GLINT_CONVERGED ? CONVERGED : TOO_SLOW;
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
        drop_anchor(n, block, a->stamp & FINE_ONLY);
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
 * that fails, the guess is dropped. Of the last Jacobians, every second takes only fine
 * differences. */
static glint_outcome solve(void *state, const glint_block *block)
{
    enum { USUAL_JACOBIANS = 30, MOST_JACOBIANS = 50 };
    newton *n = state;
    n->judged = false;
    form_values(block, n->head.dim, n->values);
    attempt result = n->anchor->stamp ? try_anchor(n, block, FIRST_JACOBIANS) : TOO_SLOW;
    if (result == CONVERGED)
        return GLINT_SOLVED;
    start_from_base(n, block);
    result = TOO_SLOW;
    for (int jacobians = 1; jacobians <= MOST_JACOBIANS && result == TOO_SLOW; jacobians++) {
        form_values(block, n->head.dim, n->values);
        drop_anchor(n, block, jacobians > USUAL_JACOBIANS && jacobians % 2);
        result = try_anchor(n, block,
                            jacobians <= 2               ? FIRST_JACOBIANS
                            : jacobians < MOST_JACOBIANS ? LATER_JACOBIANS
                                                         : LAST_JACOBIAN);
    }
    if (result == CONVERGED)
        return GLINT_SOLVED;
    n->anchor->stamp = 0;
    if (decoupled_lacks_memory(n->linear))
        return GLINT_FATAL;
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
