/* A run beside the job's own. It writes nothing, and its failure is part of its result. */
#ifndef GLINT_STUDY_ASIDE_H
#define GLINT_STUDY_ASIDE_H

#include "job/job.h"
#include "job/summary.h"

typedef struct onlooker {
    row_handler *on_row;
    void (*on_pause)(void *context, const run *r); /* or NULL */
    void *context;
} onlooker;

/* The warnings stay in the summary, after those that it inherits, which may be NULL. An interrupt
 * fails in the job's scope. */
summary run_aside(const job *j, const run_plan *plan, const double *initial,
                  const journal *inherited, onlooker looker);

/* The plan of a run that is whole, without what is only looked at on the way. */
run_plan bare_plan(const summary *result);

/* The same with finer steps: each is cut in so many parts, where rounding allows. */
run_plan finer_plan(scope *s, const summary *result, double parts);

#endif
