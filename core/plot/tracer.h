/* Follows an orbit closely enough to draw it as a smooth line: through every step and row, and by
 * side steps within long steps. It gives up on an orbit that is too long for that. */
#ifndef GLINT_PLOT_TRACER_H
#define GLINT_PLOT_TRACER_H

#include "plot/axes.h"

typedef struct tracer tracer;

tracer *tracer_new(const run *r, axes *a);

bool tracer_is_following(const tracer *t);

/* In the order of time, and while the run is still at the step that led there. */
void tracer_add(tracer *t, double time, const double *y);

curve tracer_curve(const tracer *t, size_t index);
void tracer_archive(archive *a, tracer *t);

#endif
