/* Decides from the values of g at the ends of steps, which cost nothing, where to search. */
#include "section/crossings.h"

#include <string.h>

/* NaN is what is not known yet. */
typedef struct trend {
    double length, rate; /* of the last step, and g's mean slope in it */
    double curvature;    /* g'', over the last two steps */
} trend;

static const trend NO_TREND = {NAN, NAN, NAN};

struct section_watch {
    crossing_finder finder;
    double from; /* the initial time */
    trend trend;
    int doubted, hopeless;
    bool long_steps;
};

section_watch *section_watch_new(scope *s, const section *surface, const instance *in, double from,
                                 bool long_steps)
{
    section_watch *w = NEW(s, section_watch, 1);
    *w = (section_watch){
        crossing_finder_new(s, surface, in), from, NO_TREND, false, false, long_steps};
    return w;
}

static void place(gauge *m, waypoint *p, double t, double offset, const double *y)
{
    *p = (waypoint){t, offset, gauge_at(m, t, y), p->y, p->slope};
    memcpy(p->y, y, m->dim * sizeof *y);
}

void section_watch_set(section_watch *w, double t, const double *y)
{
    place(&w->finder.gauge, &w->finder.start, t, 0, y);
}

/* Whether g keeps its sign, bends too little to reach zero, and bends much as it did before, which
 * it would not at a pole. Any NaN makes this false. */
static bool is_uneventful(double before, double after, trend old, trend now)
{
    const double square = now.length * now.length, bend = fabs(now.curvature) * square,
                 old_bend = fabs(old.curvature) * square,
                 jerk = fabs(now.curvature - old.curvature) * square,
                 clearance = before > 0 ? MINIMUM(before, after) : -MAXIMUM(before, after);
    return clearance > 2 * (bend + old_bend) &&
           2 * jerk <= fabs(after - before) + old_bend + 1e-9 * clearance;
}

watch_report section_watch_step(section_watch *w, integrator *side, double length, double t,
                                const double *y, crossing_sink sink)
{
    crossing_finder *f = &w->finder;
    place(&f->gauge, &f->end, t, length, y);
    const trend old = w->trend;
    const double rate = (f->end.g - f->start.g) / length;
    w->trend = (trend){length, rate, 2 * (rate - old.rate) / (length + old.length)};
    watch_report report = {NULL, NULL};
    if (w->long_steps || !is_uneventful(f->start.g, f->end.g, old, w->trend)) {
        const findings found = find_crossings(f, side, sink, f->start.t == w->from, !w->hopeless);
        report = (watch_report){found.report.fault, w->doubted ? NULL : found.report.doubt};
        w->doubted |= report.doubt != NULL;
        w->hopeless |= found.hopeless;
        if (found.intricate)
            w->trend = NO_TREND;
    }
    const waypoint spare = f->start;
    f->start = f->end;
    f->start.offset = 0;
    f->end = spare;
    return report;
}

void section_watch_archive(archive *a, section_watch *w)
{
    archive_optional(a, "section.trend", &w->trend, sizeof w->trend);
    archive_optional(a, "section.doubted", &w->doubted, sizeof w->doubted);
    archive_optional(a, "section.hopeless", &w->hopeless, sizeof w->hopeless);
}
