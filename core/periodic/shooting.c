#include "periodic/shooting.h"

#include "base/norm.h"
#include "linear/damped.h"

#include <float.h>
#include <string.h>

enum { MOST_TRIALS = 80, PATIENCE = 5, PERIOD_LEEWAY = 3 };

/* The unknowns are the nodes and the period, and the equations are the gaps and the level. */
static size_t order_of(const loop *l)
{
    return l->count * l->dim + 1;
}

static double value_of(const shooting *sh, const constraint *quantity, const double *y)
{
    return quantity->meter ? meter_read(quantity->meter, sh->loop.from, y)
                           : quantity->function(&sh->mover->orbit->self, sh->loop.from, y);
}

/* For a unit of each component, by central differences. */
static double *gradient_of(scope *s, const shooting *sh, const constraint *quantity,
                           const double *y)
{
    const size_t dim = sh->loop.dim;
    const double share = 1e-5;
    double *gradient = NEW(s, double, dim), *moved = scope_copy(s, y, dim, sizeof *y);
    for (size_t i = 0; i < dim; i++) {
        moved[i] = y[i] + share * sh->scales[i];
        const double above = value_of(sh, quantity, moved);
        moved[i] = y[i] - share * sh->scales[i];
        gradient[i] = (above - value_of(sh, quantity, moved)) / (2 * share);
        moved[i] = y[i];
    }
    return gradient;
}

bool shooting_conserves(const shooting *sh, const constraint *quantity)
{
    const loop *l = &sh->loop;
    scope *work = scope_child(sh->scope);
    double *slope = NEW(work, double, l->dim), net = 0, gross = 0;
    for (const double *y = l->nodes; y < l->nodes + l->count * l->dim; y += l->dim) {
        const double *gradient = gradient_of(work, sh, quantity, y);
        double rate = 0;
        instance_slope(sh->mover->orbit, l->from, y, slope);
        for (size_t i = 0; i < l->dim; i++) {
            rate += gradient[i] * slope[i] / sh->scales[i];
            gross += fabs(gradient[i] * slope[i] / sh->scales[i]);
        }
        net += fabs(rate);
    }
    scope_close(work);
    return net < 1e-3 * gross;
}

/* What turns a change in the held quantity into a distance; 0 if none is held. */
static double level_weight(scope *s, const shooting *sh)
{
    const double steepest =
        sh->held.name ? largest_size(gradient_of(s, sh, &sh->held, sh->loop.nodes), sh->loop.dim)
                      : 0;
    return steepest > 0 ? 1 / steepest : 0;
}

/* Returns their norm. */
static double find_residuals(const shooting *sh, const loop *l, double weight, double *residuals)
{
    const size_t last = order_of(l) - 1;
    double norm = residuals[last] =
        weight > 0 ? weight * (value_of(sh, &sh->held, l->nodes) - sh->held.level) : 0;
    for (size_t i = 0; i < last; i++) {
        const double next =
            i + l->dim < last ? l->nodes[i + l->dim] : l->nodes[i % l->dim] + l->gains[i % l->dim];
        residuals[i] = (l->ends[i] - next) / sh->scales[i % l->dim];
        norm = hypot(norm, residuals[i]);
    }
    return norm;
}

static double *find_jacobian(scope *s, const shooting *sh, const loop *l, double weight)
{
    const size_t dim = l->dim, order = order_of(l), last = order - 1;
    double *entries = NEW(s, double, (order * order)), *slope = NEW(s, double, dim);
    for (size_t k = 0; k < l->count; k++) {
        const double length = l->period * (loop_share(l, k + 1) - loop_share(l, k));
        const bool stretches = !sh->keeps_period &&
                               instance_slope(sh->mover->orbit, l->from, l->ends + k * dim, slope);
        for (size_t i = 0, at = k * dim; i < dim; i++, at++) {
            double *equation = entries + at * order;
            for (size_t j = 0; j < dim; j++)
                equation[k * dim + j] =
                    l->derivatives[at * dim + j] * sh->scales[j] / sh->scales[i];
            equation[(k + 1) % l->count * dim + i] -= 1;
            equation[last] = stretches ? length * slope[i] / sh->scales[i] : 0;
        }
    }
    const double *gradient = weight > 0 ? gradient_of(s, sh, &sh->held, l->nodes) : NULL;
    for (size_t j = 0; gradient && j < dim; j++)
        entries[last * order + j] = weight * gradient[j];
    return entries;
}

