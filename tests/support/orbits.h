/* Small problems with known solutions, and short ways to integrate them. */
#ifndef GLINT_TESTS_ORBITS_H
#define GLINT_TESTS_ORBITS_H

#include "step/integrator.h"
#include "support/harness.h"

const instance *instance_of(scope *s, glint_problem table);
const instance *shipped_instance(scope *s, const char *name);

/* From JSON with ' for ". */
method_file method_from(scope *s, const char *json);

/* Fails if the integration does. */
integrator *integrate(scope *s, const method *m, const instance *in, const char *solver,
                      const double *y0, double step, int64_t steps);
double *solution_of(scope *s, integrator *it);

/* Halves the step from a large one, on Kepler's problem or on a forced oscillator, and returns the
 * last order that shows above the rounding errors. */
double observed_order(scope *s, const method *m, bool forced);

#endif
