/* The residuals of a set of order conditions, worked out order by order. */
#ifndef GLINT_ANALYSIS_CONDITIONS_H
#define GLINT_ANALYSIS_CONDITIONS_H

#include "analysis/underlying.h"

typedef enum condition_kind {
    OF_STEP,       /* a step after the start is the start after the exact flow */
    OF_FINISH,     /* the finish undoes the method's own start */
    OF_UNDERLYING, /* the underlying one-step method is the exact flow */
    OF_STAGES,     /* each stage is the exact solution at its abscissa */
} condition_kind;

typedef enum start_kind {
    OWN_START,
    IDEAL_START, /* that of the underlying one-step method, which the finish undoes */
    BEST_START,  /* the same, tuned for the highest order */
} start_kind;

typedef struct conditions {
    condition_kind kind;
    start_kind start;
    real origin;       /* the steps by which the best start is shifted in time */
    int last_order;    /* of stages: where the best start is left untuned */
    bool last_is_free; /* and whether it may there take out a defect that all stages share */
} conditions;

/* The conditions as one method meets them. */
typedef struct trial {
    conditions asked;
    int order; /* of the trees that are done */
    series *residuals;
    matrix u;
    flow exact;
    underlying ideal;
    expansion start, step, finish;
} trial;

/* The method must outlast the trial. */
trial trial_new(scope *s, forest *f, const glm *m, matrix u, conditions asked);
void trial_reach(trial *x, int order);

#endif
