/* A file's definitions, as the text of glint_problem.definitions. It comes from the graph, so it
 * needs none of the file's notation, and the C compiler has only a string to read. */
#ifndef GLINT_EQUATIONS_DEFINITIONS_H
#define GLINT_EQUATIONS_DEFINITIONS_H

#include "equations/equations.h"

const char *definitions_text(scope *s, const equations *e);

#endif
