/* Finds every crossing within one step. Where the interpolated g is not plainly simple, a side step
 * splits the interval. That separates close crossings, and closes in on a jump, a pole or the edge
 * of g's domain, so that the crossings beside them are found too. */
#ifndef GLINT_SECTION_CROSSINGS_H
#define GLINT_SECTION_CROSSINGS_H

#include "section/gauge.h"

enum { DEEPEST_SPLIT = 30 };

typedef struct crossing_finder {
    const section *section;
    gauge gauge;
    waypoint start, end; /* of the step; the caller gives all but their slopes */
    double turns;        /* of a period in that step, which the caller gives too */
    waypoint crossing, middles[DEEPEST_SPLIT];
} crossing_finder;

typedef struct findings {
    watch_report report;
    bool intricate; /* the ends of the step alone might not have shown its crossings */
    bool hopeless;  /* splitting did not make g simple */
} findings;

crossing_finder crossing_finder_new(scope *s, const section *surface, const instance *in);

/* `is_first` says that the step starts at the initial point, which is never a crossing. */
findings find_crossings(crossing_finder *f, integrator *side, crossing_sink sink, bool is_first,
                        bool may_split);

#endif
