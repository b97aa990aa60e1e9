/* Advances a run in short bursts, between which there is time for everything else. */
#ifndef GLINT_RUN_PACE_H
#define GLINT_RUN_PACE_H

#include "run/run.h"

#include <signal.h>

/* `seconds` is what the last burst took. */
typedef void pause_handler(void *context, double seconds);

/* Steps until the run has arrived. Returns false after a failure or once `stop` is nonzero.
 * `on_pause` may be NULL. */
bool pace_run(run *r, const volatile sig_atomic_t *stop, pause_handler *on_pause, void *context);

#endif
