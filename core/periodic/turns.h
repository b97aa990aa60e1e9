/* Angles, which may gain whole turns on a periodic orbit. An angle is a component on which f
 * depends, with the period 2 pi. */
#ifndef GLINT_PERIODIC_TURNS_H
#define GLINT_PERIODIC_TURNS_H

#include "periodic/mover.h"

/* For each component, 0, or the multiple of 2 pi nearest to what an angle gains along a leg, whose
 * `end` is not used. NULL if all are 0, or the leg fails. */
const double *turns_gained(scope *s, mover *m, leg l);

#endif
