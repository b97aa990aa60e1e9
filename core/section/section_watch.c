/* Decides from the values of g at the ends of steps, which cost nothing, where to search. */
#include "section/crossings.h"
#include "section/strobe.h"

#include <string.h>

/* NaN is what is not known yet. */
typedef struct trend {
    double length, rate; /* of the last step, and g's mean slope in it */
    double curvature;    /* g'', over the last two steps */
} trend;

static const trend NO_TREND = {NAN, NAN, NAN};

struct section_watch {
    crossing_finder finder;
    double from;  /* the initial time */
    double turns; /* of the period, at the watch's point */
    trend trend;
    int doubted, hopeless;
    bool long_steps;
    strobe strobe; /* if the section has a rate */
};

section_watch *section_watch_new(scope *s, const section *surface, const instance *in, double from,
                                 bool long_steps)
{
    section_watch *w = NEW(s, section_watch, 1);
    *w = (section_watch){
        crossing_finder_new(s, surface, in), from, 0, NO_TREND, false, false, long_steps};
    if (surface->rate)
        w->strobe = strobe_new(s, surface, in, from);
    return w;
}

static void place(section_watch *w, waypoint *p, double t, double offset, const double *y)
{
    gauge *m = &w->finder.gauge;
    *p = (waypoint){t, offset, w->finder.section->rate ? 0 : gauge_at(m, t, y), p->y, p->slope};
    memcpy(p->y, y, m->dim * sizeof *y);
}

void section_watch_set(section_watch *w, double t, const double *y)
{
    place(w, &w->finder.start, t, 0, y);
    w->turns = w->finder.gauge.turns;
}

double section_watch_value(const section_watch *w)
{
    return w->finder.start.g;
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

/* The gauge has just read the end. */
static watch_report search_if_eventful(section_watch *w, integrator *side, crossing_sink sink)
{
    crossing_finder *f = &w->finder;
    const trend old = w->trend;
    const double length = f->end.offset, rate = (f->end.g - f->start.g) / length;
    w->trend = (trend){length, rate, 2 * (rate - old.rate) / (length + old.length)};
    f->turns = fabs(f->gauge.turns - w->turns);
    f->turns = f->turns <= MOST_TURNS ? f->turns : 0.5;
    w->turns = f->gauge.turns;
    if (!w->long_steps && f->turns < 0.25 && is_uneventful(f->start.g, f->end.g, old, w->trend))
        return (watch_report){NULL, NULL};
    const findings found = find_crossings(f, side, sink, f->start.t == w->from, !w->hopeless);
    const watch_report report = {found.report.fault, w->doubted ? NULL : found.report.doubt};
    w->doubted |= report.doubt != NULL;
    w->hopeless |= found.hopeless;
    if (found.intricate)
        w->trend = NO_TREND;
    return report;
}

watch_report section_watch_step(section_watch *w, integrator *side, double length, double t,
                                const double *y, crossing_sink sink)
{
    crossing_finder *f = &w->finder;
    if (isnan(f->gauge.period))
        return (watch_report){"the period after 'mod' is zero or not finite"};
    place(w, &f->end, t, length, y);
    const watch_report report =
        f->section->rate
            ? (watch_report){strobe_step(&w->strobe, side, &f->start, &f->end, f->crossing.y, sink)}
            : search_if_eventful(w, side, sink);
    const waypoint spare = f->start;
    f->start = f->end;
    f->start.offset = 0;
    f->end = spare;
    return report;
}

void section_watch_archive(archive *a, const char *name, section_watch *w)
{
    archive_optional(a, text_of(a->scope, "%s.trend", name), &w->trend, sizeof w->trend);
    archive_optional(a, text_of(a->scope, "%s.doubted", name), &w->doubted, sizeof w->doubted);
    archive_optional(a, text_of(a->scope, "%s.hopeless", name), &w->hopeless, sizeof w->hopeless);
}
