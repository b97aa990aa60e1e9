/* Completes a model that has been read, in loops or written out. */
#ifndef GLINT_EQUATIONS_FINISH_H
#define GLINT_EQUATIONS_FINISH_H

#include "equations/equations.h"
#include "equations/lower.h"

/* Whether the file is to be read again with no loops, since it is small or they cannot express it.
 * Refuses one that is too large for that. */
bool is_better_written_out(scope *s, lowering *w, equations *e);

/* Derives a Hamiltonian's equations. A model with no loops gets its `slopes` and `initial`. */
void finish_model(scope *s, const lowering *w, equations *e);

#endif
