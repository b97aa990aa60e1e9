/* How an orbit's initial state is made: a whole state, then some components, then a level. */
#ifndef GLINT_PROBLEM_START_H
#define GLINT_PROBLEM_START_H

#include "problem/observable.h"

/* A component whose value is an expression of the parameters. */
typedef struct assignment {
    size_t component;
    const char *source;
} assignment;

typedef struct outset {
    const double *whole; /* NULL for the problem's own */
    assignment *assignments;
    size_t count;
    const observable *level; /* which is to be zero at the time `from`; or NULL */
    size_t adjusted;
    double from;
} outset;

static inline bool start_adjusts(const outset *origin, size_t component)
{
    return origin->level && origin->adjusted == component;
}

/* Whether each component gets a value, given that the `others` do. */
bool start_is_complete(scope *s, const outset *origin, const instance *in, const size_t *others,
                       size_t count);

/* All but the level. A component that gets no value is zero. */
double *start_state(scope *s, const outset *origin, const instance *in);

/* Adjusts the state, if there is a level. Returns false if that has no root. */
bool start_reach_level(scope *s, const outset *origin, const instance *in, double *y);

#endif
