/* Tells whether a fixed step resolves the solution, by taking it again in halves. Each component is
 * judged against its own amplitude, so units do not matter. */
#ifndef GLINT_WATCH_RESOLUTION_H
#define GLINT_WATCH_RESOLUTION_H

#include "step/integrator.h"
#include "watch/subject.h"

/* Room and a spare integrator, which the orbits of a bundle share. */
typedef struct examiner examiner;

examiner *examiner_new(scope *s, const method *m, solver_choice solvers, size_t dim);

/* The least amplitude that a component is credited with. In a large system, where components are
 * alike and many are nearly at rest, it is a share of the largest; in a small one it is 0. */
double least_amplitude(const subject *o);

/* Examines the last one or two steps, and warns if their error is large and lasts for some of the
 * steps to come, of which there are `remaining`. Returns about how large it is. */
double examine_steps(examiner *e, subject *o, int steps, int64_t remaining);

/* The same for a single step from (t, y). */
void examine_step_from(examiner *e, subject *o, double t, const double *y, double step);

/* Warns if the state has a fast component, which the equations damp and the method does not. */
void examine_damping(examiner *e, subject *o);

#endif
