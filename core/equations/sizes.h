/* Arithmetic on indices. A parameter that an index or a range uses is a size: its value is built
 * into the code, and another value needs another compilation. */
#ifndef GLINT_EQUATIONS_SIZES_H
#define GLINT_EQUATIONS_SIZES_H

#include "equations/loops.h"

typedef struct sizing {
    loops *loops;
    const double *values; /* by parameter */
    bool *is_size;
    expression *images[2]; /* by node, plus one: with the known sizes, and with all parameters */
    size_t capacities[2];
} sizing;

/* A node's operation on other operands, made simpler where the ranges of the indices allow. */
expression rebuild(scope *s, loops *l, expression x, expression left, expression right);

/* With numbers for the sizes that are known. */
expression with_sizes(scope *s, sizing *z, expression x);

/* Makes sizes of all the parameters in an index. Refuses one that involves the state or t. */
expression as_index(scope *s, sizing *z, expression x);

#endif
