#include "solver/noise.h"

#include <stdlib.h>
#include <string.h>

/* Probes are this many times the noise, so that their own rounding does not show, and so that a
 * jump of f shrinks to nothing when they are scaled back. */
static const double MAGNIFICATION = 0x1p16;

double *noise_rows(scope *s, size_t count, size_t dim)
{
    double *rows = calloc(dim, count * sizeof *rows);
    if (!rows)
        fail_out_of_memory(s);
    scope_defer(s, free, rows);
    return rows;
}

noise noise_new(scope *s, const glint_system *system, size_t lanes)
{
    noise n = {.system = system, .dim = system->instance->dim, .lanes = lanes};
    double **const rows[] = {&n.own,        &n.inherited,  &n.rough,     &n.move,
                             &n.envelope,   &n.point,      &n.spare,     &n.samples[0],
                             &n.samples[1], &n.samples[2], &n.samples[3]};
    double *storage = noise_rows(s, COUNT_OF(rows), n.dim);
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        *rows[i] = storage + i * n.dim;
    return n;
}

/* The terms of a stage may cancel, and leave errors of their own size. Terms far larger than all
 * the values, though, are those of an iteration that is running away. */
static bool survey_component(const noise *n, const sweep_record *sweep, size_t k)
{
    const double most_cancellation = 256;
    const glint_block *b = sweep->block;
    const size_t m = b->stages, dim = n->dim;
    double terms = 0, size = 0, move = 0, envelope = n->envelope[k] / 2;
    for (size_t i = 0; i < m; i++) {
        const double offset = b->offsets[i * dim + k], value = sweep->values[i * dim + k];
        double sum = offset, sizes = fabs(offset);
        for (size_t j = 0; j < m; j++) {
            sum += b->matrix[i * m + j] * (b->weights[j] * sweep->images[j * dim + k]);
            sizes += fabs(b->matrix[i * m + j] * (b->weights[j] * b->slopes[j * dim + k]));
        }
        const double distance = fabs(b->base[k] + sum - value);
        if (!(distance <= DBL_MAX))
            return false;
        terms = MAXIMUM(terms, sizes);
        size = MAXIMUM(size, fabs(b->base[k]) + fabs(offset) + fabs(value));
        move = MAXIMUM(move, distance);
        envelope = MAXIMUM(envelope, fabs(value - sweep->neighbour[i * dim + k]));
    }
    n->own[k] = DBL_EPSILON * MINIMUM(fabs(b->base[k]) + terms, most_cancellation * size) + DBL_MIN;
    n->move[k] = move;
    n->envelope[k] = envelope;
    return n->own[k] <= DBL_MAX;
}

bool noise_survey(const noise *n, const sweep_record *sweep)
{
    for (size_t k = sweep->lane; k < n->dim; k += n->lanes)
        if (!survey_component(n, sweep, k))
            return false;
    return true;
}

double noise_excess(const noise *n, size_t lane)
{
    double excess = 0;
    for (size_t k = lane; k < n->dim; k += n->lanes)
        excess = MAXIMUM(excess, n->move[k] / noise_level(n, k));
    return excess;
}

double block_reach(const glint_block *block)
{
    double reach = 0;
    for (size_t i = 0; i < block->stages; i++) {
        double sum = 0;
        for (size_t j = 0; j < block->stages; j++)
            sum += fabs(block->matrix[i * block->stages + j] * block->weights[j]);
        reach = MAXIMUM(reach, sum);
    }
    return reach;
}

double noise_factor(const noise *n, size_t k, size_t probe)
{
    const uint64_t golden = 0x9E3779B97F4A7C15;
    uint64_t bits = (k / n->lanes * 64 + probe + 1) * golden;
    bits = (bits ^ bits >> 29) * golden;
    const double size = 0.5 + (double)(bits >> 32 & INT32_MAX) * 0x1p-31;
    return bits >> 63 ? -size : size;
}

bool noise_sample(const noise *n, const glint_block *block, size_t stage, double *slope)
{
    ++*n->system->evaluations;
    return !n->system->problem->rhs(n->system->instance, block->times[stage], n->point, slope);
}

/* Only a component that is explained passes on more than its own rounding, so that one which
 * diverges cannot explain itself. Nor may its flanks, link by link: after a few hops, noise goes
 * further only through components that hold little else. */
static double passed_on(const noise *n, size_t k, size_t hop)
{
    enum { FREE_HOPS = 4 };
    double *const jitter = &n->spare[k];
    if (hop == 0)
        *jitter = 0;
    if (noise_explains(n, k) && (hop < FREE_HOPS || n->envelope[k] > 0x1p20 * n->own[k]))
        *jitter = MINIMUM(n->envelope[k], noise_level(n, k));
    return n->own[k] + *jitter;
}

/* Carries the noise through f once. Returns the number of components that are left unexplained. */
static size_t take_hop(const noise *n, const sweep_record *sweep, size_t hop)
{
    const size_t dim = n->dim, stage = hop % sweep->block->stages;
    const double reach = block_reach(sweep->block) / MAGNIFICATION;
    memcpy(n->point, sweep->values + stage * dim, dim * sizeof *n->point);
    for (size_t k = sweep->lane; k < dim; k += n->lanes)
        n->point[k] += MAGNIFICATION * noise_factor(n, k, hop) * passed_on(n, k, hop);
    const bool sampled = noise_sample(n, sweep->block, stage, n->samples[0]);
    size_t unexplained = 0;
    for (size_t k = sweep->lane; k < dim; k += n->lanes) {
        const double effect = reach * fabs(n->samples[0][k] - sweep->images[stage * dim + k]);
        if (sampled && effect <= DBL_MAX)
            n->inherited[k] = MAXIMUM(n->inherited[k], effect);
        unexplained += !noise_explains(n, k);
    }
    return unexplained;
}

void noise_trace(const noise *n, const sweep_record *sweep)
{
    enum { MOST_HOPS = 32, MOST_IN_VAIN = 2 };
    for (size_t k = sweep->lane; k < n->dim; k += n->lanes)
        n->inherited[k] = 0;
    size_t left = SIZE_MAX;
    for (size_t hop = 0, in_vain = 0; left && hop < MOST_HOPS && in_vain < MOST_IN_VAIN; hop++) {
        const size_t before = left;
        left = take_hop(n, sweep, hop);
        in_vain = left < before ? 0 : in_vain + 1;
    }
}