/* Takes a damped step from `l` to `trial`, which may be the same, and returns the residual there.
 * That is infinite if the step fails. */
static double try_step(const shooting *sh, const loop *l, double weight, double damping,
                       loop *trial)
{
    const size_t order = order_of(l);
    scope *work = scope_child(sh->scope);
    double *step = NEW(work, double, order), residual = INFINITY;
    find_residuals(sh, l, weight, step);
    if (solve_damped(work, order, find_jacobian(work, sh, l, weight), damping, step) &&
        fabs(step[order - 1]) < 0.5) {
        for (size_t k = 0, at = 0; k < l->count; k++)
            for (size_t i = 0; i < l->dim; i++, at++)
                trial->nodes[at] = l->nodes[at] - step[at] * sh->scales[i];
        trial->period = sh->keeps_period ? l->period : l->period * (1 - step[order - 1]);
        if (loop_trace(trial, sh->mover, sh->scales, false))
            residual = find_residuals(sh, trial, weight, step);
    }
    scope_close(work);
    return residual;
}

/* What the last bits of the nodes make of the residuals. */
static double rounding_error(const shooting *sh, double weight)
{
    const loop *l = &sh->loop;
    double norm = weight * fabs(sh->held.level);
    for (size_t at = 0; at < l->count * l->dim; at++) {
        const double *node = l->nodes + at / l->dim * l->dim;
        double size = fabs(l->ends[at]);
        for (size_t j = 0; j < l->dim; j++)
            size += fabs(l->derivatives[at * l->dim + j] * node[j]);
        norm = hypot(norm, 1 + size / sh->scales[at % l->dim]);
    }
    return DBL_EPSILON * norm;
}

static bool find_error(shooting *sh, double weight)
{
    const loop *l = &sh->loop;
    memcpy(sh->finer.nodes, l->nodes, l->count * l->dim * sizeof *l->nodes);
    sh->finer.period = l->period;
    if (!loop_trace(&sh->finer, sh->mover, sh->scales, true))
        return false;
    sh->error = scaled_distance(l->ends, sh->finer.ends, sh->scales, l->dim, l->count) +
                rounding_error(sh, weight);
    return true;
}

bool shooting_is_closed(const shooting *sh)
{
    return sh->residual <= fmin(10 * sh->error, 1e-2);
}

/* A period of zero closes any loop. */
static bool has_strayed(const shooting *sh)
{
    return fabs(log(sh->loop.period / sh->guessed_period)) > log(PERIOD_LEEWAY);
}

/* The integration's error blurs singular values that should be zero, and a floor under the damping
 * keeps the steps from following them. Near a collision or a separatrix the way is a curved valley,
 * which a good step leaves for a moment, so a step that does harm gets a few more to make up. */
bool shooting_refine(shooting *sh)
{
    const double weight = level_weight(sh->scope, sh), least_caution = 1e-3;
    if (!loop_trace(&sh->loop, sh->mover, sh->scales, false) || !find_error(sh, weight))
        return false;
    sh->residual =
        find_residuals(sh, &sh->loop, weight, NEW(sh->scope, double, order_of(&sh->loop)));
    loop trial = loop_copy(sh->scope, &sh->loop);
    double caution = 0.1;
    for (int trials = 0; trials < MOST_TRIALS && sh->residual > DBL_EPSILON && !has_strayed(sh);) {
        const double before = sh->residual,
                     damping = caution * before + fmin(sqrt(sh->error), 1e-2) / 4;
        double after = try_step(sh, &sh->loop, weight, damping, &trial);
        int taken = 1;
        for (; taken < PATIENCE && after >= before && after < 1 && !shooting_is_closed(sh); taken++)
            after = try_step(sh, &trial, weight, damping, &trial);
        trials += taken;
        if (after < before) {
            const loop former = sh->loop;
            sh->loop = trial;
            trial = former;
            sh->residual = after;
            sh->iterations += taken;
        }
        if (shooting_is_closed(sh) && !(after < 0.7 * before))
            break;
        caution = after < before ? fmax(caution / 4, least_caution) : caution * 8;
    }
    return find_error(sh, weight);
}
