/* The time loop at a fixed step, for one orbit or a bundle, under the eye of the watch. */
#include "run/observers.h"
#include "run/rows.h"

static void begin(run *r, const instance *whole, const entrant *entrants)
{
    const run_plan *plan = r->plan;
    integrator *it = integrator_new(r->scope, plan->method, whole, plan->solvers, true);
    integrator_restart(it, plan->span.from, r->solution, plan->span.step);
    r->watch = watch_new(r->scope, it, entrants, r->count, plan->span.steps);
    for (size_t i = 0; i < r->count; i++) {
        orbit *o = &r->orbits[i];
        o->subject = &r->watch->subjects[i];
        if (plan->section || plan->at_count || plan->span.off_grid)
            o->side = integrator_beside(r->scope, plan->method, o->instance, plan->solvers, o->y);
    }
}

static int64_t next_at_index(const run *r, bool *on_grid)
{
    const run_plan *plan = r->plan;
    return r->next_at < plan->at_count ? span_index(&plan->span, plan->at[r->next_at], on_grid)
                                       : INT64_MAX;
}

static void visit_times(run *r)
{
    for (bool on_grid = false; next_at_index(r, &on_grid) <= run_steps(r); r->next_at++) {
        const double now = run_time(r), t = r->plan->at[r->next_at], length = on_grid ? 0 : t - now;
        update_solutions(r);
        for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
            if (!o->failure &&
                orbit_survives(r, o, integrator_jump(o->side, now, o->y, length, r->between)))
                hand_out(r, o, true, t, r->between);
    }
}

static void leave_grid_point(run *r)
{
    if (run_steps(r) == r->next_sample) {
        take_samples(r, run_time(r));
        r->next_sample += r->plan->every;
    }
    visit_times(r);
}

static int64_t next_stop(const run *r, int64_t target)
{
    bool on_grid;
    const int64_t at = next_at_index(r, &on_grid);
    return observers_next_look(r, MINIMUM(target, MINIMUM(r->next_sample, at)));
}

static void advance(run *r, int64_t target)
{
    target = MINIMUM(target, r->plan->span.steps);
    while (run_steps(r) < target && run_is_alive(r)) {
        leave_grid_point(r);
        const char *fault = run_is_alive(r) ? watch_advance(r->watch, next_stop(r, target)) : "";
        for (size_t i = 0; fault && i < r->count; i++)
            orbit_survives(r, &r->orbits[i], fault);
        observers_look(r, (stride){r->plan->span.step, run_time(r), false});
    }
}

static void step_off_grid(run *r, double length)
{
    leave_grid_point(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        if (!o->failure)
            orbit_survives(r, o, integrator_jump(o->side, run_time(r), o->y, length, o->y));
    observers_look(r, (stride){length, r->plan->span.until, true});
}

static void finish(run *r)
{
    const span *grid = &r->plan->span;
    update_solutions(r);
    observers_conclude(r, (double)grid->steps * grid->step);
    const double beyond = grid->off_grid ? grid->until - run_time(r) : 0;
    for (size_t i = 0; i < r->count; i++)
        if (!r->orbits[i].failure)
            watch_conclude(r->watch, i, r->orbits[i].y, beyond);
    if (grid->off_grid)
        step_off_grid(r, beyond);
    else
        visit_times(r);
    take_samples(r, grid->until);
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

const driver even_driver = {begin, advance,     finish,      solution,
                            NULL,  steps_taken, evaluations, archive_steps};
