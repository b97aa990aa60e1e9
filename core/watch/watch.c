#include "watch/watch.h"

#include "watch/conservation.h"
#include "watch/frequency.h"
#include "watch/jumps.h"

#include <float.h>
#include <inttypes.h>

enum { FIRST_ROUND = 16, FIRST_FULL_ROUND = 1024, LONGEST_INTERVAL = 4096, MOST_JUMPS_SOUGHT = 4 };

/* A bend of this share of the amplitude leaves even Euler's method a tolerable error. */
static const double HARMLESS_BEND = 2e-3;

watch *watch_new(scope *s, integrator *it, const entrant *entrants, size_t count, int64_t last)
{
    stepper *st = it->main;
    const problem *p = entrants->instance->problem;
    const size_t dim = entrants->instance->self.dim, invariants = p->invariant_names.count;
    watch *w = NEW(s, watch, 1);
    *w = (watch){it,
                 count,
                 NEW(s, subject, count),
                 last,
                 examiner_new(s, it->method, it->solvers, dim),
                 .invariants = NEW(s, double, count *invariants),
                 .state = NEW(s, double, dim),
                 .has_tangent = st->dim > dim * st->instance->lanes,
                 .as_a_whole = is_watched_as_a_whole(st, dim)};
    if (!w->as_a_whole)
        plan_pauses(st);
    for (size_t i = 0; i < count; i++) {
        const entrant *each = &entrants[i];
        subject *o = &w->subjects[i];
        *o = (subject){each->scope, each->instance, st, dim, i, it->initial, NEW(s, double, dim)};
        for (size_t k = 0; k < dim && !w->as_a_whole; k++) {
            o->amplitudes[k] = amplitude_between(each->initial[k], each->initial[k]);
            st->bend_limits[subject_index(o, k)] = 0;
        }
        for (size_t k = 0; k < invariants; k++)
            w->invariants[i * invariants + k] =
                p->table.invariants[k].value(&each->instance->self, st->from, each->initial);
    }
    if (st->scheme->inputs > 1)
        w->monitor = monitor_new(s, w->subjects, count);
    return w;
}

/* Returns whether the state is finite, which that of a failed lane is not. */
static bool note_amplitudes(const subject *o)
{
    bool finite = true;
    for (size_t k = 0; k < o->dim; k++) {
        const double y = subject_value(o, k, 0),
                     amplitude = amplitude_between(subject_initial(o, k), y);
        finite &= fabs(y) <= DBL_MAX;
        o->amplitudes[k] = amplitude > o->amplitudes[k] ? amplitude : o->amplitudes[k];
    }
    return finite;
}

static double bend_of(const subject *o, size_t component)
{
    const size_t k = subject_index(o, component);
    return fabs(o->stepper->taken[k] - o->stepper->next[k]);
}

static bool passes_limit(const subject *o, size_t component)
{
    return bend_of(o, component) > o->stepper->bend_limits[subject_index(o, component)];
}

/* The largest bend as a share of its amplitude, among components with at least this amplitude. */
static double sharpest_bend(const subject *o, double least, double least_counted)
{
    double sharpest = 0;
    for (size_t k = 0; k < o->dim; k++) {
        const double amplitude = MAXIMUM(o->amplitudes[k], least);
        if (amplitude >= least_counted && bend_of(o, k) > sharpest * amplitude)
            sharpest = bend_of(o, k) / amplitude;
    }
    return sharpest;
}

/* Lets every component bend by `share` of its amplitude, and by `margin` times its last bend. */
static void raise_limits(const subject *o, double least, double share, double margin)
{
    for (size_t k = 0; k < o->dim; k++) {
        double *limit = &o->stepper->bend_limits[subject_index(o, k)];
        const double by_share = share * MAXIMUM(o->amplitudes[k], least),
                     by_margin = margin * bend_of(o, k);
        *limit = MAXIMUM(*limit, MAXIMUM(by_share, by_margin));
    }
}

