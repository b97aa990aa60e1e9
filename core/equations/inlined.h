/* Writes f and its halves for short equations: each is one function, which the compiler inlines in
 * a loop over lanes. */
#ifndef GLINT_EQUATIONS_INLINED_H
#define GLINT_EQUATIONS_INLINED_H

#include "equations/source.h"

/* Defines NAME, and for each instruction set NAME_SET and NAME_SET_lanes, where NAME is the
 * source's `rhs`, and force and velocity if the structure has them. */
void write_inlined(source *c);

#endif
