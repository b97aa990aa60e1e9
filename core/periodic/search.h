/* From a guess to a periodic orbit and its stability. */
#ifndef GLINT_PERIODIC_SEARCH_H
#define GLINT_PERIODIC_SEARCH_H

#include "periodic/floquet.h"

typedef struct periodic_guess {
    const instance *instance;
    const double *y;
    double period;
    const run_plan *plan; /* its span is that period */
    bool keeps_period;    /* and not the energy */
    constraint surface;   /* that y was put on; with no name if there is none */
    const volatile sig_atomic_t *stop;
} periodic_guess;

typedef struct periodic_orbit {
    const double *y;
    double period, least_period; /* they differ only if the period was not free */
    int64_t steps;               /* in a period, unless error control chooses them */
    bool forced;
    bool at_rest; /* which only a forced one may be */
    constraint held;
    double residual; /* the gaps, relative to how far each component moves */
    int iterations;
    int64_t evaluations;
    floquet floquet;
} periodic_orbit;

/* Fails if it finds none, or only an equilibrium of an autonomous problem. */
periodic_orbit periodic_search(scope *s, periodic_guess guess);

#endif
