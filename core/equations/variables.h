/* The state and the parameters that a file declares, and the table of all its names. */
#ifndef GLINT_EQUATIONS_VARIABLES_H
#define GLINT_EQUATIONS_VARIABLES_H

#include "equations/equations.h"
#include "equations/names.h"

/* Fills in the model's graph, loops, state and parameters, and makes `w` ready to lower its
 * formulas. Each of `settings` is NAME=VALUE, and counts if that parameter is a size. */
name_table *read_variables(scope *s, const cJSON *root, strings settings, lowering *w,
                           equations *e);

#endif
