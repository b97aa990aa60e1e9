/* Writes a long computation as many short functions on one array `w`. Slot i of it is the graph's
 * variable i; the results and the computation's own slots come after the variables. */
#ifndef GLINT_EQUATIONS_PARTS_H
#define GLINT_EQUATIONS_PARTS_H

#include "equations/source.h"

typedef struct computation {
    const char *name;
    const expression *roots;
    const size_t *results; /* the slot for each root */
    size_t count;
    size_t first_free; /* slot */
} computation;

/* Defines NAME(w), for doubles or for the type `vector`. Returns how many slots it needs. */
size_t write_parts(source *c, const computation *job, dialect wanted, const char *attributes);

#endif
