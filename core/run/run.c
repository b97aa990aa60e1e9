#include "run/run.h"

#include "problem/bundle.h"
#include "problem/variational.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

static orbit orbit_new(const run *r, const instance *in, const double *initial)
{
    const run_plan *plan = r->plan;
    const bool is_whole_state = r->integrator->dim == r->dim;
    orbit o = {
        in, is_whole_state ? r->solution : scope_copy(r->scope, initial, r->dim, sizeof *initial),
        .trackers = NEW(r->scope, tracker, r->invariants)};
    for (size_t k = 0; k < r->invariants; k++)
        o.trackers[k].initial =
            in->problem->table.invariants[k].value(&in->self, plan->span.from, initial);
    if (plan->section || plan->at_count || plan->span.off_grid)
        o.side = integrator_beside(r->scope, plan->method, in, plan->solvers, initial);
    if (plan->section) {
        o.watch = section_watch_new(r->scope, plan->section, in, plan->span.from);
        section_watch_set(o.watch, plan->span.from, initial);
    }
    return o;
}

static const instance *instance_for_all(scope *s, const run_plan *plan, const entrant *entrants,
                                        size_t count, bool in_lanes)
{
    if (!in_lanes)
        return plan->lyapunov ? variational_new(s, entrants->instance, entrants->initial)
                              : entrants->instance;
    const instance *members[ORBIT_LANES] = {0};
    for (size_t i = 0; i < count; i++)
        members[i] = entrants[i].instance;
    return bundle_new(s, members, count);
}

run *run_new(scope *s, const run_plan *plan, const entrant *entrants, size_t count, bool in_lanes)
{
    run *r = NEW(s, run, 1);
    *r = (run){s,
               plan,
               entrants->instance->self.dim,
               entrants->instance->problem->invariant_names.count,
               count,
               .orbits = NEW(s, orbit, count)};
    const instance *whole = instance_for_all(s, plan, entrants, count, in_lanes);
    r->integrator = integrator_new(s, plan->method, whole, plan->solvers, true);
    r->between = NEW(s, double, r->dim);
    r->errors = NEW(s, double, r->invariants);
    if (plan->lyapunov) {
        r->solution = variational_initial(s, r->dim, entrants->initial);
        r->tangent = tangent_new(s, &plan->method->step, r->solution, r->dim);
    } else {
        r->solution = NEW(s, double, whole->self.dim);
        for (size_t k = 0; k < whole->self.dim; k++)
            r->solution[k] =
                entrants[MINIMUM(k % whole->lanes, count - 1)].initial[k / whole->lanes];
    }
    integrator_restart(r->integrator, plan->span.from, r->solution, plan->span.step);
    r->watch = watch_new(s, r->integrator, entrants, count, plan->span.steps);
    for (size_t i = 0; i < count; i++)
        r->orbits[i] = orbit_new(r, entrants[i].instance, entrants[i].initial);
    return r;
}

/* Returns whether the orbit is still going. */
static bool survives(run *r, orbit *o, const char *fault)
{
    if (fault && !o->failure) {
        o->failure = text_of(r->scope, "step %" PRId64 ", from t = %s: %s", run_steps(r) + 1,
                             format_double(span_time(&r->plan->span, run_steps(r))).text, fault);
        r->failures++;
    }
    return !o->failure;
}

static void update_solutions(run *r)
{
    if (r->solved_at == run_steps(r))
        return;
    r->solved_at = run_steps(r);
    const size_t lanes = r->integrator->main->instance->lanes;
    const char *fault = integrator_solution(r->integrator, r->solution);
    for (size_t i = 0; i < r->count; i++) {
        orbit *o = &r->orbits[i];
        double zero_if_finite = 0;
        for (size_t k = 0; k < r->dim; k++)
            zero_if_finite += 0 * (o->y[k] = r->solution[k * lanes + i]);
        survives(r, o, zero_if_finite == 0 ? fault : "the state is not finite");
    }
}

static void hand_out(run *r, orbit *o, bool event, double t, const double *y)
{
    const glint_invariant *invariants = o->instance->problem->table.invariants;
    for (size_t k = 0; k < r->invariants; k++)
        r->errors[k] = tracker_add(&o->trackers[k], t - r->plan->span.from,
                                   invariants[k].value(&o->instance->self, t, y));
    if (r->on_row)
        r->on_row(r->context, &(row){(size_t)(o - r->orbits), event, t, y, r->errors});
}

static void take_samples(run *r, double t)
{
    update_solutions(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        if (!o->failure)
            hand_out(r, o, false, t, o->y);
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
        const double now = span_time(&r->plan->span, run_steps(r)), t = r->plan->at[r->next_at];
        update_solutions(r);
        for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
            if (!o->failure &&
                survives(r, o,
                         integrator_jump(o->side, now, o->y, on_grid ? 0 : t - now, r->between)))
                hand_out(r, o, true, t, r->between);
    }
}

typedef struct orbit_of_run {
    run *run;
    orbit *orbit;
} orbit_of_run;

