/* Even values, given as NAME=FROM:TO:COUNT. */
#ifndef GLINT_READ_SWEEP_H
#define GLINT_READ_SWEEP_H

#include "algebra/real.h"
#include "base/text.h"

typedef struct sweep {
    const char *name;
    real from, to;
    int64_t count;
} sweep;

/* The grid that it joins has `so_far` points, and may have `most`. `noun` is what those are. */
sweep sweep_read(scope *s, const char *source, int64_t so_far, double most, const char *noun);

/* In 256 bits, so that the points of 0:1:11 are the tenths. */
real sweep_point(const sweep *range, int64_t index);

#endif
