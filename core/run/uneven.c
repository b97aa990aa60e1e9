/* The time loop for one orbit on a course. Rows within a step are side steps from its start, and
 * those at its end are the course's own solution. */
#include "run/observers.h"
#include "run/rows.h"
#include "watch/conservation.h"

enum { ROUND = 64 }; /* steps between looks at the invariants */

static const int64_t NOT_YET = INT64_MAX / 8; /* a step count */

static double direction(const run *r)
{
    return copysign(1, r->plan->span.step);
}

static course *course_for(const run *r, const instance *whole)
{
    const run_plan *plan = r->plan;
    course_plan *route = NEW(r->scope, course_plan, 1);
    *route = (course_plan){plan->method,
                           plan->solvers,
                           r->orbits->instance,
                           whole,
                           scope_copy(r->scope, r->solution, whole->self.dim, sizeof(double)),
                           plan->span.from,
                           plan->span.until,
                           direction(r)};
    scope *s = r->orbits->subject->scope;
    return plan->clock.step != 0 ? clock_new(s, route, &plan->clock)
                                 : controller_new(s, route, &plan->control);
}

static void begin(run *r, const instance *whole, const entrant *entrants)
{
    orbit *o = r->orbits;
    o->subject = NEW(r->scope, subject, 1);
    *o->subject =
        (subject){entrants->scope, o->instance, .dim = r->dim, .initial = entrants->initial,
                  .amplitudes = NEW(r->scope, double, r->dim)};
    for (size_t k = 0; k < r->dim; k++)
        o->subject->amplitudes[k] = fabs(o->y[k]);
    r->first_invariants = NEW(r->scope, double, r->invariants);
    for (size_t k = 0; k < r->invariants; k++)
        r->first_invariants[k] = o->trackers[k].initial;
    r->course = course_for(r, whole);
    const span *times = &r->plan->span;
    r->sample_grid = r->plan->transient == 0
                         ? *times
                         : span_until(r->scope, plan_opening(r->plan), times->step, times->until);
    r->next_sample = r->plan->every && r->plan->transient != 0 ? NOT_YET : 0;
}

static double never(const run *r)
{
    return direction(r) * (double)INFINITY;
}

/* The last row stands for a sample at the end. */
static double next_sample_time(const run *r)
{
    const span *grid = &r->sample_grid;
    return !r->plan->every && r->next_sample < grid->steps + grid->off_grid
               ? span_time(grid, r->next_sample)
               : never(r);
}

static double next_row_time(const run *r, bool with_samples, bool *event)
{
    const double sample = with_samples ? next_sample_time(r) : never(r);
    *event = r->next_at < r->plan->at_count && comes_before(r, r->plan->at[r->next_at], sample);
    return *event ? r->plan->at[r->next_at] : sample;
}

static void hand_out_aside(run *r, bool event, double t)
{
    const course *c = r->course;
    const char *fault =
        integrator_jump(c->side, c->previous_t, c->previous, t - c->previous_t, r->between);
    if (orbit_survives(r, r->orbits, fault))
        hand_out(r, r->orbits, event, t, r->between);
    r->next_at += event;
    r->next_sample += !event;
}

static void catch_up(run *r, double limit)
{
    for (bool event; run_is_going(r);) {
        const double t = next_row_time(r, !r->plan->samples_may_wait, &event);
        if (!comes_before(r, t, limit) || !comes_before(r, t, r->course->t))
            return;
        hand_out_aside(r, event, t);
    }
}

static int64_t first_sample_after(const run *r, double t)
{
    bool on_grid;
    return r->in_transient ? 0 : span_index(&r->sample_grid, t, &on_grid) + 1;
}

static void leave_point(run *r)
{
    const run_plan *plan = r->plan;
    const double now = r->course->t;
    if (plan->every ? run_steps(r) == r->next_sample : !comes_before(r, now, next_sample_time(r))) {
        take_samples(r, now);
        r->next_sample = plan->every              ? r->next_sample + plan->every
                         : plan->samples_may_wait ? first_sample_after(r, now)
                                                  : r->next_sample + 1;
    }
    for (; r->next_at < plan->at_count && plan->at[r->next_at] == now; r->next_at++) {
        update_solutions(r);
        if (run_is_alive(r))
            hand_out(r, r->orbits, true, now, r->orbits->y);
    }
}