static bool needs_examining(const subject *o)
{
    return !subject_was_told(o, DOUBT_RESOLUTION) && !subject_was_told(o, DOUBT_START);
}

/* Returns whether there is one at a fixed time. */
static bool seek_jumps(subject *o)
{
    bool in_time = false;
    for (size_t k = 0, sought = 0; k < o->dim && sought < MOST_JUMPS_SOUGHT; k++)
        if (passes_limit(o, k) && !subject_was_told(o, DOUBT_JUMP)) {
            in_time |= examine_for_jump(o, k);
            sought++;
        }
    return in_time;
}

/* The first bend is between the first two steps, so both are examined then. With a tangent vector,
 * no bend is too slight to come from a jump, and a harmless jump excuses no later one. */
static void attend_to_bend(const watch *w, subject *o)
{
    const int64_t count = o->stepper->count;
    const double least = least_amplitude(o), sharpest = sharpest_bend(o, least, 0);
    double error = 0, largest = 0;
    if (sharpest > HARMLESS_BEND && needs_examining(o))
        error = examine_steps(w->examiner, o, count == 2 ? 2 : 1, w->last - count);
    if (w->has_tangent && seek_jumps(o))
        return;
    for (size_t k = 0; k < o->dim; k++)
        largest = MAXIMUM(largest, bend_of(o, k) > 0 ? o->amplitudes[k] : 0);
    /* What a component that is nearly nothing gets away with says little of the rest. */
    const double margin = error < 1e-6 ? 3 : 1.5,
                 cleared =
                     margin * fmin(sharpest_bend(o, least, 1e-4 * largest), error > 0 ? 1 : 0);
    raise_limits(o, least, w->has_tangent ? 0 : fmax(cleared, HARMLESS_BEND), margin);
}

static void attend_to_bends(const watch *w)
{
    for (subject *o = w->subjects; o < w->subjects + w->count; o++) {
        bool passed = false;
        for (size_t k = 0; k < o->dim; k++)
            passed |= passes_limit(o, k);
        if (passed && note_amplitudes(o))
            attend_to_bend(w, o);
    }
}

static const double *first_invariants(const watch *w, const subject *o)
{
    return w->invariants + o->lane * o->instance->problem->invariant_names.count;
}

/* The step count of the next round: 16, 64, 256 and so on, and then at even intervals. */
static int64_t next_round(int64_t count)
{
    if (count >= LONGEST_INTERVAL)
        return count - count % LONGEST_INTERVAL + LONGEST_INTERVAL;
    int64_t next = FIRST_ROUND;
    while (next <= count)
        next *= 4;
    return next;
}

/* A force whose period divides the step leaves no bend to see. A large system is not examined on
 * that chance alone, which could cost it new factorisations. */
static bool merits_spot_check(const subject *o)
{
    const double least = least_amplitude(o);
    return needs_examining(o) && (least == 0 || sharpest_bend(o, least, 0) > HARMLESS_BEND);
}

/* A solution can become faster without bending more than it did, as a chirp does. */
static void make_round(const watch *w, subject *o)
{
    const int64_t count = o->stepper->count;
    if ((count >= FIRST_FULL_ROUND || o->stepper->instance->lanes == 1) && merits_spot_check(o))
        examine_steps(w->examiner, o, 1, w->last - count);
    if (needs_examining(o))
        examine_damping(w->examiner, o);
    /* With a finish, the first value is not quite the solution; the last look has that. */
    subject_state(o, 0, w->state);
    if (!w->integrator->finish)
        examine_invariants(o, first_invariants(w, o), subject_time(o, 0), w->state);
}

/* The state's own sizes serve as the amplitudes. */
static void look_at_whole(const watch *w)
{
    subject *o = w->subjects;
    o->amplitudes = stepper_value(o->stepper, 0);
    if (needs_examining(o))
        examine_frequency(o);
    examine_invariants(o, w->invariants, subject_time(o, 0), o->amplitudes);
}

