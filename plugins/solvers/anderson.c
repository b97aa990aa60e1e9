/* Anderson acceleration of the fixed-point iteration F = g(F). Each sweep takes the mixture of the
 * last few images g(F) whose residuals g(F) - F cancel best. It needs no Jacobian, and converges at
 * steps where the plain iteration does not. */
#include <glint/solver.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEPTH = 6, SINGLE_ROWS = 6 };

typedef struct anderson {
    const glint_system *system;
    size_t length; /* of the block being solved */
    size_t kept;   /* differences */
    double *values, *moved, *image, *residual, *last_image, *last_residual;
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
    double **rows[SINGLE_ROWS] = {&a->values,   &a->moved,      &a->image,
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
        sum += x[k] * y[k];
    return sum;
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

static void mix(anderson *a, double *slopes, int sweeps)
{
    const size_t bytes = a->length * sizeof *slopes;
    for (size_t k = 0; k < a->length; k++)
        a->residual[k] = a->image[k] - slopes[k];
    if (sweeps > 1)
        keep_difference(a);
    memcpy(a->last_image, a->image, bytes);
    memcpy(a->last_residual, a->residual, bytes);
    memcpy(slopes, a->image, bytes);
    project(a, a->residual, slopes);
}

/* Progress is judged by the move that a plain sweep would make: a mixture can stand still far from
 * the solution. */
static glint_outcome solve(void *state, const glint_block *block)
{
    anderson *a = state;
    const size_t dim = a->system->instance->dim;
    a->length = block->stages * dim;
    a->kept = 0;
    for (glint_progress progress = {0};; mix(a, block->slopes, progress.sweeps)) {
        glint_stage_values(block, dim, block->slopes, a->values);
        if (glint_stage_slopes(a->system, block, a->values, a->image))
            return GLINT_UNSOLVED;
        glint_stage_values(block, dim, a->image, a->moved);
        const glint_verdict verdict =
            glint_judge(&progress, glint_stage_change(block, dim, a->values, a->moved));
        if (verdict != GLINT_GO_ON) {
            memcpy(block->slopes, a->image, a->length * sizeof *a->image);
            return verdict == GLINT_CONVERGED ? GLINT_SOLVED : GLINT_UNSOLVED;
        }
    }
}

GLINT_SOLVER(.name = "anderson",
             .description = "Anderson acceleration; mild stiffness without a Jacobian",
             .create = create, .solve = solve, .destroy = free);
