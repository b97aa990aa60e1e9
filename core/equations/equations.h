/* Equations files, as docs/equations.md describes them. */
#ifndef GLINT_EQUATIONS_EQUATIONS_H
#define GLINT_EQUATIONS_EQUATIONS_H

#include "equations/terms.h"

/* The graph's variables are the state, then t, then the parameters. */
typedef struct equations {
    const char *name, *description;
    expression_graph *graph;
    strings state, parameters, invariant_names;
    double *defaults; /* of the parameters */
    expression *slopes, *invariants;
    strings output_names, definition_names;
    expression *outputs, *definitions;
    expression *initial; /* in the parameters; NULL if the file has none */
    const char *method;
    double step, until, tolerance, from, spacing;
    expression *span; /* step and until in the parameters; NULL if both are plain numbers */
    bool hamiltonian; /* the state is then all momenta, and all positions */
    expression H, H_by_t;
    strings velocities;  /* of a Lagrangian; the first spare variables while it is read */
    expression *momenta; /* of a Lagrangian, with velocities in the first half of the state */
    expression *initial_velocities; /* NULL unless the file starts from them */
    bool starts_at_from;            /* since the initial momenta depend on the time */
    bool *is_size;                  /* by parameter: its value is built in */

    /* Where long ranges stay loops, there are no `slopes` and `initial`, but these. Other
     * expressions may then hold sums. A Hamiltonian's term adds to the slope of its row's
     * conjugate.
     */
    loops *loops; /* or NULL */
    summands terms, start;
} equations;

/* Where the slopes begin to which the terms for an array add. */
static inline size_t first_slope(const equations *e, const array *a)
{
    return e->hamiltonian ? (a->first + e->state.count / 2) % e->state.count : a->first;
}

/* Those who transform the equations may use the variables from this one on. */
static inline size_t first_spare_variable(const equations *e)
{
    return e->state.count + 1 + e->parameters.count;
}

equations equations_parse(scope *s, const char *path, text content);

/* Each setting is NAME=VALUE. Those of sizes take the place of their defaults. */
equations equations_parse_sized(scope *s, const char *path, text content, strings settings);

#endif