static void check_start(watch *w)
{
    const char *doubt = integrator_doubt(w->subjects->scope, w->integrator);
    if (doubt)
        subject_warn(w->subjects, DOUBT_START, "%s", doubt);
}

static void look(watch *w, int64_t round)
{
    const stepper *st = w->integrator->main;
    if (w->as_a_whole) {
        if (st->count == 1 || st->count == round || st->count == w->last)
            look_at_whole(w);
        return;
    }
    if (st->switched_at)
        subject_warn(w->subjects, NOTE_SOLVER,
                     "fixed point does not converge at step %" PRId64
                     " (t = %.6g); going on with Newton",
                     st->switched_at,
                     w->subjects->elapsed_at ? subject_time(w->subjects, 1)
                                             : st->from + (double)(st->switched_at - 1) * st->step);
    if (st->paused && st->count > 1)
        attend_to_bends(w);
    if (w->monitor && w->monitor->due == st->count)
        monitor_look(w->monitor);
    for (subject *o = w->subjects; st->count == round && o < w->subjects + w->count; o++)
        if (note_amplitudes(o))
            make_round(w, o);
}

const char *watch_advance(watch *w, int64_t target)
{
    const stepper *st = w->integrator->main;
    while (st->count < target) {
        const bool starts = st->count == 0;
        const int64_t round = next_round(st->count), due = w->monitor ? w->monitor->due : round;
        const char *fault =
            integrator_advance(w->integrator, starts ? 1 : MINIMUM(target, MINIMUM(round, due)));
        if (starts)
            check_start(w);
        if (fault)
            return fault;
        look(w, round);
    }
    return NULL;
}

void watch_conclude(watch *w, size_t orbit, const double *y, double beyond)
{
    subject *o = &w->subjects[orbit];
    const int64_t count = o->stepper->count;
    if (w->as_a_whole || (count > 0 && !note_amplitudes(o)))
        return;
    if (count > 0 && merits_spot_check(o))
        examine_steps(w->examiner, o, 1, 0);
    if (count < 2 && beyond != 0 && needs_examining(o))
        examine_step_from(w->examiner, o, subject_time(o, 0), y, beyond);
    if (count > 0 && needs_examining(o))
        examine_damping(w->examiner, o);
    if (w->monitor)
        monitor_check_floor(w->monitor, o);
    examine_invariants(o, first_invariants(w, o), subject_time(o, 0), y);
}

/* A checkpoint without these records leaves the watch to find its bearings again. */
void watch_archive(archive *a, watch *w)
{
    subject *o = w->subjects;
    stepper *st = w->integrator->main;
    archive_optional(a, "watch.told", &o->told, sizeof o->told);
    if (w->as_a_whole)
        return;
    archive_optional(a, "watch.amplitudes", o->amplitudes, o->dim * sizeof *o->amplitudes);
    archive_optional(a, "watch.limits", st->bend_limits, o->dim * sizeof *st->bend_limits);
    archive_optional(a, "watch.increments", st->taken, o->dim * sizeof *st->taken);
    archive_optional(a, "watch.earlier_increments", st->next, o->dim * sizeof *st->next);
    if (w->monitor)
        monitor_archive(a, w->monitor);
}

static void seat(watch *w, size_t lane, subject o)
{
    o.stepper = w->integrator->main;
    o.initial = w->integrator->initial;
    o.lane = lane;
    w->subjects[lane] = o;
}

void watch_exchange(watch *to, watch *from, lane_move move)
{
    const subject moved = from->subjects[move.from];
    const size_t invariants = moved.instance->problem->invariant_names.count;
    for (size_t k = 0; k < invariants; k++)
        to->invariants[move.to * invariants + k] = first_invariants(from, &moved)[k];
    if (to->monitor)
        monitor_copy_lane(to->monitor, from->monitor, move);
    seat(from, move.from, to->subjects[move.to]);
    seat(to, move.to, moved);
}
