/* Where a state goes in a given time, and how that depends on the state. */
#ifndef GLINT_PERIODIC_MOVER_H
#define GLINT_PERIODIC_MOVER_H

#include "run/run.h"

#include <signal.h>

typedef struct mover {
    scope *scope;
    run_plan plan;                  /* its method, solvers and control */
    const instance *orbit, *varied; /* the second has a tangent vector for each component */
    const volatile sig_atomic_t *stop;
    double *work;
    int64_t longest;    /* the most steps that a leg has taken */
    int64_t step_limit; /* for a leg under error control; 0 for none */
    int64_t evaluations;
    bool met_jump;     /* of f, as the state crossed a surface, in a leg that `seeks_jumps` */
    glint_error fault; /* of the last leg that failed */
} mover;

typedef struct leg {
    double from, until;
    int64_t steps; /* unless error control chooses them */
    bool finer;    /* whether to take shorter steps than those */
    bool seeks_jumps;
    const double *start;
    double *end;
    double *low, *high;   /* are widened to hold the states on the way; both may be NULL */
    double *derivative;   /* of `end` by `start`, row by row; or NULL */
    const double *scales; /* with a derivative: the size of each component */
} leg;

/* `y` is any state at which f is defined. */
mover *mover_new(scope *s, const run_plan *plan, const instance *in, const double *y,
                 const volatile sig_atomic_t *stop);

/* Gives no warning. Returns false if the integration fails, and fails itself at an interrupt. */
bool mover_follow(mover *m, leg l);

#endif
