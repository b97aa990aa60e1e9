#ifndef GLINT_BASE_HERMITE_H
#define GLINT_BASE_HERMITE_H

/* At x, the cubic with these values and derivatives at 0 and 1. */
static inline double hermite(double x, double first, double last, double first_rate,
                             double last_rate)
{
    const double rise = last - first;
    return first + x * (rise + (1 - x) * ((1 - x) * (first_rate - rise) - x * (last_rate - rise)));
}

#endif
