/* Suzuki's composition of the Störmer-Verlet method, on Kepler: explicit, symplectic and of order
 * 4, but only for a separable Hamiltonian. */
#include "bench.h"

#include "base/clock.h"

result measure_splitting(scope *s, const contender *c)
{
    const instance *in = task_instance(s, c->task);
    const double *y0 = instance_initial(s, in), g = c->task.step / (4 - cbrt(4)),
                 middle = c->task.step - 4 * g;
    const double kicks[] = {g, g, middle, g, g},
                 drifts[] = {g / 2, g, (g + middle) / 2, (g + middle) / 2, g, g / 2};
    double p[] = {y0[0], y0[1]}, q[] = {y0[2], y0[3]};
    const int64_t steps = task_steps(c->task), stride = task_stride(c->task);
    result r = {.evaluations = 5 * (double)steps};
    const double began = clock_seconds();
    for (int64_t n = 1; n <= steps; n++) {
        for (size_t i = 0; i < COUNT_OF(drifts); i++) {
            q[0] += drifts[i] * p[0];
            q[1] += drifts[i] * p[1];
            if (i == COUNT_OF(kicks))
                break;
            const double r2 = q[0] * q[0] + q[1] * q[1], pull = kicks[i] / (r2 * r2) * sqrt(r2);
            p[0] -= pull * q[0];
            p[1] -= pull * q[1];
        }
        if (n % stride == 0)
            note_error(&r, in, y0, (const double[]){p[0], p[1], q[0], q[1]});
    }
    r.seconds = clock_seconds() - began;
    return r;
}
