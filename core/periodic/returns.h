/* When an orbit comes back: to a plane, or to where it began. */
#ifndef GLINT_PERIODIC_RETURNS_H
#define GLINT_PERIODIC_RETURNS_H

#include "periodic/forcing.h"
#include "periodic/shooting.h"

/* Whether two states are one, as far as the integration can tell. */
bool states_coincide(const shooting *sh, const double *a, const double *b);

/* The time near `guess` at which the orbit from `start`, or else the loop itself, meets the plane
 * through `mark` that lies across the flow there. Leaves that point in y. NaN if there is none
 * within half a period. */
double time_to_plane(const shooting *sh, const double *start, const double *mark, double guess,
                     double *y);

/* The time from the loop's first node to that plane, wherever the loop meets it; or NaN. */
double time_beside(const shooting *sh, const double *mark);

/* How often the loop goes round its orbit. `force` is NULL if the problem is autonomous. */
int count_laps(const shooting *sh, forcing *force);

#endif
