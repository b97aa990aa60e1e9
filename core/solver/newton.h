/* Simplified Newton iteration to round-off, which keeps its Jacobian while that pays. */
#ifndef GLINT_SOLVER_NEWTON_H
#define GLINT_SOLVER_NEWTON_H

#include <glint/solver.h>

extern const glint_solver newton_solver;

#endif
