/* Advances a run in short bursts, between which there is time for everything else. */
#ifndef GLINT_CLI_PACE_H
#define GLINT_CLI_PACE_H

#include "run/run.h"

/* `seconds` is what the last burst took. */
typedef void pause_handler(void *context, double seconds);

/* Takes all the whole steps. Returns false after a failure or an interrupt. */
bool pace_run(run *r, pause_handler *on_pause, void *context);

#endif
