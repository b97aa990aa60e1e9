#include "watch/subject.h"

#include "base/random.h"

double slope_rounding(scope *s, const instance *in, double t, const double *y, size_t component)
{
    const size_t dim = in->self.dim;
    scope *work = scope_child(s);
    double *moved = NEW(work, double, dim), *slope = NEW(work, double, dim), least = INFINITY,
           most = -INFINITY;
    for (uint64_t seed = 1, round = 0; round < 3; round++) {
        for (size_t k = 0; k < dim; k++)
            moved[k] = y[k] * (1 + 0x1p-44 * random_signed(&seed));
        if (instance_slope(in, t, moved, slope)) {
            least = fmin(least, slope[component]);
            most = fmax(most, slope[component]);
        }
    }
    scope_close(work);
    return fmax(most - least, 0);
}

double subject_rounding(const subject *o, size_t component)
{
    scope *work = scope_child(o->scope);
    double *y = NEW(work, double, o->dim);
    subject_state(o, 0, y);
    const double rounding = slope_rounding(work, o->instance, subject_time(o, 0), y, component);
    scope_close(work);
    return rounding;
}
