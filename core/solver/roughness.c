#include "solver/roughness.h"

#include "base/random.h"

#include <string.h>

typedef struct differences {
    double first, second, third;
} differences;

/* Samples f at even spaces of `spacing` times the moves. The points lie to one side, away from
 * zero, so a jump that the iteration straddles is not among them. */
static bool sample_rung(const noise *n, const sweep_record *sweep, size_t attempt, double spacing)
{
    const size_t stage = attempt % sweep->block->stages;
    const double *values = sweep->values + stage * n->dim;
    memcpy(n->point, values, n->dim * sizeof *values);
    for (size_t i = 0; i < NOISE_SAMPLES; i++) {
        for (size_t k = sweep->lane; k < n->dim; k += n->lanes) {
            const double space =
                spacing * noise_factor(n, k, attempt) * (n->envelope[k] + n->own[k]);
            n->point[k] = values[k] + (double)(i + 1) * copysign(space, values[k]);
        }
        if (!noise_sample(n, sweep->block, stage, n->samples[i]))
            return false;
    }
    return true;
}

/* Their sizes, as moves of a stage value. */
static differences differences_of(const noise *n, size_t k, double reach)
{
    const double a = n->samples[1][k] - n->samples[0][k], b = n->samples[2][k] - n->samples[1][k],
                 c = n->samples[3][k] - n->samples[2][k];
    return (differences){reach * fabs(b), reach * fmax(fabs(b - a), fabs(c - b)),
                         reach * fabs((c - b) - (b - a))};
}

/* Close up, a staircase is nearly always straight. A ripple such as sin(y) is not. */
static bool is_curved(const noise *n, size_t k, differences close)
{
    return close.second > 0x1p-40 * n->move[k] + NOISE_MARGIN * noise_level(n, k);
}

/* The third difference of a curve grows 64 times from rung to rung. Below 2^-40 of the first, it
 * may be the rounding of the probe itself. */
static bool is_scatter(differences d, double third_below)
{
    return d.second <= 0x1p-20 * d.first && d.third >= 0x1p-40 * d.first && d.first <= DBL_MAX &&
           d.third <= 4 * third_below;
}

/* Far from the solution, f may be rougher than at it. */
static void raise_roughness(const noise *n, size_t k, double level)
{
    if (n->move[k] <= 0x1p12 * level)
        n->rough[k] = MAXIMUM(n->rough[k], level);
}

void roughness_measure(const noise *n, const sweep_record *sweep, size_t attempt)
{
    const double reach = block_reach(sweep->block), ruled_out = -1;
    double *const third_below = n->spare;
    if (!sample_rung(n, sweep, attempt, 0x1p-14))
        return;
    for (size_t k = sweep->lane; k < n->dim; k += n->lanes)
        third_below[k] = is_curved(n, k, differences_of(n, k, reach)) ? ruled_out : 0;
    bool wanted = true;
    for (int rung = 0; wanted && rung < ROUGHNESS_RUNGS; rung++) {
        if (!sample_rung(n, sweep, attempt, ldexp(1, 16 + 2 * rung)))
            return;
        wanted = false;
        for (size_t k = sweep->lane; k < n->dim; k += n->lanes) {
            if (third_below[k] == ruled_out)
                continue;
            const differences d = differences_of(n, k, reach);
            if (is_scatter(d, third_below[k]))
                raise_roughness(n, k, d.third);
            third_below[k] = d.third;
            wanted |= !noise_explains(n, k);
        }
    }
}

static double nudged(double x, double spaces, uint64_t *seed)
{
    return x + x * DBL_EPSILON * (4096 * spaces + 2 * random_signed(seed));
}

/* Returns false if f fails there. */
static bool scatter_beside(const noise *n, const sweep_record *sweep, size_t attempt,
                           bool stirs_time, double side, double *scatter)
{
    const double *values = sweep->block->base, time = sweep->block->times[0];
    uint64_t seed = 1 + attempt;
    memcpy(n->point, values, n->dim * sizeof *values);
    for (size_t k = sweep->lane; k < n->dim; k += n->lanes)
        scatter[k] = 0;
    for (size_t i = 0; i < (size_t)2 * NOISE_SAMPLES; i++) {
        const double spaces = side * (double)(i + 1),
                     t = stirs_time ? nudged(time, spaces, &seed) : time;
        for (size_t k = sweep->lane; k < n->dim; k += n->lanes)
            n->point[k] = nudged(values[k], spaces * noise_factor(n, k, 0), &seed);
        if (!noise_sample(n, &(glint_block){.times = &t}, 0, n->samples[i % NOISE_SAMPLES]))
            return false;
        for (size_t k = sweep->lane; i + 1 >= NOISE_SAMPLES && k < n->dim; k += n->lanes) {
#define SAMPLE(age) n->samples[(i - (age)) % NOISE_SAMPLES][k]
            const double third = fabs(SAMPLE(0) - SAMPLE(3) - 3 * (SAMPLE(1) - SAMPLE(2)));
#undef SAMPLE
            scatter[k] = third <= DBL_MAX ? MAXIMUM(scatter[k], third) : scatter[k];
        }
    }
    return true;
}

/* A jump of f lies to one side at most. */
void find_scatter(const noise *n, const sweep_record *sweep, size_t attempt, bool stirs_time,
                  double *scatter)
{
    const bool sampled = scatter_beside(n, sweep, attempt, stirs_time, -1, scatter) &&
                         scatter_beside(n, sweep, attempt, stirs_time, 1, n->spare);
    for (size_t k = sweep->lane; k < n->dim; k += n->lanes)
        scatter[k] = sampled ? MINIMUM(scatter[k], n->spare[k]) : 0;
}

void roughness_measure_flat(const noise *n, const sweep_record *sweep, size_t attempt)
{
    const double reach = block_reach(sweep->block);
    find_scatter(n, sweep, attempt, false, n->inherited);
    for (size_t k = sweep->lane; k < n->dim; k += n->lanes)
        if (fabs(sweep->images[k]) <= 0x1p12 * n->inherited[k])
            raise_roughness(n, k, reach * n->inherited[k]);
}
