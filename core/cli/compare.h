/* The runs of `glint compare`, and the forms in which it gives them. */
#ifndef GLINT_CLI_COMPARE_H
#define GLINT_CLI_COMPARE_H

#include "cli/study.h"
#include "cli/summary.h"
#include "plot/thinning.h"
#include "report/progress.h"

typedef struct trial {
    summary summary;
    envelope *errors;    /* of each invariant that is drawn; or NULL */
    double error, order; /* NaN where they are not known */
} trial;

/* What a trial's `error` is. */
typedef enum yardstick { BY_NOTHING, BY_STATE, BY_INVARIANT } yardstick;

typedef struct comparison {
    study *study;
    size_t methods, levels; /* each level has half the step of the last */
    trial *trials;          /* method by method */
    size_t drawn_invariants;
    yardstick yardstick;
    double uncertainty; /* of the reference solution */
    const char *remark; /* on how the errors were found */
    progress *progress;
    double steps_done;
} comparison;

static inline size_t trial_count(const comparison *c)
{
    return c->methods * c->levels;
}

/* Runs the method at a share of the study's step. A failure is part of the result, and so are the
 * warnings, after those that it inherits. */
trial trial_run(comparison *c, const method *m, double share, const journal *inherited);

/* Gives each trial its error and observed order. */
void comparison_measure(comparison *c, const method *reference);

text comparison_text(const comparison *c);
json comparison_json(const comparison *c);
void comparison_write(const comparison *c, const char *path);
void comparison_draw(const comparison *c, const char *path);

#endif
