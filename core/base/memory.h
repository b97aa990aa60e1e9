/* How much more memory this process can fill before it is refused any, or killed. */
#ifndef GLINT_BASE_MEMORY_H
#define GLINT_BASE_MEMORY_H

#include "base/scope.h"

/* The bytes left by the tightest of the machine, the resource limits, and the control groups of
 * either version. /proc and /sys are looked for under `root`, which is "" outside tests. */
double memory_room(scope *s, const char *root);

/* Makes other threads that call this wait until the scope closes. One that measures the room and
 * then fills it within the scope knows that no other has counted on the same room. */
void memory_take_turn(scope *s);

#endif
