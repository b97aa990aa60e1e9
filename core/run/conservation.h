/* Tells whether an invariant has changed by more than a small error in the state can explain. */
#ifndef GLINT_RUN_CONSERVATION_H
#define GLINT_RUN_CONSERVATION_H

#include "run/subject.h"

/* `initial` has each invariant's first value. */
void examine_invariants(subject *o, const double *initial, double t, const double *y);

#endif
