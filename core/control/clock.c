#include "control/clock.h"

#include "control/stall.h"
#include "problem/variational.h"
#include "watch/watch.h"

#include <string.h>

/* It arrives when the end is within so many steps like the last. */
static const double MARGIN = 2;

/* A step of this share of the longest suggests a clock that is running down. */
static const double FAINT = 1e-3;

/* The integrator's state is the clocked one, and then as much again for each tangent vector, which
 * is the leading part of its block. */
typedef struct clock_course {
    course course;
    scope *scope;
    course_plan plan;
    const instance *clocked;
    watch *watch;
    integrator *closer; /* for steps in t, on the whole */
    size_t dim;         /* of the problem itself */

    double *state, *earlier; /* the integrator's solution, now and a step ago */
    double *kept_rows, *whole;
    double pace; /* the length in t that the next step should have */
    progress progress;
    bool left_tau; /* the first value is then the solution, and the others are stale */
} clock_course;

static size_t blocks(const clock_course *k)
{
    return k->plan.whole->self.dim / k->dim;
}

static void gather(const clock_course *k, const double *state, double *whole)
{
    for (size_t b = 0; b < blocks(k); b++)
        memcpy(whole + b * k->dim, state + b * k->clocked->self.dim, k->dim * sizeof *state);
}

static void scatter(const clock_course *k, const double *whole, double *state)
{
    for (size_t b = 0; b < blocks(k); b++)
        memcpy(state + b * k->clocked->self.dim, whole + b * k->dim, k->dim * sizeof *state);
}

/* How far `time` lies ahead of t. */
static double distance(const clock_course *k, double t, double time)
{
    return k->plan.direction * (time - t);
}

static void move_to(clock_course *k, double t)
{
    course *c = &k->course;
    c->previous_t = c->t;
    c->length = t - c->t;
    c->t = t;
}

static size_t size_of_rows(const stepper *st)
{
    return (1 + st->scheme->inputs) * st->dim * sizeof *st->rows;
}

static const char *check_headway(clock_course *k)
{
    const course *c = &k->course;
    if (k->pace < FAINT * c->greatest_step && clocked_strays(k->clocked))
        return text_of(k->scope,
                       "the clock has fallen to %.3g, too near zero for this step to follow the "
                       "orbit; it must stay positive",
                       clocked_rate(k->clocked, k->state));
    if (has_stalled(&k->progress, c->integrator->main->count, fabs(k->state[k->dim]),
                    distance(k, c->t, k->plan.until)))
        return text_of(k->scope, "t would never reach %s; the clock has fallen to %.3g",
                       format_double(k->plan.until).text, clocked_rate(k->clocked, k->state));
    return NULL;
}

/* A step that passes the end all the same is taken back. */
static const char *step_in_tau(clock_course *k)
{
    course *c = &k->course;
    stepper *st = c->integrator->main;
    const size_t size = st->dim * sizeof *k->state;
    memcpy(k->kept_rows, st->rows, size_of_rows(st));
    clocked_forget(k->clocked);
    const char *fault = watch_advance(k->watch, st->count + 1);
    fault = fault ? fault : integrator_solution(c->integrator, k->whole);
    if (fault)
        return clocked_explain(k->scope, k->clocked, fault, c->t, 2 * MARGIN * k->pace);
    const double t = k->plan.from + k->whole[k->dim], length = distance(k, c->t, t);
    if (length <= 0 || distance(k, t, k->plan.until) <= 0) {
        stepper_load(st, k->kept_rows);
        st->count--;
        k->pace = length;
        return length > 0 ? NULL
                          : text_of(k->scope, "t no longer advances; the clock has fallen to %.3g",
                                    clocked_rate(k->clocked, k->state));
    }
    memcpy(k->earlier, k->state, size);
    memcpy(k->state, k->whole, size);
    move_to(k, t);
    k->pace = length;
    c->least_step = st->count == 1 ? length : fmin(c->least_step, length);
    c->greatest_step = fmax(c->greatest_step, length);
    return check_headway(k);
}

/* The rest of the way is one or two side steps, neither longer than a step in tau would be. */
static const char *step_in_t(clock_course *k)
{
    course *c = &k->course;
    stepper *st = c->integrator->main;
    const double remaining = k->plan.until - c->t;
    const bool last = k->left_tau || fabs(remaining) <= k->pace || c->t + remaining / 2 == c->t;
    const double t = last ? k->plan.until : c->t + remaining / 2;
    if (!k->left_tau)
        watch_conclude(k->watch, 0, k->state, (t - c->t) / clocked_rate(k->clocked, k->state));
    gather(k, k->state, k->whole);
    const char *fault = integrator_jump(k->closer, c->t, k->whole, t - c->t, k->whole);
    if (fault)
        return fault;
    memcpy(k->earlier, k->state, st->dim * sizeof *k->state);
    scatter(k, k->whole, k->state);
    memcpy(stepper_value(st, 0), k->state, st->dim * sizeof *k->state);
    k->left_tau = true;
    st->count++;
    move_to(k, t);
    return NULL;
}

