/* The interface between glint and a nonlinear solver. A solver is handed one block of m coupled
 * stages, and finds the slopes F with
 *
 *     F_i = f(times_i, Y_i),    Y_i = base + (offsets_i + sum_j matrix_ij (weights_j F_j)).
 *
 * Keep that bracketing, as glint_stage_values does: it is what keeps round-off from drifting.
 * A solver knows nothing of methods or files, and links to nothing of glint's. The built-in ones
 * use this same table. The structs only ever grow at their ends, except glint_progress, which
 * never crosses the interface. */
#ifndef GLINT_SOLVER_H
#define GLINT_SOLVER_H

#include <float.h>
#include <glint/plugin.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define GLINT_SOLVER_VERSION 2

/* Arrays with a row per stage hold `dim` doubles a row, with no gaps. The host owns them all. */
typedef struct glint_block {
    size_t index; /* in glint_system.blocks */
    size_t stages;
    const double *matrix;  /* stages by stages, row by row; never changes */
    const double *weights; /* proportional to the step size, which may change between calls */
    const double *times;
    const double *base;    /* one row */
    const double *offsets; /* a row per stage */
    double *slopes;        /* a row per stage: the first guess on entry, the solution on return */
} glint_block;

typedef enum glint_verdict { GLINT_GO_ON, GLINT_CONVERGED, GLINT_DIVERGED } glint_verdict;

/* One sweep of an iteration, for glint_system.judge. The solver owns the arrays. */
typedef struct glint_sweep {
    int index;                 /* 0 begins a solve */
    const double *values;      /* a row per stage: the values Y that the slopes imply */
    const double *images;      /* f at those values */
    const double *last_values; /* of the sweep before; not read in the first */
    double *noise; /* NULL, or one row that receives the rounding error of each component of Y */
} glint_sweep;

/* What a solver will be asked to solve. The host owns it, and it outlives the solver's state. */
typedef struct glint_system {
    const glint_problem *problem; /* its `rhs` and `rhs_lanes` are the best for `simd` */
    const glint_instance *instance;
    glint_simd simd;
    size_t block_count;
    const glint_block *const *blocks;
    int64_t *evaluations; /* add one for each state at which f is evaluated */
    /* The size of the state where the orbit began, which may change between calls. It mixes the
     * components' units, so no decision should rest on it. */
    double scale;

    /* Since version 2. Call it after each sweep, to iterate to round-off: a tolerance would leave a
     * bias that grows linearly in time. It holds each component to the rounding error that can
     * reach it, whatever the units, and may evaluate f to measure that. */
    glint_verdict (*judge)(const struct glint_system *system, const glint_block *block,
                           const glint_sweep *sweep);
    void *judge_state; /* the host's */
} glint_system;

typedef enum glint_outcome {
    GLINT_SOLVED,
    GLINT_UNSOLVED, /* a better guess or another solver may succeed */
    GLINT_FATAL     /* nothing will */
} glint_outcome;

typedef struct glint_solver {
    int version; /* GLINT_SOLVER_VERSION */
    size_t size; /* sizeof(glint_solver) */

    const char *name;
    const char *description; /* one line */

    /* Allocates all that `solve` needs. Returns the solver's state, or NULL with a message. */
    void *(*create)(const glint_system *system, char *message, size_t size);
    glint_outcome (*solve)(void *state, const glint_block *block);
    void (*destroy)(void *state);

    /* Optional: the bytes that one `solve` leaves for the next, which hold no pointers and start
     * as zeros. Between calls the host may zero them, or restore them from a checkpoint. Results
     * must depend on the block and these bytes alone. */
    void *(*memory)(void *state, size_t *size);
} glint_solver;

#define GLINT_SOLVER_HEADER .version = GLINT_SOLVER_VERSION, .size = sizeof(glint_solver)

/* Defines the one symbol that a solver plugin exports. */
#define GLINT_SOLVER(...)                                                                          \
    GLINT_EXPORT const glint_solver glint_solver_table = {GLINT_SOLVER_HEADER, __VA_ARGS__}

/* The rest is a kit for writing `solve`. */

