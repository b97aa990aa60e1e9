#include "step/abreast_rows.h"
#include "step/commit.h"

#include <float.h>

/* What a sweep forms: only positions; momenta too, both from the forces; or each in turn. */
typedef enum form { SECOND_ORDER, WITH_MOMENTA, WITH_VELOCITY } form;

/* To MOVE the values, or only to find how far they would move BEYOND_ROUNDING. */
typedef enum purpose { MOVE, BEYOND_ROUNDING } purpose;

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

SPECIALISED row_value weighted(const abreast *a, size_t slope)
{
    return row_times(&a->scaled_weights, row_load(&a->slopes[slope]));
}

/* The components at `places`, from their own slopes, which begin with number `first`. */
SPECIALISED void form_from_slopes(const stepper *st, stage_row *values, const uint32_t *places,
                                  size_t first, size_t count, purpose why, vector *moves)
{
    const abreast *a = st->specialist.state;
    const double *error = st->rows, *y = error + 2 * count;
    EACH_ROW(i, count)
        place(&values[i], y[places[i]],
              add_product(row_of(error[places[i]]), a->A, weighted(a, first + i)), why, moves);
}

SPECIALISED void form_from_forces(const stepper *st, size_t count, purpose why, vector *moves)
{
    const abreast *a = st->specialist.state;
    const double *error = st->rows, *y = error + 2 * count, step = st->step;
    EACH_ROW(i, count) {
        const size_t at_p = a->pairs.momenta[i], at_q = a->pairs.positions[i];
        const double reach = step * a->pairs.inverse_masses[i];
        row_value sum = add_product(row_times(&a->c, row_of(y[at_p])), a->eta, weighted(a, i));
        EACH_PART(v)
            sum.part[v] = error[at_q] + reach * sum.part[v];
        place(&a->q[i], y[at_q], sum, why, moves);
    }
}

SPECIALISED void evaluate(const stepper *st, glint_half_lanes *half, stage_row *rates)
{
    const abreast *a = st->specialist.state;
    half(st->system.instance, &a->lanes, a->p->of, a->q->of, a->notes->of, rates->of);
}

/* Returns the sum of the moves. Unless the problem is coupled, the momenta follow from the
 * positions, and their moves do not count. */
SPECIALISED double form_values(const stepper *st, size_t count, form kind, purpose why,
                               bool evaluates)
{
    const abreast *a = st->specialist.state;
    vector moves = -(vector){0};
    if (evaluates)
        evaluate(st, a->pairs.force.lanes, a->slopes);
    if (kind != SECOND_ORDER)
        form_from_slopes(st, a->p, a->pairs.momenta, 0, count, why, &moves);
    if (kind != WITH_VELOCITY) {
        form_from_forces(st, count, why, &moves);
        return vector_sum(moves);
    }
    if (evaluates)
        evaluate(st, a->pairs.velocity.lanes, a->slopes + count);
    if (!a->pairs.coupled && why == MOVE)
        moves = (vector){0};
    form_from_slopes(st, a->q, a->pairs.positions, count, count, why, &moves);
    return vector_sum(moves);
}

/* Returns whether the values have come to rest, or only go round among neighbouring doubles. */
SPECIALISED bool iterate(stepper *st, size_t count, form kind)
{
    const int64_t stages = (int64_t)st->scheme->stages;
    form_values(st, count, kind, MOVE, false);
    for (double last = INFINITY, before_last = INFINITY;;) {
        st->evaluations += stages;
        const double move = form_values(st, count, kind, MOVE, true);
        if (move == 0)
            return true;
        if (!(move < before_last))
            break;
        before_last = last;
        last = move / 2;
    }
    st->evaluations += stages;
    return form_values(st, count, kind, BEYOND_ROUNDING, true) == 0;
}

SPECIALISED void sum_increments(const stepper *st, size_t count, form kind)
{
    const abreast *a = st->specialist.state;
    const double *error = st->rows, *y = error + 2 * count, step = st->step;
    double *next = st->next;
    EACH_ROW(i, count) {
        const size_t at_p = a->pairs.momenta[i], at_q = a->pairs.positions[i];
        const row_value kicks = weighted(a, i);
        next[at_p] = error[at_p] + row_dot(&a->B, kicks);
        if (kind == WITH_VELOCITY) {
            next[at_q] = error[at_q] + row_dot(&a->B, weighted(a, count + i));
            continue;
        }
        const double reach = step * a->pairs.inverse_masses[i];
        next[at_q] =
            reach * y[at_p] + (error[at_q] + reach * (error[at_p] + row_dot(&a->gamma, kicks)));
    }
}

