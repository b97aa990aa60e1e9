/* Runs a few consecutive orbits of an ensemble. Their results are plain bytes, which can cross
 * threads and machines. */
#ifndef GLINT_ENSEMBLE_BATCH_H
#define GLINT_ENSEMBLE_BATCH_H

#include "base/journal.h"
#include "ensemble/roster.h"
#include "run/run.h"

#include <signal.h>

typedef struct ensemble {
    const run_plan *plan;
    const roster *roster;
    size_t lanes;                      /* of a bundle, or 1 */
    int64_t width;                     /* the orbits in a batch */
    const volatile sig_atomic_t *stop; /* once it is nonzero, unfinished orbits are abandoned */
    void (*prepare_thread)(void);      /* called in each thread before its first batch; or NULL */
} ensemble;

/* Whether lanes are used rests on what is asked, never on the orbits' values or their number. */
ensemble ensemble_of(scope *s, const run_plan *plan, const roster *list,
                     const volatile sig_atomic_t *stop);

/* The results of the orbits from `first` on, as many as the width allows. Empty after a stop. */
text batch_run(scope *s, const ensemble *e, int64_t first);

typedef struct orbit_result {
    int64_t index, steps, evaluations, crossings;
    standing status;
    double adjusted;              /* the start that a level gave */
    const double *indicators;     /* of chaos; NaN unless the orbit finished */
    const double *y, *max_errors; /* and then the outputs; NaN unless the orbit finished */
    const double *crossing_rows;  /* each has t, the state, the errors and the outputs */
    ending stop;                  /* its t is NaN unless the orbit stopped */
} orbit_result;

/* The numbers from a result's `y` on, and after the t of a crossing. */
static inline size_t result_width(const ensemble *e)
{
    const instance *base = e->roster->base;
    return base->self.dim + base->problem->invariant_names.count + e->plan->outputs.names.count;
}

/* Reads one result, which points into the bytes, and returns where the next one starts. */
const char *batch_read(const ensemble *e, const char *bytes, orbit_result *result);

#endif
