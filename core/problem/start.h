/* How an orbit's initial state is made: a whole state, then some components, then a level. A
 * Lagrangian's start may be drafted with velocities in the place of the momenta. */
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
    bool sets_position, sets_momentum, sets_velocity;
} outset;

/* The names that may stand for the first half of the state; none unless it has a Lagrangian. */
strings start_velocities(const instance *in);

/* Notes that the start sets a component, or a velocity, whose index follows the state's. Returns
 * its place in the draft. Refuses a mixture of velocities and momenta. */
size_t start_will_set(scope *s, outset *origin, const instance *in, size_t index);

bool start_in_velocities(const outset *origin, const instance *in);

static inline bool start_adjusts(const outset *origin, size_t component)
{
    return origin->level && origin->adjusted == component;
}

/* Whether each component gets a value, given that the `others` do. */
bool start_is_complete(scope *s, const outset *origin, const instance *in, const size_t *others,
                       size_t count);

/* All but the level. A component that gets no value is zero. */
double *start_draft(scope *s, const outset *origin, const instance *in);

/* Adjusts the draft, if there is a level. Returns false if that has no root. */
bool start_reach_level(scope *s, const outset *origin, const instance *in, double *draft);

/* The state that a draft stands for, which may be the draft itself. */
const double *start_state(scope *s, const outset *origin, const instance *in, const double *draft);

#endif
