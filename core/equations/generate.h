/* Writes the C plugin for a set of equations. The file's names appear in it only as escaped
 * strings, and its length is proportional to that of the equations. */
#ifndef GLINT_EQUATIONS_GENERATE_H
#define GLINT_EQUATIONS_GENERATE_H

#include "equations/equations.h"

/* A plugin runs on any processor. One for this run has kernels only for the instruction set that is
 * in use, and none for tangent vectors unless the run has them, and so compiles sooner. */
typedef enum plugin_reach { FOR_THIS_RUN, FOR_RUN_WITH_TANGENTS, FOR_ANY_PROCESSOR } plugin_reach;

text generate_plugin(scope *s, const equations *e, plugin_reach reach);

#endif