static void check_invariants(run *r, orbit *o)
{
    update_solutions(r);
    if (!orbit_is_going(o))
        return;
    for (size_t k = 0; k < r->dim; k++)
        o->subject->amplitudes[k] = fmax(o->subject->amplitudes[k], fabs(o->y[k]));
    o->subject->stepper = run_integrator(r)->main;
    examine_invariants(o->subject, r->first_invariants, r->course->t, o->y);
}

static int64_t next_pause(const run *r, int64_t target)
{
    const int64_t n = run_steps(r);
    if (r->plan->every)
        target = MINIMUM(target, r->next_sample);
    return observers_next_look(r, r->invariants ? MINIMUM(target, n - n % ROUND + ROUND) : target);
}

static bool has_arrived(const run *r)
{
    return r->course->arrived || r->course->t == r->plan->span.until;
}

/* Returns the part of the last step that comes after the transient. */
static stride open_if_due(run *r)
{
    const course *c = r->course;
    const double opening = plan_opening(r->plan);
    if (!r->in_transient || comes_before(r, c->t, opening))
        return (stride){c->length, c->t, false};
    end_transient(r, c->t == opening ? NULL : c->previous, c->t == opening ? c->t : c->previous_t);
    if (r->plan->every)
        r->next_sample = run_steps(r);
    return (stride){c->t - opening, c->t, false};
}

static void advance(run *r, int64_t target)
{
    course *c = r->course;
    while (run_steps(r) < target && !has_arrived(r) && run_is_going(r)) {
        leave_point(r);
        const int64_t before = run_steps(r);
        bool event;
        const double time =
            r->in_transient ? plan_opening(r->plan) : next_row_time(r, true, &event);
        if (!run_is_going(r) ||
            !orbit_survives(r, r->orbits, c->kind->advance(c, next_pause(r, target), time)) ||
            run_steps(r) == before)
            continue;
        observers_look(r, open_if_due(r));
        catch_up(r, c->t);
        if (r->invariants && run_steps(r) % ROUND == 0)
            check_invariants(r, r->orbits);
    }
}

static void finish(run *r)
{
    const run_plan *plan = r->plan;
    r->course->closing = true;
    r->course->arrived = false;
    advance(r, INT64_MAX);
    if (!run_is_alive(r))
        return;
    check_invariants(r, r->orbits);
    observers_conclude(r, r->course->t - r->opened_at);
    for (; r->next_at < plan->at_count && run_is_going(r); r->next_at++)
        hand_out(r, r->orbits, true, plan->at[r->next_at], r->orbits->y);
}

static const char *solution(run *r, double *y)
{
    return r->course->kind->solution(r->course, y);
}

static headway time_covered(const run *r)
{
    const span *times = &r->plan->span;
    return (headway){fabs(r->course->t - times->from), fabs(times->until - times->from),
                     has_arrived(r)};
}

static int64_t evaluations(const run *r)
{
    return r->course->kind->evaluations(r->course);
}

/* The end may have moved, so the course finds out again whether it has arrived. The samples may be
 * spaced anew, or be wanted at their own times now. */
static void archive_course(archive *a, run *r)
{
    subject *o = r->orbits->subject;
    r->course->kind->archive(a, r->course);
    ARCHIVE(a, "run.told", o->told);
    archive_bytes(a, "run.amplitudes", o->amplitudes, r->dim * sizeof *o->amplitudes);
    double spacing = r->plan->span.step;
    ARCHIVE(a, "run.spacing", spacing);
    if (!a->restoring)
        return;
    r->course->arrived = false;
    const bool overdue =
        !r->plan->samples_may_wait && comes_before(r, next_sample_time(r), r->course->t);
    if (!r->plan->every && (overdue || spacing != r->plan->span.step))
        r->next_sample = first_sample_after(r, r->course->t);
    archive_require(a, r->next_sample >= (r->plan->every ? run_steps(r) : 0), "run.counters");
}

const driver uneven_driver = {begin,        advance,     finish,
                              solution,     catch_up,    check_invariants,
                              time_covered, evaluations, archive_course};
