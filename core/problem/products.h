/* f and its Jacobian's products with some vectors: by the problem's `variational` kernel, or else
 * by its Jacobian, or else by differences. */
#ifndef GLINT_PROBLEM_PRODUCTS_H
#define GLINT_PROBLEM_PRODUCTS_H

#include "problem/instance.h"
#include "problem/jacobian.h"

typedef struct products products;
struct products {
    /* From (y, d1, d2, ...) to (f, J d1, J d2, ...). Returns 0 for success. */
    int (*apply)(const products *p, double t, const double *state, double *rates);
    const instance *instance;
    size_t vectors;

    jacobian *jacobian; /* NULL for a bundle */
    glint_rhs *one;
    double *given, *found; /* (y, d) and its rates, for one vector or for a group in lanes */
    double *parameters;    /* for such a group */
};

products products_new(scope *s, const instance *in, size_t vectors);

#endif
