#include "run/observers.h"

#include "run/rows.h"

/* Those that change the integrator's values come before those that read the solution. */
static const observer *const OBSERVERS[] = {&tangent_observer, &section_observer, NULL};

void observers_begin(run *r)
{
    for (size_t i = 0; OBSERVERS[i]; i++)
        if (OBSERVERS[i]->begin && OBSERVERS[i]->interval(r->plan))
            OBSERVERS[i]->begin(r);
}

int64_t observers_next_look(const run *r, int64_t limit)
{
    const int64_t n = run_steps(r);
    for (size_t i = 0; OBSERVERS[i]; i++) {
        const int64_t interval = OBSERVERS[i]->interval(r->plan);
        if (interval)
            limit = MINIMUM(limit, interval == 1 ? n + 1 : n - n % interval + interval);
    }
    return limit;
}

void observers_look(run *r, stride last)
{
    for (size_t i = 0; OBSERVERS[i] && run_is_alive(r); i++) {
        const int64_t interval = OBSERVERS[i]->interval(r->plan);
        if (interval == 1 || (interval && run_steps(r) % interval == 0))
            OBSERVERS[i]->look(r, last);
    }
}

void observers_conclude(run *r, double elapsed)
{
    for (size_t i = 0; OBSERVERS[i]; i++)
        if (OBSERVERS[i]->conclude && OBSERVERS[i]->interval(r->plan))
            OBSERVERS[i]->conclude(r, elapsed);
}

void observers_archive(archive *a, run *r)
{
    for (size_t i = 0; OBSERVERS[i]; i++)
        if (OBSERVERS[i]->archive && OBSERVERS[i]->interval(r->plan))
            OBSERVERS[i]->archive(a, r);
}
