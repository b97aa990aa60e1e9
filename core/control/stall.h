/* Tells when a clock has slowed for good, as exp(-t) does. The time gained in each doubling of the
 * steps is taken for a geometric series, and summed up to more steps than anyone could wait for. */
#ifndef GLINT_CONTROL_STALL_H
#define GLINT_CONTROL_STALL_H

#include <stdbool.h>
#include <stdint.h>

typedef struct progress {
    double elapsed[64]; /* after 2^k steps */
} progress;

/* Call after each step. Returns whether the time `remaining` is out of reach. */
bool has_stalled(progress *p, int64_t steps, double elapsed, double remaining);

#endif
