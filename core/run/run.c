#include "run/run.h"

#include "problem/bundle.h"
#include "problem/variational.h"
#include "run/observers.h"
#include "run/rows.h"

static orbit orbit_new(const run *r, const instance *whole, const entrant *one, size_t number)
{
    const instance *in = one->instance;
    const orbit o = {number, in,
                     whole->self.dim == r->dim
                         ? r->solution
                         : scope_copy(r->scope, one->initial, r->dim, sizeof *one->initial),
                     .trackers = NEW(r->scope, tracker, r->invariants)};
    for (size_t k = 0; k < r->invariants; k++)
        o.trackers[k].initial =
            in->problem->table.invariants[k].value(&in->self, r->plan->span.from, one->initial);
    return o;
}

static const instance *bundle_of(const run *r, const entrant *entrants)
{
    const instance *members[MOST_ORBIT_LANES] = {0};
    for (size_t i = 0; i < r->count; i++)
        members[i] = entrants[i].instance;
    return bundle_new(r->scope, members, r->count, r->lanes);
}

static const instance *instance_for_all(const run *r, const entrant *entrants)
{
    const instance *orbits = r->lanes > 1 ? bundle_of(r, entrants) : entrants->instance;
    const size_t vectors = chaos_vectors(&r->plan->chaos);
    return vectors ? variational_new(r->scope, orbits, r->solution, vectors) : orbits;
}

static double *initial_of_all(const run *r, const entrant *entrants)
{
    double *y = NEW(r->scope, double, run_width(r));
    for (size_t k = 0; k < r->dim * r->lanes; k++)
        y[k] = entrants[MINIMUM(k % r->lanes, r->count - 1)].initial[k / r->lanes];
    return y;
}

run *run_new(scope *s, const run_plan *plan, const entrant *entrants, size_t count, size_t lanes)
{
    run *r = NEW(s, run, 1);
    *r = (run){s,
               plan,
               entrants->instance->self.dim,
               entrants->instance->problem->invariant_names.count,
               count,
               lanes,
               .orbits = NEW(s, orbit, count),
               .driver = plan_is_uneven(plan) ? &uneven_driver : &even_driver};
    r->solution = initial_of_all(r, entrants);
    const instance *whole = instance_for_all(r, entrants);
    r->between = NEW(s, double, r->dim);
    r->errors = NEW(s, double, r->invariants);
    for (size_t i = 0; i < count; i++)
        r->orbits[i] = orbit_new(r, whole, &entrants[i], i);
    observers_begin(r);
    r->driver->begin(r, whole, entrants);
    r->in_transient = true;
    if (plan->transient == 0)
        end_transient(r, NULL, plan->span.from);
    return r;
}

headway run_headway(const run *r)
{
    headway so_far = r->driver->headway(r);
    so_far.arrived |= r->retired && !run_is_going(r);
    return so_far;
}

bool run_advance(run *r, int64_t target)
{
    r->driver->advance(r, target);
    return run_is_alive(r);
}

bool run_finish(run *r)
{
    r->driver->finish(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        if (!o->failure)
            hand_out(r, o, false, orbit_end(r, o), o->y);
    return run_is_alive(r);
}

int64_t run_evaluations(const run *r)
{
    int64_t total = r->earlier_evaluations + r->driver->evaluations(r) * (int64_t)r->count;
    for (const orbit *o = r->orbits; o < r->orbits + r->count; o++)
        total += run_side(r, o) ? integrator_evaluations(run_side(r, o)) : 0;
    return total;
}

void run_archive(archive *a, run *r)
{
    orbit *o = r->orbits;
    int64_t counters[] = {run_evaluations(r), r->next_sample,
                          r->tangent ? *r->tangent->halvings : 0, (int64_t)r->next_at,
                          o->crossings};
    ARCHIVE(a, "run.counters", counters);
    bool sensible = counters[3] >= 0 && counters[3] <= (int64_t)r->plan->at_count;
    for (size_t i = 0; i < COUNT_OF(counters); i++)
        sensible &= counters[i] > INT64_MIN / 4 && counters[i] < INT64_MAX / 4;
    archive_require(a, sensible, "run.counters");
    r->next_sample = counters[1];
    if (r->tangent)
        *r->tangent->halvings = counters[2];
    r->next_at = (size_t)counters[3];
    o->crossings = counters[4];
    archive_bytes(a, "run.trackers", o->trackers, r->invariants * sizeof *o->trackers);
    if (r->plan->transient != 0) {
        double opened_at = r->in_transient ? (double)NAN : r->opened_at;
        ARCHIVE(a, "run.opened_at", opened_at);
        r->in_transient = isnan(opened_at);
        r->opened_at = opened_at;
    }
    r->driver->archive(a, r);
    observers_archive(a, r);
    r->earlier_evaluations += counters[0] - run_evaluations(r);
}
