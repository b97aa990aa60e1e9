/* Ways to divide plain equations into momenta and positions. Each lists dim / 2 pairs, by their
 * places in the state, or returns false. */
#ifndef GLINT_EQUATIONS_PAIRING_H
#define GLINT_EQUATIONS_PAIRING_H

#include "equations/equations.h"

/* For each slope, the component of which it is a multiple, by a factor that only the parameters
 * can change; or dim if it is no such thing. */
size_t *proportional_slopes(scope *s, const equations *e);

/* So that the slope of each position is a multiple of its momentum. */
bool pair_by_mass(scope *s, const equations *e, size_t *momenta, size_t *positions);

/* So that no slope involves its own half of the state, and no velocity involves t. */
bool pair_by_separation(scope *s, const equations *e, size_t *momenta, size_t *positions);

#endif
