/* The stroboscopic map: a section whose g is linear in t alone, with a period. Its times are known,
 * so nothing is searched for. */
#ifndef GLINT_SECTION_STROBE_H
#define GLINT_SECTION_STROBE_H

#include "section/gauge.h"

/* g is offset + rate * t. */
typedef struct strobe {
    double offset, rate, period;
    double from; /* the initial time, which sets the rounding of the later ones */
    bool counts; /* whether g goes the way that was asked for */
} strobe;

strobe strobe_new(scope *s, const section *surface, const instance *in, double from);

/* Hands over the flashes of a step. One that misses an end only by rounding is at that end. `work`
 * has room for a state. Returns NULL, or what went wrong. */
const char *strobe_step(const strobe *light, integrator *side, const waypoint *start,
                        const waypoint *end, double *work, crossing_sink sink);

#endif
