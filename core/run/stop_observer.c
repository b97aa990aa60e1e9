/* Ends each orbit at the first of the plan's stops that it meets. One observer finds the place, and
 * another retires the orbit there, once the rest have seen the step. */
#include "run/observers.h"
#include "run/rows.h"

static int64_t interval(const run_plan *plan)
{
    return plan->stop_count > 0;
}

static void begin(run *r)
{
    const run_plan *plan = r->plan;
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++) {
        o->barriers = NEW(r->scope, barrier_watch, plan->stop_count);
        for (size_t k = 0; k < plan->stop_count; k++)
            o->barriers[k] = barrier_watch_new(r->scope, &plan->stops[k], o->instance,
                                               plan_opening(plan), plan->control.tolerance != 0);
    }
}

static void note_if_first(const run *r, orbit *o, size_t k)
{
    const barrier_watch *w = &o->barriers[k];
    if (w->met && (!o->stop.by || comes_before(r, w->t, o->stop.t)))
        o->stop = (ending){(int64_t)k + 1, run_steps(r), w->t};
}

static void place(run *r)
{
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        for (size_t k = 0; k < r->plan->stop_count && orbit_is_going(o); k++) {
            barrier_watch_set(&o->barriers[k], plan_opening(r->plan), o->opening);
            note_if_first(r, o, k);
        }
}

static void seek(run *r, stride last)
{
    update_solutions(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        for (size_t k = 0; k < r->plan->stop_count && orbit_is_going(o); k++) {
            const watch_report report =
                barrier_watch_step(&o->barriers[k], run_side(r, o), last.length, last.t, o->y);
            if (orbit_survives(r, o, report.fault) && report.doubt)
                subject_warn(o->subject, DOUBT_SECTION, "--stop %s: %s", r->plan->stops[k].source,
                             report.doubt);
            note_if_first(r, o, k);
        }
}

/* In a bundle its lane steps on, and nothing that happens there concerns it. */
static void retire(run *r, orbit *o)
{
    o->y = o->barriers[o->stop.by - 1].y;
    if (r->lanes > 1)
        o->subject->told = UINT64_MAX;
    o->retired = true;
    r->retired++;
}

static void retire_stopped(run *r)
{
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        if (o->stop.by && orbit_is_going(o)) {
            r->driver->catch_up(r, o->stop.t);
            r->driver->last_look(r, o);
            if (!o->failure)
                retire(r, o);
        }
}

static void retire_after_step(run *r, stride last)
{
    (void)last;
    retire_stopped(r);
}

static void archive_stops(archive *a, run *r)
{
    orbit *o = r->orbits;
    ARCHIVE(a, "stop.ending", o->stop);
    archive_require(a, o->stop.by >= o->retired && o->stop.by <= (int64_t)r->plan->stop_count,
                    "stop.ending");
    if (a->restoring)
        update_solutions(r);
    for (size_t k = 0; k < r->plan->stop_count; k++) {
        section_watch_archive(a, text_of(a->scope, "stop%zu", k + 1), o->barriers[k].watch);
        if (a->restoring && !o->stop.by && !r->in_transient)
            barrier_watch_set(&o->barriers[k], run_time(r), o->y);
    }
    if (o->stop.by)
        archive_bytes(a, "stop.state", o->barriers[o->stop.by - 1].y, r->dim * sizeof *o->y);
    if (o->stop.by && !o->retired)
        retire(r, o);
}

const observer stop_seeker = {interval, seek, begin, NULL, archive_stops, place, true},
               stop_keeper = {interval, retire_after_step, .open = retire_stopped, .waits = true};
