/* Makes a Hamiltonian model of a file that has a Lagrangian. */
#ifndef GLINT_EQUATIONS_MECHANICS_H
#define GLINT_EQUATIONS_MECHANICS_H

#include "equations/equations.h"
#include "equations/names.h"

/* Comes last, and takes the velocities out of all that was read before. */
void read_lagrangian(scope *s, const cJSON *root, name_table *names, equations *e);

#endif
