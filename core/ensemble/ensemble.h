/* Spreads an ensemble's batches over threads and ranks, and brings their results back in order. */
#ifndef GLINT_ENSEMBLE_ENSEMBLE_H
#define GLINT_ENSEMBLE_ENSEMBLE_H

#include "ensemble/batch.h"
#include "ensemble/cluster.h"

/* Called on rank 0, from any of its threads but one at a time. It may fail in the scope. */
typedef void result_handler(void *context, const orbit_result *result);

/* Runs the orbits from `first` on, until they are done or the ensemble's `stop` is set. */
void ensemble_run(scope *s, const ensemble *e, const cluster *ranks, int threads, int64_t first,
                  result_handler *on_result, void *context);

#endif
