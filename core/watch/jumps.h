/* Finds where f jumps as the state crosses a surface. A Jacobian says nothing of such a jump, so a
 * tangent vector misses its effect. */
#ifndef GLINT_WATCH_JUMPS_H
#define GLINT_WATCH_JUMPS_H

#include "watch/subject.h"

/* Warns if that component of f jumps within the last two steps. */
void examine_for_jump(subject *o, size_t component);

#endif
