/* The runs of a comparison. */
#ifndef GLINT_JOB_COMPARISON_H
#define GLINT_JOB_COMPARISON_H

#include "job/job.h"
#include "job/summary.h"

typedef struct trial {
    summary summary;
    struct envelope *errors; /* of each invariant that is drawn; or NULL */
    double error, order;     /* NaN where they are not known */
} trial;

/* What a trial's `error` is. */
typedef enum yardstick { BY_NOTHING, BY_STATE, BY_INVARIANT } yardstick;

typedef struct comparison {
    job *job;
    size_t methods, levels; /* each level has half the step of the last, or a tighter tolerance */
    trial *trials;          /* method by method */
    size_t drawn_invariants;
    yardstick yardstick;
    double uncertainty; /* of the reference solution */
    const char *remark; /* on how the errors were found */
    double done, total; /* the runs' headway; the reference solution is not counted */
} comparison;

static inline size_t trial_count(const comparison *c)
{
    return c->methods * c->levels;
}

static inline bool is_controlled(const comparison *c)
{
    return c->job->plan.control.tolerance != 0;
}

/* What the levels vary: the tolerance, or the step in t or in tau. */
static inline double fineness(const run_plan *plan)
{
    return plan->control.tolerance != 0 ? plan->control.tolerance
           : plan->clock.step != 0      ? plan->clock.step
                                        : plan->span.step;
}

#endif
