/* Poincaré sections: the points of an orbit at which g(y, t) passes through zero, or through any
 * multiple of a period. */
#ifndef GLINT_SECTION_SECTION_H
#define GLINT_SECTION_SECTION_H

#include "problem/observable.h"
#include "step/integrator.h"

typedef struct section {
    observable g;
    bool up, down;            /* the crossings that count: g rises, or falls, as t increases */
    const observable *period; /* of the parameters; or NULL */
    const observable *rate;   /* dg/dt, if there is a period and g is linear in t alone; or NULL */
} section;

/* "left = right", and perhaps "mod period". Crossings count in both directions. */
section section_parse(scope *s, const char *source, const instance *in, strings added);

/* Its size for this instance: 0 if there is none, and NaN if it is zero or not finite. */
double section_period(scope *s, const section *surface, const instance *in);

/* Marks the components that g names, itself or through definitions. */
bool *section_involves(scope *s, const section *surface, size_t dim);

/* Follows one orbit. */
typedef struct section_watch section_watch;

/* With `long_steps` it searches every step, since the values at their ends show no trend. */
section_watch *section_watch_new(scope *s, const section *surface, const instance *in, double from,
                                 bool long_steps);

/* Places the watch at a point of the orbit. */
void section_watch_set(section_watch *w, double t, const double *y);

/* g at the watch's point. */
double section_watch_value(const section_watch *w);

typedef struct crossing_sink {
    void (*take)(void *context, double t, const double *y);
    void *context;
} crossing_sink;

typedef struct watch_report {
    const char *fault; /* why a side step failed, or NULL */
    const char *doubt; /* why crossings may be missing, at most once for an orbit, or NULL */
} watch_report;

/* Moves the watch on by one step, of the given length, to (t, y), and hands over that step's
 * crossings in order. A point on the section belongs to the step that ends there. */
watch_report section_watch_step(section_watch *w, integrator *side, double length, double t,
                                const double *y, crossing_sink sink);

/* After restoring, section_watch_set must give the watch its point again. */
void section_watch_archive(archive *a, const char *name, section_watch *w);

#endif
