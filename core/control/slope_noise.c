#include "control/slope_noise.h"

#include "solver/roughness.h"

#include <string.h>

/* The probes of the solver's judge do the work, on a block of one stage that stands for a step. */
struct noise_meter {
    noise noise;
    double *zeros, *work;
};

noise_meter *noise_meter_new(scope *s, const stepper *st)
{
    noise_meter *meter = NEW(s, noise_meter, 1);
    *meter = (noise_meter){noise_new(s, &st->system, 1), noise_rows(s, 1, st->dim),
                           noise_rows(s, 4, st->dim)};
    return meter;
}

/* Noise in one slope becomes noise in its component, and so in the slopes that depend on that. It
 * builds up only over the fastest time scale, of which the step has `span`. */
static void pass_on(const noise *n, const glint_block *step, double *levels, double span)
{
    for (size_t side = 0; side < 2; side++) {
        for (size_t k = 0; k < n->dim; k++)
            n->point[k] = step->base[k] +
                          (side ? 1 : -1) * step->weights[0] * levels[k] * noise_factor(n, k, 1);
        if (!noise_sample(n, step, 0, n->samples[side]))
            return;
    }
    for (size_t k = 0; k < n->dim; k++)
        levels[k] = fmax(levels[k], fmin(fabs(n->samples[0][k] - step->slopes[k]),
                                         fabs(n->samples[1][k] - step->slopes[k])) /
                                        span);
}

void noise_meter_read(noise_meter *meter, slope_table *table, station start, double stiffness,
                      bool is_damped)
{
    const noise *n = &meter->noise;
    const double one = 1, length = fabs(table->length);
    const double span = fmax(1, length * stiffness), damping = is_damped ? span : 1;
    const glint_block step = {0,          1, &one, &length, &table->from, start.y, meter->zeros,
                              start.slope};
    const sweep_record sweep = {&step, start.y, start.slope, start.y, 0};
    find_scatter(n, &sweep, 0, true, n->inherited);
    for (size_t k = 0; k < n->dim; k++) {
        n->inherited[k] *= length;
        n->own[k] = DBL_EPSILON * table->sizes[k];
        n->move[k] = table->sizes[k] * (sqrt(table->residuals[k]) + 2 * NOISE_MARGIN * DBL_EPSILON);
        n->envelope[k] = 0x1p-26 * table->sizes[k];
        n->rough[k] = 0;
    }
    roughness_measure(n, &sweep, 0);
    for (size_t k = 0; k < n->dim; k++) {
        /* Larger stairs, such as those of floor(x), are meant. */
        table->peaks[k] = fmax(table->peaks[k], fabs(start.slope[k]));
        const double stairs = n->rough[k] <= 0x1p-26 * length * table->peaks[k] ? n->rough[k] : 0;
        table->noise[k] = (n->inherited[k] + 2 * stairs) / (length * damping);
    }
    pass_on(n, &step, table->noise, span);
}

static void find_stage(const stepper *st, size_t stage, const double *start, double *value)
{
    const size_t dim = st->dim, stages = st->scheme->stages;
    for (size_t k = 0; k < dim; k++) {
        double sum = 0;
        for (size_t row = 0; row < stages; row++)
            sum += st->scheme->A[stage * stages + st->stage_at[row]] * st->slopes[row * dim + k];
        value[k] = start[k] + st->step * sum;
    }
}

/* Over so short a distance, the second difference of f is all rounding, unless it is a fair share
 * of f, and so a jump. The point is the meter's first row of work. */
static void read_point(const noise_meter *meter, slope_table *table, stepper *st, double share)
{
    const size_t dim = st->dim;
    double *point = meter->work, *slopes = point + dim;
    for (size_t i = 0; i < 3; i++) {
        st->evaluations++;
        if (!instance_slope(st->instance, st->from + share * st->step, point, slopes + i * dim))
            return;
        for (size_t k = 0; k < dim; k++)
            point[k] += 0x1p-40 * point[k];
    }
    for (size_t k = 0; k < dim; k++) {
        const double level = fabs(slopes[k] - 2 * slopes[dim + k] + slopes[2 * dim + k]);
        if (level < 0x1p-12 * fabs(slopes[k]))
            table->noise[k] = fmax(table->noise[k], 4 * level);
    }
}

void noise_meter_read_within(const noise_meter *meter, slope_table *table, stepper *st,
                             station start, station end)
{
    for (size_t stage = 0; stage < st->scheme->stages; stage++) {
        find_stage(st, stage, start.y, meter->work);
        read_point(meter, table, st, st->scheme->abscissae[stage]);
    }
    memcpy(meter->work, start.y, st->dim * sizeof *start.y);
    read_point(meter, table, st, 0);
    memcpy(meter->work, end.y, st->dim * sizeof *end.y);
    read_point(meter, table, st, 1);
}
