/* Whether f depends on t, and with what period. Both come from its values at states near y. */
#ifndef GLINT_PERIODIC_FORCING_H
#define GLINT_PERIODIC_FORCING_H

#include "problem/instance.h"

typedef struct forcing forcing;

/* NULL if f is the same at all times from `from` to `from + length`. */
forcing *forcing_find(scope *s, const instance *in, const double *y, double from, double length);

/* Whether f repeats after this time, to rounding. */
bool forcing_repeats(forcing *f, double period);

/* The guess if f repeats after it, or else such a time within a tenth of it, or else NaN. */
double forcing_period(forcing *f, double guess);

#endif
