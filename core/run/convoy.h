/* Bundles that keep step with each other, so that the lane of an orbit that has stopped can be
 * given to one that is still going. A move changes no bit of an orbit. */
#ifndef GLINT_RUN_CONVOY_H
#define GLINT_RUN_CONVOY_H

#include "run/run.h"

#include <signal.h>

/* Takes new runs in lanes, of one plan, to their ends, unless `stop` becomes nonzero. Orbits change
 * places among them, and are known by their `number`. */
void convoy_run(run **runs, size_t count, const volatile sig_atomic_t *stop);

#endif
