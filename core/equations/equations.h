/* Equations files, as docs/equations.md describes them. */
#ifndef GLINT_EQUATIONS_EQUATIONS_H
#define GLINT_EQUATIONS_EQUATIONS_H

#include "algebra/expression.h"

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
} equations;

/* Those who transform the equations may use the variables from this one on. */
static inline size_t first_spare_variable(const equations *e)
{
    return e->state.count + 1 + e->parameters.count;
}

equations equations_parse(scope *s, const char *path, text content);

#endif
