/* The time loop at a fixed step, for one orbit or a bundle, under the eye of the watch. */
#include "run/observers.h"
#include "run/rows.h"

#include <string.h>

static void begin(run *r, const instance *whole, const entrant *entrants)
{
    const run_plan *plan = r->plan;
    integrator *it = integrator_new(r->scope, plan->method, whole, plan->solvers, true);
    integrator_restart(it, plan->span.from, r->solution, plan->span.step);
    r->watch = watch_new(r->scope, it, entrants, r->count, plan->span.steps);
    for (size_t i = 0; i < r->count; i++) {
        orbit *o = &r->orbits[i];
        o->subject = &r->watch->subjects[i];
        if (plan_has_events(plan) || plan->at_count || plan->span.off_grid)
            o->side = integrator_beside(r->scope, plan->method, o->instance, plan->solvers, o->y);
        o->earlier = plan->at_count ? NEW(r->scope, double, r->dim) : NULL;
    }
    bool on_grid;
    r->next_sample = span_index(&plan->span, plan_opening(plan), &on_grid);
    r->next_sample += !on_grid;
    r->left_at = -1;
}

static int64_t next_at_index(const run *r, bool *on_grid)
{
    const run_plan *plan = r->plan;
    return r->next_at < plan->at_count ? span_index(&plan->span, plan->at[r->next_at], on_grid)
                                       : INT64_MAX;
}

/* The last step count that is within the transient, if that has not ended. */
static int64_t opening_index(const run *r)
{
    bool on_grid;
    return r->in_transient ? span_index(&r->plan->span, plan_opening(r->plan), &on_grid)
                           : INT64_MAX;
}

/* Times within the coming step wait until it is known that the orbit gets so far. */
static void visit_times(run *r)
{
    for (bool on_grid = false; next_at_index(r, &on_grid) <= run_steps(r); r->next_at++) {
        update_solutions(r);
        for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
            if (!on_grid)
                memcpy(o->earlier, o->y, r->dim * sizeof *o->y);
            else if (orbit_is_going(o))
                hand_out(r, o, true, r->plan->at[r->next_at], o->y);
        if (!on_grid) {
            r->left_at = run_steps(r);
            return;
        }
    }
}

static void catch_up(run *r, double limit)
{
    const double left = span_time(&r->plan->span, r->left_at);
    for (bool on_grid; next_at_index(r, &on_grid) == r->left_at; r->next_at++) {
        const double t = r->plan->at[r->next_at];
        if (comes_before(r, limit, t))
            return;
        for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
            if (orbit_is_going(o) &&
                orbit_survives(r, o,
                               integrator_jump(o->side, left, o->earlier, t - left, r->between)))
                hand_out(r, o, true, t, r->between);
    }
}

/* Returns how much of the coming step is still within the transient. */
static double leave_grid_point(run *r)
{
    const bool opens = run_steps(r) >= opening_index(r);
    if (opens)
        end_transient(r, NULL, run_time(r));
    if (run_steps(r) == r->next_sample) {
        take_samples(r, run_time(r));
        r->next_sample += r->plan->every;
    }
    visit_times(r);
    return opens ? plan_opening(r->plan) - run_time(r) : 0;
}

static int64_t next_pause(const run *r, int64_t target)
{
    bool on_grid;
    const int64_t at = MAXIMUM(next_at_index(r, &on_grid), run_steps(r) + 1),
                  opening = opening_index(r);
    return observers_next_look(r, MINIMUM(MINIMUM(target, opening), MINIMUM(r->next_sample, at)));
}

static void advance(run *r, int64_t target)
{
    target = MINIMUM(target, r->plan->span.steps);
    while (run_steps(r) < target && run_is_going(r)) {
        const double unseen = leave_grid_point(r);
        const char *fault = run_is_going(r) ? watch_advance(r->watch, next_pause(r, target)) : "";
        for (size_t i = 0; fault && i < r->count; i++)
            orbit_survives(r, &r->orbits[i], fault);
        observers_look(r, (stride){r->plan->span.step - unseen, run_time(r), false});
        catch_up(r, run_time(r));
    }
}

static void step_off_grid(run *r, double length)
{
    const double unseen = leave_grid_point(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        if (orbit_is_going(o))
            orbit_survives(r, o, integrator_jump(o->side, run_time(r), o->y, length, o->y));
    r->past_grid = true;
    observers_look(r, (stride){length - unseen, r->plan->span.until, true});
    catch_up(r, r->plan->span.until);
}

static void last_look(run *r, orbit *o)
{
    if (!r->past_grid)
        watch_conclude(r->watch, (size_t)(o - r->orbits), o->y, 0);
}

static void finish(run *r)
{
    const span *grid = &r->plan->span;
    update_solutions(r);
    observers_conclude(
        r, r->in_transient ? 0 : (double)run_steps(r) * grid->step - (r->opened_at - grid->from));
    const double beyond = grid->off_grid ? grid->until - run_time(r) : 0;
    for (size_t i = 0; i < r->count; i++)
        if (orbit_is_going(&r->orbits[i]))
            watch_conclude(r->watch, i, r->orbits[i].y, beyond);
    if (grid->off_grid && run_is_going(r))
        step_off_grid(r, beyond);
    else
        visit_times(r);
}

static const char *solution(run *r, double *y)
{
    return integrator_solution(run_integrator(r), y);
}

static headway steps_taken(const run *r)
{
    const int64_t total = r->plan->span.steps;
    return (headway){(double)run_steps(r), (double)total, run_steps(r) >= total};
}

static int64_t evaluations(const run *r)
{
    return integrator_evaluations(run_integrator(r));
}

static void archive_steps(archive *a, run *r)
{
    integrator_archive(a, run_integrator(r));
    watch_archive(a, r->watch);
    archive_require(a, r->next_sample >= run_steps(r), "run.counters");
}

const driver even_driver = {begin,     advance,     finish,      solution,     catch_up,
                            last_look, steps_taken, evaluations, archive_steps};
