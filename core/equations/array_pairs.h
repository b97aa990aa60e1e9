/* Finds momenta and positions in equations that stay loops, array by array. */
#ifndef GLINT_EQUATIONS_ARRAY_PAIRS_H
#define GLINT_EQUATIONS_ARRAY_PAIRS_H

#include "equations/equations.h"

typedef struct array_pairs {
    bool found, coupled;
    bool *is_momentum; /* by array */
    size_t *first;     /* by array: the number of the pair of its first component */
    summands forces, velocities;
    summands inverse_masses; /* if `second_order`: the velocities, each over its momentum */
    bool second_order;
} array_pairs;

array_pairs array_pairs_find(scope *s, const equations *e);

#endif
