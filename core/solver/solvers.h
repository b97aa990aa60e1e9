/* Finds nonlinear solvers, built in or plugged in. */
#ifndef GLINT_SOLVER_SOLVERS_H
#define GLINT_SOLVER_SOLVERS_H

#include "base/search.h"
#include "problem/instance.h"

#include <glint/solver.h>

/* A solver, and another to move to when it fails, or NULL. */
typedef struct solver_choice {
    const glint_solver *first, *fallback;
    const glint_solver *in_lanes; /* `first` for a bundle of orbits, or NULL */
    const glint_solver *by_halves, *by_halves_in_lanes; /* those two for a problem with halves */
    const char *path;                                   /* of a plugin */
} solver_choice;

extern const file_kind solver_files;

/* By name or by path. */
solver_choice solver_choose(scope *s, const char *wanted);

/* The one to begin with on this instance, for blocks of at most so many stages. */
const glint_solver *solver_first(solver_choice choice, const instance *in, size_t stages);

/* One line on a built-in choice. */
const char *solver_describe(scope *s, const char *name);

#endif
