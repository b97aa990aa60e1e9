/* A time loop. It takes the steps, shows them to the observers, and hands out the samples and the
 * times `at`. */
#ifndef GLINT_RUN_DRIVER_H
#define GLINT_RUN_DRIVER_H

#include "run/run.h"

typedef struct driver {
    /* `whole` is the entrants as one problem, and the run's `solution` is its initial state. */
    void (*begin)(run *r, const instance *whole, const entrant *entrants);
    void (*advance)(run *r, int64_t target);
    void (*finish)(run *r); /* but for the last samples */

    /* The state of the whole, at the present time. Returns NULL, or what went wrong. */
    const char *(*solution)(run *r, double *y);

    /* Hands out the rows of the last step that come before t. */
    void (*catch_up)(run *r, double t);

    /* Warns of what is in doubt about an orbit that takes no more steps. */
    void (*last_look)(run *r, orbit *o);

    headway (*headway)(const run *r);
    int64_t (*evaluations)(const run *r); /* for each orbit, but for side steps */
    void (*archive)(archive *a, run *r);
} driver;

extern const driver even_driver, uneven_driver;

#endif
