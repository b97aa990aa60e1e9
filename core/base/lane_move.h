/* Takes an orbit from one lane to another, in the same bundle or in one that has taken as many
 * steps. Whatever keeps numbers for each lane has a function that copies them. */
#ifndef GLINT_BASE_LANE_MOVE_H
#define GLINT_BASE_LANE_MOVE_H

#include "base/simd.h"

typedef struct lane_move {
    size_t to, from;
} lane_move;

/* In arrays of `count` numbers, in which the lane varies fastest. */
static inline void copy_lane(lane_move move, double *to, const double *from, size_t count)
{
    for (size_t k = 0; k < count; k += ORBIT_LANES)
        to[k + move.to] = from[k + move.from];
}

#endif
