/* Closes a loop by Newton's method, damped as by Levenberg and Marquardt.
 *
 * The equations are singular: a periodic orbit may begin anywhere along itself, and each symmetry
 * or invariant makes a family of them. The damping falls with the residual, so the steps tend to
 * those of least norm, and converge fast to a nearby member, with no rank to be decided. */
#ifndef GLINT_PERIODIC_SHOOTING_H
#define GLINT_PERIODIC_SHOOTING_H

#include "periodic/loop.h"
#include "problem/observable.h"

/* A quantity that is to stay at a level: a function of the problem's, or else the user's own. */
typedef struct constraint {
    const char *name;
    double (*function)(const glint_instance *self, double t, const double *y);
    meter *meter;
    double level;
} constraint;

typedef struct shooting {
    scope *scope;
    mover *mover;
    loop loop;
    loop finer; /* the same nodes, traced with finer steps */
    double *scales;
    bool keeps_period;
    double guessed_period;
    constraint held; /* with no name if there is none */

    /* These two are in `scales`. */
    double residual;
    double error; /* that the integration makes in the legs, with its rounding */
    int iterations;
} shooting;

/* Whether the quantity is constant along the loop. */
bool shooting_conserves(const shooting *sh, const constraint *quantity);

/* Improves the loop for as long as that pays, and leaves it and `finer` traced. Returns false if
 * they cannot be. */
bool shooting_refine(shooting *sh);

/* Whether the residual is no more than the integration accounts for. */
bool shooting_is_closed(const shooting *sh);

#endif
