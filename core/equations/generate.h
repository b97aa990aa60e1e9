/* Writes the C plugin for a set of equations. The file's names appear in it only as escaped
 * strings, and its length is proportional to that of the equations. */
#ifndef GLINT_EQUATIONS_GENERATE_H
#define GLINT_EQUATIONS_GENERATE_H

#include "equations/equations.h"

text generate_plugin(scope *s, const equations *e);

#endif
