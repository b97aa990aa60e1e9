/* A time loop. It takes the steps, shows them to the observers, and hands out the samples and the
 * times `at`. */
#ifndef GLINT_RUN_DRIVER_H
#define GLINT_RUN_DRIVER_H

#include "run/run.h"

typedef struct driver {
    /* `whole` is the entrants as one problem, and the run's `solution` is its initial state. */
    void (*begin)(run *r, const instance *whole, const entrant *entrants);
    void (*advance)(run *r, int64_t target);
    void (*finish)(run *r);

    /* The state of the whole, at the present time. Returns NULL, or what went wrong. */
    const char *(*solution)(run *r, double *y);

    /* Hands out the rows of the last step that come before t. NULL if there can be none. */
    void (*catch_up)(run *r, double t);

    headway (*headway)(const run *r);
    int64_t (*evaluations)(const run *r); /* for each orbit, but for side steps */
    void (*archive)(archive *a, run *r);
} driver;

extern const driver even_driver, uneven_driver;

#endif