/* Writes the stage values Y that the slopes imply. */
static inline void glint_stage_values(const glint_block *block, size_t dim, const double *slopes,
                                      double *values)
{
    for (size_t i = 0; i < block->stages; i++) {
        const double *row = block->matrix + i * block->stages;
        for (size_t k = 0; k < dim; k++) {
            double sum = block->offsets[i * dim + k];
            for (size_t j = 0; j < block->stages; j++)
                sum += row[j] * (block->weights[j] * slopes[j * dim + k]);
            values[i * dim + k] = block->base[k] + sum;
        }
    }
}

/* Writes f at each of the stage values. Returns nonzero if f fails. */
static inline int glint_stage_slopes(const glint_system *system, const glint_block *block,
                                     const double *values, double *slopes)
{
    const size_t dim = system->instance->dim;
    for (size_t i = 0; i < block->stages; i++) {
        ++*system->evaluations;
        if (system->problem->rhs(system->instance, block->times[i], values + i * dim,
                                 slopes + i * dim))
            return 1;
    }
    return 0;
}

/* What follows is the stopping rule of version 1, which glint_system.judge supersedes. It depends
 * on units: a small component that diverges can pass as the noise of a large one. */

/* How far one sweep moved the stage values. Start it at zero. */
typedef struct glint_change {
    double absolute; /* the largest move; infinite if a value is not finite */
    double relative; /* the largest move as a fraction of its own component's size */
    double size;     /* the largest component's size */
} glint_change;

static inline void glint_change_add(glint_change *change, double base, double before, double after)
{
    const double distance = fabs(after - before);
    const double move = distance <= DBL_MAX ? distance : (double)INFINITY;
    const double size = fabs(base) + fabs(after) + DBL_MIN;
    const double relative = move / size;
    change->absolute = move > change->absolute ? move : change->absolute;
    change->relative = relative > change->relative ? relative : change->relative;
    change->size = size > change->size ? size : change->size;
}

static inline glint_change glint_stage_change(const glint_block *block, size_t dim,
                                              const double *before, const double *after)
{
    glint_change change = {0, 0, 0};
    for (size_t i = 0; i < block->stages; i++)
        for (size_t k = 0; k < dim; k++)
            glint_change_add(&change, block->base[k], before[i * dim + k], after[i * dim + k]);
    return change;
}

/* The record of one solve. Start it at zero. */
typedef struct glint_progress {
    double least_absolute, least_relative;
    double level; /* the largest move of the first few idle sweeps */
    int sweeps, idle_sweeps;
} glint_progress;

/* Waits until the change is zero, or has stopped falling at the rounding of the largest component.
 * One idle sweep proves nothing: in Hamiltonian problems the change falls every second sweep. */
static inline glint_verdict glint_judge(glint_progress *progress, glint_change change)
{
    const int most_sweeps = 400, most_idle_sweeps = 12;
    const double own_noise = 16 * DBL_EPSILON, shared_noise = 4096 * DBL_EPSILON;

    if (change.absolute == 0)
        return GLINT_CONVERGED;
    if (change.absolute > DBL_MAX || progress->sweeps == most_sweeps)
        return GLINT_DIVERGED;

    progress->idle_sweeps++;
    if (progress->sweeps == 0 || change.absolute < progress->least_absolute) {
        progress->least_absolute = change.absolute;
        progress->idle_sweeps = 0;
    }
    if (progress->sweeps == 0 || change.relative < 0.9 * progress->least_relative) {
        progress->least_relative = change.relative;
        progress->idle_sweeps = 0;
    }
    progress->sweeps++;
    if (progress->idle_sweeps == 0 ||
        (progress->idle_sweeps <= 3 && change.absolute > progress->level))
        progress->level = change.absolute;

    if (progress->idle_sweeps >= 2 && change.relative <= own_noise)
        return GLINT_CONVERGED;
    /* A small component can inherit the noise of large ones. Unlike divergence, noise is level. */
    const int is_level = (progress->idle_sweeps >= 4 && change.absolute <= progress->level) ||
                         (progress->idle_sweeps >= 4 && change.relative <= 1e-10 &&
                          change.absolute <= 4 * progress->least_absolute) ||
                         (progress->idle_sweeps >= 11 && change.absolute <= 2 * progress->level);
    if (is_level && change.absolute <= shared_noise * change.size)
        return GLINT_CONVERGED;
    return progress->idle_sweeps == most_idle_sweeps ? GLINT_DIVERGED : GLINT_GO_ON;
}

#ifdef __cplusplus
}
#endif
#endif
