/* Anderson acceleration of the fixed-point iteration F = g(F). Each sweep takes the mixture of the
 * last few images g(F) whose residuals g(F) - F cancel best. It needs no Jacobian, and converges at
 * steps where the plain iteration does not. */
#include <glint/solver.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEPTH = 6, SINGLE_ROWS = 9 };

typedef struct anderson {
    const glint_system *system;
    size_t length; /* of the block being solved */
    size_t kept;   /* differences */
    double *guess, *values, *last_values, *image, *residual, *last_image, *last_residual;
    double *noise;   /* of each component, from the judge */
    double *weights; /* of the dot product, which make it independent of units */
    /* Differences of residuals, made orthonormal, and the same combinations of the images'. */
    double *directions[DEPTH], *effects[DEPTH];
    double storage[];
} anderson;

static void *create(const glint_system *system, char *message, size_t size)
{
    size_t length = 0;
    for (size_t b = 0; b < system->block_count; b++)
        if (system->blocks[b]->stages * system->instance->dim > length)
            length = system->blocks[b]->stages * system->instance->dim;
    anderson *a = calloc(1, sizeof *a + (SINGLE_ROWS + 2 * DEPTH) * length * sizeof(double));
    if (!a) {
        (void)snprintf(message, size, "out of memory");
        return NULL;
    }
    a->system = system;
    double **rows[SINGLE_ROWS] = {&a->guess,    &a->values,     &a->last_values,
                                  &a->noise,    &a->weights,    &a->image,
                                  &a->residual, &a->last_image, &a->last_residual};
    for (size_t i = 0; i < SINGLE_ROWS; i++)
        *rows[i] = a->storage + i * length;
    for (size_t i = 0; i < DEPTH; i++) {
        a->directions[i] = a->storage + (SINGLE_ROWS + 2 * i) * length;
        a->effects[i] = a->directions[i] + length;
    }
    return a;
}

static double dot(const anderson *a, const double *x, const double *y)
{
    double sum = 0;
    for (size_t k = 0; k < a->length; k++)
        sum += (a->weights[k] * x[k]) * (a->weights[k] * y[k]);
    return sum;
}

static void reweigh(const anderson *a)
{
    for (size_t k = 0; k < a->length; k++)
        a->weights[k] = DBL_EPSILON / a->noise[k % a->system->instance->dim];
}

/* Removes from a residual what the kept directions explain, and moves its image to match. */
static void project(const anderson *a, double *residual, double *image)
{
    for (size_t i = 0; i < a->kept; i++) {
        const double share = dot(a, a->directions[i], residual);
        for (size_t k = 0; k < a->length; k++) {
            residual[k] -= share * a->directions[i][k];
            image[k] -= share * a->effects[i][k];
        }
    }
}

/* Starts afresh when the memory is full, or the new difference adds nothing to the old ones. */
static void keep_difference(anderson *a)
{
    if (a->kept == DEPTH)
        a->kept = 0;
    if (a->kept == 0)
        reweigh(a);
    double *direction = a->directions[a->kept], *effect = a->effects[a->kept];
    for (size_t k = 0; k < a->length; k++) {
        direction[k] = a->residual[k] - a->last_residual[k];
        effect[k] = a->image[k] - a->last_image[k];
    }
    const double before = sqrt(dot(a, direction, direction));
    project(a, direction, effect);
    const double after = sqrt(dot(a, direction, direction));
    if (!(after > 1e-8 * before)) {
        const size_t had = a->kept;
        a->kept = 0;
        if (had)
            keep_difference(a);
        return;
    }
    for (size_t k = 0; k < a->length; k++) {
        direction[k] /= after;
        effect[k] /= after;
    }
    a->kept++;
}

static void mix(anderson *a, double *slopes, bool remembers)
{
    const size_t bytes = a->length * sizeof *slopes;
    for (size_t k = 0; k < a->length; k++)
        a->residual[k] = a->image[k] - slopes[k];
    if (remembers)
        keep_difference(a);
    memcpy(a->last_values, a->values, bytes);
    memcpy(a->last_image, a->image, bytes);
    memcpy(a->last_residual, a->residual, bytes);
    memcpy(slopes, a->image, bytes);
    project(a, a->residual, slopes);
}

/* A last plain sweep gains a little, unless f is so stiff that it magnifies the rounding errors. */
static void finish(const anderson *a, const glint_block *block)
{
    const size_t dim = a->system->instance->dim;
    glint_stage_values(block, dim, a->image, a->last_values);
    if (glint_stage_change(block, dim, a->values, a->last_values).relative <= 64 * DBL_EPSILON)
        memcpy(block->slopes, a->image, a->length * sizeof *a->image);
}

static glint_outcome iterate(anderson *a, const glint_block *block, bool mixes)
{
    const size_t dim = a->system->instance->dim;
    a->kept = 0;
    glint_sweep sweep = {0, a->values, a->image, a->last_values, a->noise};
    for (;; sweep.index++) {
        glint_stage_values(block, dim, block->slopes, a->values);
        if (glint_stage_slopes(a->system, block, a->values, a->image))
            return GLINT_UNSOLVED;
        const glint_verdict verdict = a->system->judge(a->system, block, &sweep);
        if (verdict == GLINT_DIVERGED)
            return GLINT_UNSOLVED;
        if (verdict == GLINT_CONVERGED) {
            finish(a, block);
            return GLINT_SOLVED;
        }
        mix(a, block->slopes, mixes && sweep.index > 0);
    }
}

/* No mixture speeds a front that runs down the tail of a chain, one link a sweep, and mixtures may
 * even keep it from settling. Plain sweeps are the second try. */
static glint_outcome solve(void *state, const glint_block *block)
{
    anderson *a = state;
    a->length = block->stages * a->system->instance->dim;
    memcpy(a->guess, block->slopes, a->length * sizeof *a->guess);
    if (iterate(a, block, true) == GLINT_SOLVED)
        return GLINT_SOLVED;
    memcpy(block->slopes, a->guess, a->length * sizeof *a->guess);
    return iterate(a, block, false);
}

GLINT_SOLVER(.name = "anderson",
             .description = "Anderson acceleration; mild stiffness without a Jacobian",
             .create = create, .solve = solve, .destroy = free);
