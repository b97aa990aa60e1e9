/* The Legendre transform of a Lagrangian that is quadratic in the velocities. */
#ifndef GLINT_EQUATIONS_LAGRANGIAN_H
#define GLINT_EQUATIONS_LAGRANGIAN_H

#include "algebra/expression.h"

/* The graph's variables are n momenta, n positions, t, and the parameters. Velocity i is the
 * variable first_velocity + i, and those are the last. */
typedef struct lagrangian {
    expression L;
    size_t n, first_velocity;
    const char *const *velocity_names;
    const double *parameters; /* their defaults */
} lagrangian;

typedef struct legendre_transform {
    expression H, H_by_t, *slopes;
    expression *velocities; /* in the state */
    expression *momenta;    /* in the positions and the velocities */
} legendre_transform;

/* Refuses, with the reason, an L that has no transform of this kind. */
legendre_transform lagrangian_transform(scope *s, expression_graph *g, const lagrangian *given);

/* Rewrites the roots, with these values in the place of the velocities. */
void lagrangian_substitute(scope *s, expression_graph *g, const lagrangian *given,
                           const expression *velocities, expression *roots, size_t count);

#endif
