#ifndef GLINT_PROBLEM_STIFFNESS_H
#define GLINT_PROBLEM_STIFFNESS_H

#include "problem/instance.h"

enum { STIFFNESS_ROWS = 3, STIFFNESS_EVALUATIONS = 7 };

/* Roughly the largest size of an eigenvalue of the Jacobian, by power iteration on differences; 0
 * where f fails. `work` has STIFFNESS_ROWS rows. */
double estimate_stiffness(const instance *in, double t, const double *y, double *work);

#endif
