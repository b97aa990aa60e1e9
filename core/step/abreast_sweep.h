/* The parts of one orbit's step with its stages abreast. For the kernels alone. */
#ifndef GLINT_STEP_ABREAST_SWEEP_H
#define GLINT_STEP_ABREAST_SWEEP_H

#include "step/abreast_rows.h"

#include <float.h>

/* What a sweep forms: only positions; momenta too, both from the forces; or each in turn. */
typedef enum form { SECOND_ORDER, WITH_MOMENTA, WITH_VELOCITY } form;

/* To MOVE the values, or only to find how far they would move BEYOND_ROUNDING. */
typedef enum purpose { MOVE, BEYOND_ROUNDING } purpose;

/* What a kernel is specialised for: an orbit's pairs, and the size of the stepper's state. */
typedef struct outline {
    form kind;
    size_t pairs, dim;
} outline;

/* The iteration goes on while its moves halve in two sweeps. */
typedef struct descent {
    double last, before_last;
} descent;

SPECIALISED bool keeps_falling(descent *d, double move)
{
    const bool falling = move < d->before_last;
    *d = (descent){move / 2, d->last};
    return falling;
}

SPECIALISED form form_of(const partition *pairs)
{
    return !pairs->inverse_masses ? WITH_VELOCITY : pairs->coupled ? WITH_MOMENTA : SECOND_ORDER;
}

SPECIALISED size_t slopes_of(outline of)
{
    return of.kind == WITH_VELOCITY ? 2 * of.pairs : of.pairs;
}

/* Sets the values to base + increment, and adds their moves. */
SPECIALISED void place(stage_row *values, double base, row_value increment, purpose why,
                       vector *moves)
{
    EACH_PART(v) {
        const vector value = base + increment.part[v];
        vector move = vector_abs(value - PART(*values, v));
        if (why == MOVE)
            PART(*values, v) = value;
        else
            move =
                vector_select(move <= 16 * DBL_EPSILON * (fabs(base) + vector_abs(value)) + DBL_MIN,
                              (vector){0}, move);
        *moves += move;
    }
}

SPECIALISED row_value weighted(const abreast *a, const stage_row *slope)
{
    return row_times(&a->scaled_weights, row_load(slope));
}

/* The components at `places`, from their own slopes. */
SPECIALISED void form_from_slopes(const stepper *st, stage_row *values, const uint32_t *places,
                                  const stage_row *slopes, outline of, purpose why, vector *moves)
{
    const abreast *a = st->specialist.state;
    const double *error = st->rows, *y = error + of.dim;
    EACH_ROW(i, of.pairs)
        place(&values[i], y[places[i]],
              add_product(row_of(error[places[i]]), a->A, weighted(a, slopes + i)), why, moves);
}

SPECIALISED void form_from_forces(const stepper *st, const abreast_orbit *o, outline of,
                                  purpose why, vector *moves)
{
    const abreast *a = st->specialist.state;
    const double *error = st->rows, *y = error + of.dim, step = st->step;
    EACH_ROW(i, of.pairs) {
        const size_t at_p = o->pairs.momenta[i], at_q = o->pairs.positions[i];
        const double reach = step * o->pairs.inverse_masses[i];
        row_value sum =
            add_product(row_times(&a->c, row_of(y[at_p])), a->eta, weighted(a, o->slopes + i));
        EACH_PART(v)
            sum.part[v] = error[at_q] + reach * sum.part[v];
        place(&o->q[i], y[at_q], sum, why, moves);
    }
}

/* A sweep is the next four in turn. */

SPECIALISED void find_forces(const abreast_orbit *o)
{
    o->pairs.force.lanes(o->instance, &o->lanes, o->p->of, o->q->of, o->notes->of, o->slopes->of);
}

/* Returns their moves. Unless the problem is coupled, the momenta follow from the positions, and
 * their moves do not count. */
SPECIALISED vector form_momenta(const stepper *st, const abreast_orbit *o, outline of, purpose why)
{
    vector moves = -(vector){0};
    if (of.kind != SECOND_ORDER)
        form_from_slopes(st, o->p, o->pairs.momenta, o->slopes, of, why, &moves);
    return of.kind == WITH_VELOCITY && !o->pairs.coupled && why == MOVE ? (vector){0} : moves;
}

SPECIALISED void find_velocities(const abreast_orbit *o, outline of)
{
    if (of.kind == WITH_VELOCITY)
        o->pairs.velocity.lanes(o->instance, &o->lanes, o->p->of, o->q->of, o->notes->of,
                                o->slopes[of.pairs].of);
}

/* Returns the sum of their moves and those of the momenta. */
SPECIALISED double form_positions(const stepper *st, const abreast_orbit *o, outline of,
                                  purpose why, vector moves)
{
    if (of.kind == WITH_VELOCITY)
        form_from_slopes(st, o->q, o->pairs.positions, o->slopes + of.pairs, of, why, &moves);
    else
        form_from_forces(st, o, of, why, &moves);
    return vector_sum(moves);
}

/* A tiny problem is bound by latency. If it is coupled, waiting for the new momenta costs more than
 * the sweeps that it saves. */
SPECIALISED double sweep(const stepper *st, const abreast_orbit *o, outline of, purpose why)
{
    enum { MOST_TINY_PAIRS = 2 };
    const bool waits = of.pairs > MOST_TINY_PAIRS || !o->pairs.coupled;
    find_forces(o);
    if (!waits)
        find_velocities(o, of);
    const vector moves = form_momenta(st, o, of, why);
    if (waits)
        find_velocities(o, of);
    return form_positions(st, o, of, why, moves);
}

SPECIALISED void form_from_guess(const stepper *st, const abreast_orbit *o, outline of)
{
    form_positions(st, o, of, MOVE, form_momenta(st, o, of, MOVE));
}

SPECIALISED void sum_increments(const stepper *st, const abreast_orbit *o, outline of)
{
    const abreast *a = st->specialist.state;
    const double *error = st->rows, *y = error + of.dim, step = st->step;
    double *next = st->next;
    EACH_ROW(i, of.pairs) {
        const size_t at_p = o->pairs.momenta[i], at_q = o->pairs.positions[i];
        const row_value kicks = weighted(a, o->slopes + i);
        next[at_p] = error[at_p] + row_dot(&a->B, kicks);
        if (of.kind == WITH_VELOCITY) {
            next[at_q] = error[at_q] + row_dot(&a->B, weighted(a, o->slopes + of.pairs + i));
            continue;
        }
        const double reach = step * o->pairs.inverse_masses[i];
        next[at_q] =
            reach * y[at_p] + (error[at_q] + reach * (error[at_p] + row_dot(&a->gamma, kicks)));
    }
}

/* From the general kernel's rows. */
SPECIALISED void import_slopes(const stepper *st, const abreast_orbit *o, outline of, size_t stages)
{
    EACH_ROW(i, slopes_of(of)) {
        const size_t k = i < of.pairs ? o->pairs.momenta[i] : o->pairs.positions[i - of.pairs];
        EACH_PART(v)
            PART(o->slopes[i], v) =
                vector_gather(st->slopes + k, of.dim, v * VECTOR_WIDTH, stages - 1);
    }
}

SPECIALISED void set_times_and_weights(const stepper *st)
{
    abreast *a = st->specialist.state;
    const double t = st->from + (double)st->count * st->step;
    EACH_PART(v) {
        PART(a->times, v) = t + st->step * PART(a->c, v);
        PART(a->scaled_weights, v) = st->step * PART(a->weights, v);
    }
}

#endif
