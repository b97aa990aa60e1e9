/* Tells whether an invariant has changed by more than a small error in the state can explain. */
#ifndef GLINT_WATCH_CONSERVATION_H
#define GLINT_WATCH_CONSERVATION_H

#include "watch/subject.h"

/* `initial` has each invariant's first value. */
void examine_invariants(subject *o, const double *initial, double t, const double *y);

#endif
