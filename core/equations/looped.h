/* Writes the functions of equations that stay loops. Lanes use the compiler's vector types. */
#ifndef GLINT_EQUATIONS_LOOPED_H
#define GLINT_EQUATIONS_LOOPED_H

#include "equations/array_pairs.h"
#include "equations/source.h"

/* Defines NAME, and for the source's one instruction set NAME_SET and NAME_SET_lanes, where NAME is
 * rhs, and force and velocity if there are pairs. Defines `pair` for those. */
void write_looped(source *c, const array_pairs *found);

/* Defines a glint_invariant's function. */
void write_looped_value(source *c, const char *name, expression value);

/* Each defines the table's function of that name. */
void write_looped_initial(source *c);
void write_looped_names(source *c);

#endif
