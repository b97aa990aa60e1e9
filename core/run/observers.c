#include "run/observers.h"

#include "run/rows.h"

/* Those that change the integrator's values come before those that read the solution. */
static const observer *const OBSERVERS[] = {&tangent_observer, &megno_observer,   &shear_observer,
                                            &stop_seeker,      &section_observer, &stop_keeper,
                                            &step_observer};
enum { OBSERVER_COUNT = sizeof OBSERVERS / sizeof(const observer *) };

void observers_begin(run *r)
{
    r->observers = NEW(r->scope, const observer *, OBSERVER_COUNT);
    for (size_t i = 0; i < OBSERVER_COUNT; i++)
        if (OBSERVERS[i]->interval(r->plan))
            r->observers[r->observer_count++] = OBSERVERS[i];
    for (size_t i = 0; i < r->observer_count; i++)
        if (r->observers[i]->begin)
            r->observers[i]->begin(r);
}

void end_transient(run *r, const double *y, double t)
{
    const double length = plan_opening(r->plan) - t;
    update_solutions(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++) {
        const double *from = y ? y : o->y;
        o->opening =
            plan_has_events(r->plan) ? scope_copy(r->scope, from, r->dim, sizeof *from) : NULL;
        if (o->opening && length != 0 && orbit_is_going(o))
            orbit_survives(r, o, integrator_jump(run_side(r, o), t, from, length, o->opening));
    }
    r->in_transient = false;
    r->opened_at = run_time(r);
    for (size_t i = 0; i < r->observer_count; i++)
        if (r->observers[i]->open)
            r->observers[i]->open(r);
}

static int64_t present_interval(const run *r, const observer *one)
{
    return one->waits && r->in_transient ? 0 : one->interval(r->plan);
}

int64_t observers_next_look(const run *r, int64_t limit)
{
    const int64_t n = run_steps(r);
    for (size_t i = 0; i < r->observer_count; i++) {
        const int64_t interval = present_interval(r, r->observers[i]);
        if (interval)
            limit = MINIMUM(limit, interval == 1 ? n + 1 : n - n % interval + interval);
    }
    return limit;
}

void observers_look(run *r, stride last)
{
    for (size_t i = 0; i < r->observer_count && run_is_going(r); i++) {
        const int64_t interval = present_interval(r, r->observers[i]);
        if (r->observers[i]->waits && last.length == 0)
            continue;
        if (interval == 1 || (interval && run_steps(r) % interval == 0))
            r->observers[i]->look(r, last);
    }
}

void observers_conclude(run *r, double elapsed)
{
    for (size_t i = 0; i < r->observer_count; i++)
        if (r->observers[i]->conclude)
            r->observers[i]->conclude(r, elapsed);
}

void observers_archive(archive *a, run *r)
{
    for (size_t i = 0; i < r->observer_count; i++)
        if (r->observers[i]->archive)
            r->observers[i]->archive(a, r);
}
