/* Fixed-point iteration to round-off. */
#ifndef GLINT_SOLVER_FIXED_POINT_H
#define GLINT_SOLVER_FIXED_POINT_H

#include "base/simd.h"

#include <glint/solver.h>

extern KERNEL_DECLARE(const glint_solver, fixed_point_solver);

/* The same, but it uses the Jacobian where that saves sweeps: see shortcut.h. */
extern KERNEL_DECLARE(const glint_solver, shortcut_solver);

/* For a bundle of ORBIT_LANES orbits. Each lane converges on its own, whatever the others do, and
 * one that fails gets NaN. */
extern KERNEL_DECLARE(const glint_solver, bundle_solver);

/* The first and the last of those, for a problem with halves. */
extern KERNEL_DECLARE(const glint_solver, halves_solver);
extern KERNEL_DECLARE(const glint_solver, bundle_halves_solver);

#endif
