/* One small orbit leaves the processor idle, since each part of a sweep waits for the last. In a
 * bundle, each part is done for every orbit before the next. An orbit that has come to rest drops
 * out, so none waits for the sweeps of the slowest. */
#include "step/abreast_sweep.h"
#include "step/commit.h"

#include <string.h>

typedef struct orbit_list {
    size_t count;
    uint8_t numbers[ORBIT_LANES + 1]; /* with room for one that is not kept */
} orbit_list;

SPECIALISED const abreast_orbit *listed(const abreast *a, const orbit_list *list, size_t n)
{
    return &a->orbits[list->numbers[n]];
}

/* Without a branch, which could not be foreseen. */
SPECIALISED void list_if(bool condition, orbit_list *list, size_t number)
{
    list->numbers[list->count] = (uint8_t)number;
    list->count += condition;
}

/* Returns the orbits whose moves have stopped falling short of rest. */
SPECIALISED orbit_list iterate(const stepper *st, outline of, int64_t *sweeps)
{
    const abreast *a = st->specialist.state;
    orbit_list moving = {0}, stalled = {0};
    descent descents[ORBIT_LANES];
    for (size_t number = 0; number < a->orbit_count; number++) {
        form_from_guess(st, &a->orbits[number], of);
        descents[number] = (descent){INFINITY, INFINITY};
        list_if(true, &moving, number);
    }
    while (moving.count) {
        vector of_momenta[ORBIT_LANES];
        double moves[ORBIT_LANES];
        const size_t swept = moving.count;
        for (size_t n = 0; n < swept; n++)
            find_forces(listed(a, &moving, n));
        for (size_t n = 0; n < swept; n++)
            of_momenta[n] = form_momenta(st, listed(a, &moving, n), of, MOVE);
        for (size_t n = 0; n < swept; n++)
            find_velocities(listed(a, &moving, n), of);
        for (size_t n = 0; n < swept; n++)
            moves[n] = form_positions(st, listed(a, &moving, n), of, MOVE, of_momenta[n]);
        *sweeps += (int64_t)swept;
        moving.count = 0;
        for (size_t n = 0; n < swept; n++) {
            const size_t number = moving.numbers[n];
            const bool moved = moves[n] != 0, falling = keeps_falling(&descents[number], moves[n]);
            list_if(moved & falling, &moving, number);
            list_if(moved & !falling, &stalled, number);
        }
    }
    return stalled;
}

/* Care costs as much as dozens of steps. An orbit that often needs it is made to fail, and so is
 * run again alone. */
static bool deserves_care(const stepper *st, abreast_orbit *o)
{
    enum { AT_ONCE = 8, STEPS_FOR_ANOTHER = 256 };
    const double *y = st->rows + st->dim;
    if (!isnan(y[o->pairs.momenta[0]]) &&
        o->times_unsolved++ < AT_ONCE + st->count / STEPS_FOR_ANOTHER)
        return true;
    o->slopes->of[0] = NAN;
    return false;
}

/* The general kernel takes the step for the whole bundle. Only these orbits' slopes are kept. */
__attribute__((cold)) static void solve_with_care(stepper *st, outline of, orbit_list unsolved)
{
    const abreast *a = st->specialist.state;
    const size_t size = 2 * st->dim * sizeof *st->rows;
    const int64_t count = st->count;
    double *const bend_limits = st->bend_limits;
    memcpy(a->kept_rows, st->rows, size);
    st->bend_limits = NULL;
    take_step_with_care(st);
    st->bend_limits = bend_limits;
    st->count = count;
    memcpy(st->rows, a->kept_rows, size);
    for (size_t n = 0; n < unsolved.count; n++)
        import_slopes(st, listed(a, &unsolved, n), of, a->stages);
}

SPECIALISED void find_slopes(stepper *st, outline of)
{
    abreast *a = st->specialist.state;
    orbit_list unsolved = {0};
    int64_t sweeps = 0;
    const orbit_list stalled = iterate(st, of, &sweeps);
    for (size_t n = 0; n < stalled.count; n++) {
        abreast_orbit *o = &a->orbits[stalled.numbers[n]];
        list_if(sweep(st, o, of, BEYOND_ROUNDING) != 0 && deserves_care(st, o), &unsolved,
                stalled.numbers[n]);
    }
    a->unshared_evaluations += (sweeps + (int64_t)stalled.count) * (int64_t)a->stages;
    st->evaluations += a->unshared_evaluations / (int64_t)a->orbit_count;
    a->unshared_evaluations %= (int64_t)a->orbit_count;
    if (unsolved.count)
        solve_with_care(st, of, unsolved);
}

SPECIALISED void take_steps_of(stepper *st, int64_t target, form kind)
{
    const abreast *a = st->specialist.state;
    const abreast_orbit *const end = a->orbits + a->orbit_count;
    const outline of = {kind, a->orbits->pairs.count, st->dim};
    for (st->paused = false; st->count < target && !st->paused; st->count++) {
        set_times_and_weights(st);
        for (const abreast_orbit *o = a->orbits; o < end; o++)
            guess_slopes(a, o, slopes_of(of));
        find_slopes(st, of);
        for (const abreast_orbit *o = a->orbits; o < end; o++) {
            sum_increments(st, o, of);
            remember_slopes(o, slopes_of(of));
        }
        end_step(st, st->dim, false);
    }
}

/* A step of a bundle never fails: an orbit that does becomes NaN. */
step_result KERNEL(take_bundle_steps_abreast)(stepper *st, int64_t target)
{
    switch (form_of(st->instance->halves)) {
    case SECOND_ORDER: take_steps_of(st, target, SECOND_ORDER); break;
    case WITH_MOMENTA: take_steps_of(st, target, WITH_MOMENTA); break;
    default: take_steps_of(st, target, WITH_VELOCITY);
    }
    return STEP_TAKEN;
}
