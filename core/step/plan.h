/* A scheme as the kernel executes it: lists of the nonzero terms, pointing into a fixed workspace.
 */
#ifndef GLINT_STEP_PLAN_H
#define GLINT_STEP_PLAN_H

#include "problem/instance.h"
#include "solver/solvers.h"
#include "step/predictor.h"

#include <glint/solver.h>

typedef struct term {
    double coefficient;
    const double *row;
} term;

typedef struct combination {
    term *first, *end;
} combination;

/* How a term's coefficient follows from the step size. */
typedef struct term_recipe {
    double entry;
    const double *weight; /* the stage's, which has h in it; NULL for a value */
} term_recipe;

typedef struct planned_stage {
    combination known; /* the terms from the values and from earlier blocks */
    double *sum;       /* where they go: an implicit stage's offset, or an explicit one's value */
    double abscissa;
} planned_stage;

typedef struct planned_block {
    glint_block block;
    const planned_stage *stages;
    double *times;
    bool implicit;
} planned_block;

typedef enum step_result {
    STEP_TAKEN,
    STEP_UNSOLVED,
    STEP_ABANDONED,
    STEP_F_FAILED,
    STEP_NOT_FINITE
} step_result;

typedef struct stepper stepper;
typedef step_result step_kernel(stepper *st, int64_t target);

/* A faster kernel for one kind of scheme and problem, with its own layout and its own guesses. It
 * stands in for fixed point, and leaves a step that does not come to rest to the general kernel. */
typedef struct specialist {
    step_kernel *kernel; /* NULL if there is none */
    void *state;
    void (*forget)(void *state);
    void (*archive)(archive *a, void *state);
    bool can_be_steered; /* and then calls plan_set_step itself, if it needs the terms */
} specialist;

struct stepper {
    scope *scope;
    const scheme *scheme;
    const instance *instance;
    size_t dim;

    double from, step;
    int64_t count, evaluations;
    double *rows; /* see stepper_load */
    double *next; /* the first value's increment, and the other new values */

    /* After plan_pauses, a step pauses the stepper if a component bends by more than its limit:
     * if its increment differs by that much from the one before. Between steps, `taken` starts with
     * the last step's increment, and `next` with the one before. */
    double *bend_limits, *taken;
    bool paused;

    size_t block_count;
    planned_block *blocks;
    combination *outputs;
    size_t term_count;
    term *terms;
    term_recipe *recipes;
    size_t *stage_at; /* the scheme's stage for each row of slopes; implicit ones first */
    double *weights;  /* for those rows */
    double *slopes;
    size_t implicit_stages;
    predictor *predictor; /* or NULL */
    bool steered;         /* see stepper_attempt */

    struct splitter *splitter; /* NULL unless the scheme has kicks */
    step_kernel *kernel;
    specialist specialist;
    const planned_block *failed_block;

    glint_system system;
    const glint_solver *solvers[2], *solver;
    void *solver_states[2], *solver_state;
    int64_t switched_at; /* the step at which the fallback took over, or 0 */
};

/* Lays out the workspace, and lists the blocks and terms. */
void plan_steps(stepper *st, bool predicts);

/* Makes room for the limits on bends, and sets none. */
void plan_pauses(stepper *st);

/* Gives the weights and the coefficients their values for a step size. */
void plan_set_step(stepper *st, double step);

/* Takes steps until the count is `target`, or one fails or pauses. */
KERNEL_DECLARE(step_kernel, take_steps);

#endif
