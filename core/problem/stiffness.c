#include "problem/stiffness.h"

#include "base/norm.h"
#include "base/random.h"

/* Each component is measured in a unit of its own, which changes no eigenvalue. */
static double unit_of(double component, double least)
{
    return fmax(fabs(component), least);
}

double estimate_stiffness(const instance *in, double t, const double *y, double *work)
{
    const size_t dim = in->self.dim;
    double *slope = work, *moved = work + dim, *direction = work + 2 * dim, growth = 0,
           last_growth = 0;
    const double size = largest_size(y, dim), least = size > 0 ? fmin(size, 1) : 1,
                 distance = 0x1p-26;
    uint64_t seed = 1;
    for (size_t i = 0; i < dim; i++)
        direction[i] = random_signed(&seed);
    if (!instance_slope(in, t, y, slope))
        return 0;
    for (int round = 1; round < STIFFNESS_EVALUATIONS; round++) {
        const double length = largest_size(direction, dim);
        for (size_t i = 0; i < dim; i++)
            moved[i] = y[i] + distance * unit_of(y[i], least) * direction[i] / length;
        if (length == 0 || !instance_slope(in, t, moved, direction))
            return 0;
        for (size_t i = 0; i < dim; i++)
            direction[i] = (direction[i] - slope[i]) / unit_of(y[i], least);
        last_growth = growth;
        growth = largest_size(direction, dim) / distance;
    }
    /* Over two rounds, since an oscillation passes between components of unlike scales. */
    return isfinite(growth * last_growth) ? sqrt(growth * last_growth) : 0;
}
