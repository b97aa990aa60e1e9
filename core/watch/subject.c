#include "watch/subject.h"

#include "base/random.h"

double subject_rounding(const subject *o, size_t component)
{
    scope *work = scope_child(o->scope);
    double *y = NEW(work, double, o->dim), *slope = NEW(work, double, o->dim), least = INFINITY,
           most = -INFINITY;
    for (uint64_t seed = 1, round = 0; round < 3; round++) {
        for (size_t k = 0; k < o->dim; k++)
            y[k] = subject_value(o, k, 0) * (1 + 0x1p-44 * random_signed(&seed));
        if (instance_slope(o->instance, subject_time(o, 0), y, slope)) {
            least = fmin(least, slope[component]);
            most = fmax(most, slope[component]);
        }
    }
    scope_close(work);
    return fmax(most - least, 0);
}
