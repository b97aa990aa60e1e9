/* 4124D on Kepler, as someone would write it for that pair alone: f inlined, constant coefficients,
 * compensated summation, iteration to round-off, and slopes extrapolated from every second step. */
#include "bench.h"

#include "base/clock.h"

enum { DIM = 4, DEPTH = 8, RING = 2 * DEPTH };
#define EACH_K() _Pragma("GCC unroll 4") for (int k = 0; k < DIM; k++)
#define INLINED static inline __attribute__((always_inline))

typedef struct loop {
    double y[DIM], error[DIM], z[DIM], past[2][RING][DIM];
    int64_t evaluations;
} loop;

INLINED void kepler(loop *l, const double *y, double *f)
{
    const double r2 = y[2] * y[2] + y[3] * y[3], pull = -1 / (r2 * r2) * sqrt(r2);
    f[0] = pull * y[2];
    f[1] = pull * y[3];
    f[2] = y[0];
    f[3] = y[1];
    l->evaluations++;
}

INLINED void explicit_stage(loop *l, const double *offset, double *f)
{
    double Y[DIM];
    EACH_K()
        Y[k] = l->y[k] + (l->error[k] + offset[k]);
    kepler(l, Y, f);
}

INLINED void implicit_stage(loop *l, double (*past)[DIM], uint64_t n, double a,
                            const double *offset, double *f)
{
    static const double weights[DEPTH] = {8, -28, 56, -70, 56, -28, 8, -1};
    double Y[DIM];
    EACH_K()
        f[k] = 0;
    for (uint64_t j = 0; j < DEPTH && n >= RING; j++)
        EACH_K()
            f[k] += weights[j] * past[(n - 2 * j - 2) % RING][k];
    EACH_K()
        Y[k] = l->y[k] + (l->error[k] + offset[k] + a * f[k]);
    for (double last = INFINITY, before_last = INFINITY;;) {
        double move = 0;
        kepler(l, Y, f);
        EACH_K() {
            const double next = l->y[k] + (l->error[k] + offset[k] + a * f[k]);
            move += fabs(next - Y[k]);
            Y[k] = next;
        }
        if (move == 0 || !(move < before_last))
            break;
        before_last = last;
        last = move;
    }
    EACH_K()
        past[n % RING][k] = f[k];
}

INLINED void start(loop *l, double h)
{
    double f[4][DIM], offset[DIM] = {0};
    explicit_stage(l, offset, f[0]);
    EACH_K()
        offset[k] = -h / 2 * f[0][k];
    explicit_stage(l, offset, f[1]);
    EACH_K()
        offset[k] = h * (5 * f[0][k] - 2 * f[1][k]) / 6;
    explicit_stage(l, offset, f[2]);
    EACH_K()
        offset[k] = h * (8 * f[0][k] - 5 * f[1][k] + 3 * f[2][k]) / 6;
    explicit_stage(l, offset, f[3]);
    EACH_K()
        l->z[k] = h * (3 * f[0][k] - 4 * f[2][k] + f[3][k]) / 12;
}

INLINED void step(loop *l, uint64_t n, double h)
{
    double f[4][DIM], offset[DIM];
    explicit_stage(l, l->z, f[0]);
    EACH_K()
        offset[k] = h / 4 * f[0][k] - l->z[k] / 2;
    implicit_stage(l, l->past[0], n, h / 4, offset, f[1]);
    EACH_K()
        offset[k] = l->z[k] / 2 + h / 12 * f[0][k] + h / 6 * f[1][k];
    implicit_stage(l, l->past[1], n, h / 4, offset, f[2]);
    EACH_K()
        offset[k] = h / 3 * f[0][k] - l->z[k] + 2 * h / 3 * f[1][k];
    explicit_stage(l, offset, f[3]);
    EACH_K() {
        const double first = h / 6 * f[0][k] + h / 3 * f[1][k],
                     second = h / 3 * f[2][k] + h / 6 * f[3][k];
        const double increment = l->error[k] + (first + second), sum = l->y[k] + increment;
        l->error[k] = increment - (sum - l->y[k]);
        l->y[k] = sum;
        l->z[k] = first - second - l->z[k];
    }
}

#ifdef __x86_64__
__attribute__((target_clones("default", "fma")))
#endif
static void
take_steps(loop *shared, int64_t first, int64_t end, double h)
{
    loop l = *shared;
    if (first == 0)
        start(&l, h);
    for (int64_t n = first; n < end; n++)
        step(&l, (uint64_t)n, h);
    *shared = l;
}

result measure_hand_loop(scope *s, const contender *c)
{
    const instance *in = task_instance(s, c->task);
    const double *y0 = instance_initial(s, in);
    const int64_t steps = task_steps(c->task), stride = task_stride(c->task);
    loop l = {{y0[0], y0[1], y0[2], y0[3]}};
    result r = {0};
    const double began = clock_seconds();
    for (int64_t n = 0; n < steps; n += stride) {
        take_steps(&l, n, MINIMUM(n + stride, steps), c->task.step);
        note_error(&r, in, y0, l.y);
    }
    return (result){clock_seconds() - began, r.error, (double)l.evaluations};
}
