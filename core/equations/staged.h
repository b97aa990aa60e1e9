/* Writes f and its halves for long equations. Each copies its arguments to an array, runs the
 * parts of a computation on that, and copies the results out. f is the force and then the velocity.
 * Lanes use the compiler's vector types, so they do not depend on its vectoriser. */
#ifndef GLINT_EQUATIONS_STAGED_H
#define GLINT_EQUATIONS_STAGED_H

#include "equations/parts.h"

/* Defines NAME, where that is rhs, and force and velocity if the structure has them; and with
 * `lanes`, NAME_lanes for the source's one instruction set. Without, it is not optimised. */
void write_staged(source *c, bool lanes);

/* Defines the type `vector` for the source's last instruction set, and the functions on it. */
void write_vector_functions(source *c);

/* Defines a glint_invariant's function. */
void write_staged_value(source *c, const char *name, expression value, bool optimized);

/* Writes the parts of a computation, and a function of `self`, `t` and `y` as far as their copying
 * into `w`. */
void open_staged_function(source *c, const char *heading, const computation *job, bool optimized);

#endif
