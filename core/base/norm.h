#ifndef GLINT_BASE_NORM_H
#define GLINT_BASE_NORM_H

#include <math.h>
#include <stddef.h>

/* The largest size among the values that are numbers. */
static inline double largest_size(const double *values, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fabs(values[i]) > largest ? fabs(values[i]) : largest;
    return largest;
}

#endif
