/* The energy errors of a method on perturbed Hénon-Heiles orbits, at a step so small that they are
 * all rounding. */
#ifndef GLINT_TESTS_BROUWER_H
#define GLINT_TESTS_BROUWER_H

#include "base/scope.h"

typedef struct walk {
    double mean, spread, standard_errors; /* at the end */
    double exponent;                      /* of the spread's growth, over the last factor of 64 */
} walk;

walk follow_rounding(scope *s, const char *name, double step, size_t orbits, int64_t steps);

#endif
