/* Hands out the crossings of the plan's section. */
#include "run/observers.h"
#include "run/rows.h"

static int64_t interval(const run_plan *plan)
{
    return plan->section != NULL;
}

static void begin(run *r)
{
    const run_plan *plan = r->plan;
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        o->watch = section_watch_new(r->scope, plan->section, o->instance, plan_opening(plan),
                                     plan->control.tolerance != 0);
}

static void place(run *r)
{
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        section_watch_set(o->watch, plan_opening(r->plan), o->opening);
}

typedef struct orbit_of_run {
    run *run;
    orbit *orbit;
} orbit_of_run;

static void take_crossing(void *context, double t, const double *y)
{
    const orbit_of_run *at = context;
    if (at->orbit->stop.by && comes_before(at->run, at->orbit->stop.t, t))
        return;
    at->run->driver->catch_up(at->run, t);
    at->orbit->crossings++;
    hand_out(at->run, at->orbit, true, t, y);
}

static void look(run *r, stride last)
{
    update_solutions(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++) {
        if (!orbit_is_going(o))
            continue;
        const crossing_sink sink = {take_crossing, &(orbit_of_run){r, o}};
        const watch_report report =
            section_watch_step(o->watch, run_side(r, o), last.length, last.t, o->y, sink);
        if (orbit_survives(r, o, report.fault) && report.doubt)
            subject_warn(o->subject, DOUBT_SECTION, "%s", report.doubt);
    }
}

static void archive_watch(archive *a, run *r)
{
    section_watch_archive(a, "section", r->orbits->watch);
    if (!a->restoring)
        return;
    update_solutions(r);
    section_watch_set(r->orbits->watch, run_time(r), r->orbits->y);
}

const observer section_observer = {interval, look, begin, NULL, archive_watch, place, true};
