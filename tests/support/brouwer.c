#include "brouwer.h"

#include "base/random.h"
#include "step/integrator.h"

enum { LOOKS = 7, DIM = 4 };

/* In more than double precision, with the stepper's own rounding error added back. */
static long double energy(const stepper *st)
{
    long double y[DIM];
    for (size_t k = 0; k < DIM; k++)
        y[k] = (long double)stepper_value(st, 0)[k] + st->rows[k];
    return (y[0] * y[0] + y[1] * y[1] + y[2] * y[2] + y[3] * y[3]) / 2 + y[2] * y[2] * y[3] -
           y[3] * y[3] * y[3] / 3;
}

walk follow_rounding(scope *s, const char *name, double step, size_t orbits, int64_t steps)
{
    const instance *in = instance_new(s, problem_load(s, "henon-heiles"), NULL);
    integrator *it =
        integrator_new(s, method_load(s, name, false), in, solver_choose(s, "auto"), true);
    double sums[LOOKS] = {0}, squares[LOOKS] = {0};
    uint64_t seed = 4;
    for (size_t orbit = 0; orbit < orbits; orbit++) {
        double *y = instance_initial(s, in);
        for (size_t k = 0; k < DIM; k++)
            y[k] += 1e-6 * random_signed(&seed);
        integrator_restart(it, 0, y, step);
        const char *fault = integrator_advance(it, 1);
        const long double first = energy(it->main);
        for (int look = 0; look < LOOKS && !fault; look++) {
            fault = integrator_advance(it, steps >> (LOOKS - 1 - look));
            const double error = (double)(energy(it->main) - first);
            sums[look] += error;
            squares[look] += error * error;
        }
        if (fault)
            fail(s, GLINT_FAILED, "%s", fault);
    }
    walk found = {0};
    const double count = (double)orbits, middle = (LOOKS - 1) / 2.0;
    for (int look = 0; look < LOOKS; look++) {
        found.mean = sums[look] / count;
        found.spread = sqrt((squares[look] - count * found.mean * found.mean) / (count - 1));
        found.exponent +=
            (look - middle) * log2(found.spread) / (LOOKS * (LOOKS * LOOKS - 1) / 12.0);
    }
    found.standard_errors = fabs(found.mean) / (found.spread / sqrt(count));
    return found;
}
