/* Finds momenta and positions in a set of equations, as glint_problem.force describes them. What
 * is found holds for all values of the parameters. */
#ifndef GLINT_EQUATIONS_STRUCTURE_H
#define GLINT_EQUATIONS_STRUCTURE_H

#include "equations/equations.h"

typedef struct structure {
    size_t pairs;                /* 0 if none was found */
    size_t *momenta, *positions; /* where each stands in the state */
    expression *forces;
    expression *velocities;     /* in which note k is the variable first_spare_variable + k */
    expression *inverse_masses; /* NULL unless each velocity is such a multiple of its momentum */
    expression *notes;
    size_t note_count;
    bool coupled;
} structure;

structure structure_find(scope *s, const equations *e);

#endif
