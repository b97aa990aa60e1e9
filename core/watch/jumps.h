/* Finds where f jumps as the state crosses a surface. A Jacobian says nothing of such a jump, so a
 * tangent vector misses its effect. */
#ifndef GLINT_WATCH_JUMPS_H
#define GLINT_WATCH_JUMPS_H

#include "watch/subject.h"

/* The straight line between two points of an orbit. */
typedef struct chord {
    const instance *instance;
    double t, length;
    const double *first, *last;
} chord;

/* The warning to give if that component of f jumps on the chord, or NULL. */
const char *describe_jump(scope *s, const chord *line, size_t component);

/* Warns if it jumps within the last two steps. Returns whether it jumps at a fixed time instead. */
bool examine_for_jump(subject *o, size_t component);

#endif