static void take_crossing(void *context, double t, const double *y)
{
    const orbit_of_run *at = context;
    at->orbit->crossings++;
    hand_out(at->run, at->orbit, true, t, y);
}

static void watch_sections(run *r, double length, double t)
{
    update_solutions(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++) {
        if (o->failure)
            continue;
        const crossing_sink sink = {take_crossing, &(orbit_of_run){r, o}};
        const watch_report report = section_watch_step(o->watch, o->side, length, t, o->y, sink);
        if (survives(r, o, report.fault) && report.doubt)
            subject_warn(&r->watch->subjects[o - r->orbits], DOUBT_SECTION, "%s", report.doubt);
    }
}

static void leave_grid_point(run *r)
{
    if (run_steps(r) == r->next_sample) {
        take_samples(r, span_time(&r->plan->span, run_steps(r)));
        r->next_sample += r->plan->every;
    }
    visit_times(r);
}

static int64_t next_stop(const run *r, int64_t target)
{
    bool on_grid;
    const int64_t n = run_steps(r), at = next_at_index(r, &on_grid);
    const int64_t stop = r->plan->section ? n + 1 : MINIMUM(target, MINIMUM(r->next_sample, at));
    return r->plan->lyapunov ? MINIMUM(stop, n - n % TANGENT_INTERVAL + TANGENT_INTERVAL) : stop;
}

static void reach_grid_point(run *r)
{
    const span *grid = &r->plan->span;
    if (r->plan->lyapunov && run_steps(r) % TANGENT_INTERVAL == 0)
        survives(r, r->orbits, tangent_tend(&r->tangent, r->integrator, r->solution));
    if (r->plan->section)
        watch_sections(r, grid->step, span_time(grid, run_steps(r)));
}

bool run_advance(run *r, int64_t target)
{
    while (run_steps(r) < target && r->failures < r->count) {
        leave_grid_point(r);
        const char *fault =
            r->failures < r->count ? watch_advance(r->watch, next_stop(r, target)) : "";
        for (size_t i = 0; fault && i < r->count; i++)
            survives(r, &r->orbits[i], fault);
        if (!fault)
            reach_grid_point(r);
    }
    return r->failures < r->count;
}

static void step_off_grid(run *r)
{
    const span *grid = &r->plan->span;
    const double now = span_time(grid, grid->steps);
    leave_grid_point(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        if (!o->failure)
            survives(r, o, integrator_jump(o->side, now, o->y, grid->until - now, o->y));
    if (r->plan->section)
        watch_sections(r, grid->until - now, grid->until);
}

bool run_finish(run *r)
{
    const span *grid = &r->plan->span;
    update_solutions(r);
    if (r->plan->lyapunov)
        r->lyapunov = tangent_growth(&r->tangent, r->solution, r->dim) /
                      fabs((double)grid->steps * grid->step);
    const double beyond = grid->off_grid ? grid->until - span_time(grid, grid->steps) : 0;
    for (size_t i = 0; i < r->count; i++)
        if (!r->orbits[i].failure)
            watch_conclude(r->watch, i, r->orbits[i].y, beyond);
    if (grid->off_grid)
        step_off_grid(r);
    else
        visit_times(r);
    take_samples(r, grid->until);
    return r->failures < r->count;
}

int64_t run_evaluations(const run *r)
{
    const int64_t together = integrator_evaluations(r->integrator);
    int64_t total = r->earlier_evaluations + together * (int64_t)r->count;
    for (size_t i = 0; i < r->count; i++)
        total += r->orbits[i].side ? integrator_evaluations(r->orbits[i].side) : 0;
    return total;
}

void run_archive(archive *a, run *r)
{
    orbit *o = r->orbits;
    int64_t counters[] = {run_evaluations(r), r->next_sample, r->tangent.halvings,
                          (int64_t)r->next_at, o->crossings};
    ARCHIVE(a, "run.counters", counters);
    archive_bytes(a, "run.trackers", o->trackers, r->invariants * sizeof *o->trackers);
    integrator_archive(a, r->integrator);
    if (r->plan->lyapunov)
        ARCHIVE(a, "tangent.peak", r->tangent.peak);
    watch_archive(a, r->watch);
    if (o->watch)
        section_watch_archive(a, o->watch);
    if (!a->restoring)
        return;
    bool sensible = counters[1] >= run_steps(r) && counters[3] >= 0 &&
                    counters[3] <= (int64_t)r->plan->at_count && r->tangent.peak > -DBL_MAX_EXP &&
                    r->tangent.peak < DBL_MAX_EXP;
    for (size_t i = 0; i < COUNT_OF(counters); i++)
        sensible &= counters[i] > INT64_MIN / 4 && counters[i] < INT64_MAX / 4;
    archive_require(a, sensible, "run.counters");
    r->next_sample = counters[1];
    r->tangent.halvings = counters[2];
    r->next_at = (size_t)counters[3];
    o->crossings = counters[4];
    if (o->watch) {
        update_solutions(r);
        section_watch_set(o->watch, span_time(&r->plan->span, run_steps(r)), o->y);
    }
    r->earlier_evaluations = counters[0] - run_evaluations(r);
}