/* A run too short for one step in tau would not find out otherwise. */
static const char *check_first_rate(clock_course *k)
{
    return instance_slope(k->clocked, 0, k->state, k->whole)
               ? NULL
               : clocked_explain(k->scope, k->clocked, NULL, 0, 0);
}

static const char *advance(course *c, int64_t target, double time)
{
    clock_course *k = (clock_course *)c;
    const stepper *st = c->integrator->main;
    const char *fault = st->count ? NULL : check_first_rate(k);
    for (bool reached = false; !fault && !reached && !c->arrived && st->count < target;) {
        const double remaining = distance(k, c->t, k->plan.until), before = c->t;
        if (remaining > MARGIN * k->pace && !k->left_tau)
            fault = step_in_tau(k);
        else if (c->closing && remaining > 0)
            fault = step_in_t(k);
        else
            c->arrived = true;
        c->arrived |= c->t == k->plan.until;
        reached = c->t != before && distance(k, c->t, time) <= 0;
    }
    return fault;
}

static const char *solution(course *c, double *y)
{
    const clock_course *k = (const clock_course *)c;
    gather(k, k->state, y);
    return NULL;
}

/* The finish has just succeeded, on values that differ only in their tangent vectors. */
static void disturb(course *c)
{
    clock_course *k = (clock_course *)c;
    integrator *it = c->integrator;
    if (k->left_tau)
        memcpy(k->state, stepper_value(it->main, 0), it->dim * sizeof *k->state);
    else
        integrator_solution(it, k->state);
}

static int64_t evaluations(const course *c)
{
    return integrator_evaluations(c->integrator) +
           integrator_evaluations(((const clock_course *)c)->closer);
}

static void archive_clock(archive *a, course *c)
{
    clock_course *k = (clock_course *)c;
    const size_t size = c->integrator->dim * sizeof *k->state;
    integrator_archive(a, c->integrator);
    watch_archive(a, k->watch);
    archive_bytes(a, "clock.state", k->state, size);
    archive_bytes(a, "clock.earlier", k->earlier, size);
    ARCHIVE(a, "clock.t", c->t);
    ARCHIVE(a, "clock.previous_t", c->previous_t);
    ARCHIVE(a, "clock.length", c->length);
    ARCHIVE(a, "clock.least_step", c->least_step);
    ARCHIVE(a, "clock.greatest_step", c->greatest_step);
    ARCHIVE(a, "clock.pace", k->pace);
    ARCHIVE(a, "clock.progress", k->progress);
    archive_require(a, c->t == k->plan.from + k->state[k->dim] && !(k->pace < 0), "clock.t");
}

course *clock_new(scope *s, const course_plan *plan, const clock_plan *clock)
{
    static const course_kind kind = {advance, solution, disturb, evaluations, archive_clock};
    clock_course *k = NEW(s, clock_course, 1);
    *k = (clock_course){
        .scope = s,
        .plan = *plan,
        .clocked = clocked_new(s, plan->orbit, clock->rate, plan->from, plan->whole != plan->orbit),
        .dim = plan->orbit->self.dim};
    const double *initial = clocked_initial(s, k->clocked, plan->initial);
    const instance *whole =
        blocks(k) > 1 ? variational_new(s, k->clocked, initial, blocks(k) - 1) : k->clocked;
    integrator *it = integrator_new(s, plan->method, whole, plan->solvers, true);
    k->state = memcpy(NEW(s, double, it->dim), initial, k->clocked->self.dim * sizeof *initial);
    scatter(k, plan->initial, k->state);
    k->earlier = scope_copy(s, k->state, it->dim, sizeof *k->state);
    k->whole = NEW(s, double, it->dim);
    k->kept_rows = scope_allocate(s, 1, size_of_rows(it->main));
    k->pace = fabs(clock->step) * clocked_rate(k->clocked, initial);
    integrator_restart(it, plan->from, k->state, copysign(clock->step, plan->direction));
    k->watch = watch_new(s, it, &(entrant){s, k->clocked, initial}, 1, INT64_MAX);
    k->watch->subjects->elapsed_at = k->dim;
    k->closer = integrator_beside(s, plan->method, plan->whole, plan->solvers, plan->initial);
    k->course = (course){
        .kind = &kind,
        .integrator = it,
        .side = integrator_beside(s, plan->method, plan->orbit, plan->solvers, plan->initial),
        .monitor = k->watch->monitor,
        .t = plan->from,
        .previous_t = plan->from,
        .previous = k->earlier};
    return &k->course;
}
