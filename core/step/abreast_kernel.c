#include "step/abreast_sweep.h"
#include "step/commit.h"

/* Returns whether the values have come to rest, or only go round among neighbouring doubles. */
SPECIALISED bool iterate(stepper *st, const abreast_orbit *o, outline of)
{
    const int64_t stages = (int64_t)st->scheme->stages;
    form_from_guess(st, o, of);
    for (descent d = {INFINITY, INFINITY};;) {
        st->evaluations += stages;
        const double move = sweep(st, o, of, MOVE);
        if (move == 0)
            return true;
        if (!keeps_falling(&d, move))
            break;
    }
    st->evaluations += stages;
    return sweep(st, o, of, BEYOND_ROUNDING) == 0;
}

SPECIALISED void export_slopes(const stepper *st, const abreast_orbit *o, outline of, size_t stages)
{
    vector unused = {0};
    if (of.kind == SECOND_ORDER)
        form_from_slopes(st, o->p, o->pairs.momenta, o->slopes, of, MOVE, &unused);
    EACH_ROW(i, of.pairs) {
        double *forces = st->slopes + o->pairs.momenta[i],
               *velocities = st->slopes + o->pairs.positions[i];
        const double *rates = of.kind == WITH_VELOCITY ? o->slopes[of.pairs + i].of : o->p[i].of,
                     factor = of.kind == WITH_VELOCITY ? 1 : o->pairs.inverse_masses[i];
        UNROLL
        for (size_t stage = 0; stage < stages; stage++) {
            forces[stage * of.dim] = o->slopes[i].of[stage];
            velocities[stage * of.dim] = factor * rates[stage];
        }
    }
}

__attribute__((cold)) static step_result take_general_step(stepper *st)
{
    const abreast *a = st->specialist.state;
    const partition *pairs = &a->orbits->pairs;
    plan_set_step(st, st->step);
    const step_result result = take_step_with_care(st);
    import_slopes(st, a->orbits, (outline){form_of(pairs), pairs->count, st->dim}, a->stages);
    return result;
}

SPECIALISED void begin_step(const stepper *st, outline of)
{
    const abreast *a = st->specialist.state;
    set_times_and_weights(st);
    if (!st->steered)
        guess_slopes(a, a->orbits, slopes_of(of));
    else if (a->stages == ABREAST)
        import_slopes(st, a->orbits, of, ABREAST);
    else
        import_slopes(st, a->orbits, of, a->stages);
}

/* `pairs` is their number if that is small, and else 0. */
SPECIALISED step_result take_steps_of(stepper *st, int64_t target, size_t pairs, form kind)
{
    const abreast *a = st->specialist.state;
    const abreast_orbit *o = a->orbits;
    const size_t count = pairs ? pairs : o->pairs.count;
    const outline of = {kind, count, 2 * count};
    for (st->paused = false; st->count < target && !st->paused;) {
        begin_step(st, of);
        const bool solved = iterate(st, o, of);
        if (solved)
            sum_increments(st, o, of);
        if (solved && st->steered && a->stages == ABREAST)
            export_slopes(st, o, of, ABREAST);
        else if (solved && st->steered)
            export_slopes(st, o, of, a->stages);
        if (solved && end_step(st, of.dim, pairs)) {
            st->count++;
        } else {
            const step_result result = take_general_step(st);
            if (result != STEP_TAKEN)
                return result;
        }
        if (!st->steered)
            remember_slopes(o, slopes_of(of));
    }
    return STEP_TAKEN;
}

SPECIALISED step_result take_steps_for(stepper *st, int64_t target, size_t pairs)
{
    switch (form_of(st->instance->halves)) {
    case SECOND_ORDER: return take_steps_of(st, target, pairs, SECOND_ORDER);
    case WITH_MOMENTA: return take_steps_of(st, target, pairs, WITH_MOMENTA);
    default: return take_steps_of(st, target, pairs, WITH_VELOCITY);
    }
}

step_result KERNEL(take_steps_abreast)(stepper *st, int64_t target)
{
    switch (st->instance->halves->count) {
    case 1: return take_steps_for(st, target, 1);
    case 2: return take_steps_for(st, target, 2);
    case 3: return take_steps_for(st, target, 3);
    default: return take_steps_for(st, target, 0);
    }
}
