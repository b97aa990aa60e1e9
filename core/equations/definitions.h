/* The definitions that a file offers to expressions on the command line. */
#ifndef GLINT_EQUATIONS_DEFINITIONS_H
#define GLINT_EQUATIONS_DEFINITIONS_H

#include "equations/equations.h"
#include "equations/names.h"

/* Derived parameters are among them. Sums and the elements of arrays are written out, as far as
 * that is cheap. */
void keep_definitions(scope *s, const cJSON *root, name_table *names, const lowering *w,
                      equations *e);

/* The text of glint_problem.definitions. It comes from the graph, so it needs none of the file's
 * notation, and the C compiler has only a string to read. */
const char *definitions_text(scope *s, const equations *e);

#endif