SPECIALISED void import_slopes(const stepper *st, size_t count, size_t slopes, size_t stages)
{
    const abreast *a = st->specialist.state;
    EACH_ROW(i, slopes) {
        const size_t k = i < count ? a->pairs.momenta[i] : a->pairs.positions[i - count];
        EACH_PART(v)
            PART(a->slopes[i], v) =
                vector_gather(st->slopes + k, 2 * count, v * VECTOR_WIDTH, stages - 1);
    }
}

SPECIALISED void export_slopes(const stepper *st, size_t count, form kind, size_t stages)
{
    const abreast *a = st->specialist.state;
    vector unused = {0};
    if (kind == SECOND_ORDER)
        form_from_slopes(st, a->p, a->pairs.momenta, 0, count, MOVE, &unused);
    EACH_ROW(i, count) {
        double *forces = st->slopes + a->pairs.momenta[i],
               *velocities = st->slopes + a->pairs.positions[i];
        const double *rates = kind == WITH_VELOCITY ? a->slopes[count + i].of : a->p[i].of,
                     factor = kind == WITH_VELOCITY ? 1 : a->pairs.inverse_masses[i];
        UNROLL
        for (size_t stage = 0; stage < stages; stage++) {
            forces[stage * 2 * count] = a->slopes[i].of[stage];
            velocities[stage * 2 * count] = factor * rates[stage];
        }
    }
}

__attribute__((cold)) static step_result take_general_step(stepper *st)
{
    const abreast *a = st->specialist.state;
    plan_set_step(st, st->step);
    const step_result result = take_step_with_care(st);
    import_slopes(st, a->pairs.count, a->slope_count, a->stages);
    return result;
}

SPECIALISED void begin_step(const stepper *st, size_t count, size_t slopes)
{
    abreast *a = st->specialist.state;
    const double t = st->from + (double)st->count * st->step;
    EACH_PART(v) {
        PART(a->times, v) = t + st->step * PART(a->c, v);
        PART(a->scaled_weights, v) = st->step * PART(a->weights, v);
    }
    if (!st->steered)
        guess_slopes(a, slopes);
    else if (a->stages == ABREAST)
        import_slopes(st, count, slopes, ABREAST);
    else
        import_slopes(st, count, slopes, a->stages);
}

/* `pairs` is their number if that is small, and else 0. */
SPECIALISED step_result take_steps_of(stepper *st, int64_t target, size_t pairs, form kind)
{
    abreast *a = st->specialist.state;
    const size_t count = pairs ? pairs : a->pairs.count,
                 slopes = kind == WITH_VELOCITY ? 2 * count : count;
    for (st->paused = false; st->count < target && !st->paused;) {
        begin_step(st, count, slopes);
        const bool solved = iterate(st, count, kind);
        if (solved)
            sum_increments(st, count, kind);
        if (solved && st->steered && a->stages == ABREAST)
            export_slopes(st, count, kind, ABREAST);
        else if (solved && st->steered)
            export_slopes(st, count, kind, a->stages);
        if (solved && end_step(st, 2 * count, pairs)) {
            st->count++;
        } else {
            const step_result result = take_general_step(st);
            if (result != STEP_TAKEN)
                return result;
        }
        if (!st->steered)
            remember_slopes(a, slopes);
    }
    return STEP_TAKEN;
}

SPECIALISED step_result take_steps_for(stepper *st, int64_t target, size_t pairs)
{
    const partition *halves = st->instance->halves;
    return !halves->inverse_masses ? take_steps_of(st, target, pairs, WITH_VELOCITY)
           : halves->coupled       ? take_steps_of(st, target, pairs, WITH_MOMENTA)
                                   : take_steps_of(st, target, pairs, SECOND_ORDER);
}

step_result KERNEL(take_steps_abreast)(stepper *st, int64_t target)
{
    const abreast *a = st->specialist.state;
    switch (a->pairs.count) {
    case 1: return take_steps_for(st, target, 1);
    case 2: return take_steps_for(st, target, 2);
    case 3: return take_steps_for(st, target, 3);
    default: return take_steps_for(st, target, 0);
    }
}
