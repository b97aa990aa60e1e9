/* Arrays, the indices of loops, and what is known of the expressions that hold them. */
#ifndef GLINT_EQUATIONS_LOOPS_H
#define GLINT_EQUATIONS_LOOPS_H

#include "algebra/interval.h"

/* Element `lowest` + k is the graph's variable `first` + k. */
typedef struct array {
    const char *name;
    size_t first, count;
    long lowest;
    bool plain; /* a name with no index, which counts as an array of one */
} array;

/* The variables that stand for arrays and for indices. A formula as it is written has stems and the
 * parser's indices in their place. */
enum { FIRST_ARRAY = 1 << 28, FIRST_LOOP_INDEX = 2 << 28, FIRST_STEM = 3 << 28 };

typedef enum trait {
    ON_STATE = 1,
    ON_TIME = 2,
    ON_PARAMETERS = 4,
    ON_SUMS = 8,
    ON_VALUES = ON_STATE | ON_TIME | ON_PARAMETERS | ON_SUMS, /* on more than indices */
    DOUBTFUL = 16, /* some index may be out of range, for all that intervals can tell */
    UNEVEN = 32,   /* a shorter range might decide a branch or a remainder */
    AS_WRITTEN = 64,
} trait;

typedef struct facts {
    uint32_t levels; /* a bit for the level of each index that is free in the expression */
    unsigned traits;
    interval values;
    double turns; /* no fewer than the values that the free indices take together */
} facts;

/* An index has a higher level than all that are free in its sum. */
typedef struct loop_index {
    int level;
    expression from, to;
    interval values;
} loop_index;

typedef struct loops {
    expression_graph *graph;
    size_t dim, parameters; /* any variables after those are velocities */
    array *arrays;          /* those of the state in its order, and then the rest */
    size_t state_arrays, array_count, array_capacity;
    loop_index *indices;
    size_t index_count, index_capacity;
    facts *known; /* by node */
    size_t known_count, known_capacity;
} loops;

facts facts_of(loops *l, expression x);

/* The range of the one index that has this level and these bounds. */
expression loop_range(loops *l, int level, expression from, expression to);

/* NULL unless the node is an index. It lasts until the next loop_range. */
const loop_index *loop_index_of(const loops *l, expression x);

static inline int range_level(const loops *l, expression over)
{
    return loop_index_of(l, range_of(l->graph, over).index)->level;
}

/* No fewer than the values that the range's index takes. */
double range_length(const loops *l, expression over);

/* Roughly how many operations an expression would have, written out. */
double operations_in(scope *s, loops *l, expression x);

/* An element, or a variable of the state, is number `varying` + `fixed` of its array, from 0. */
typedef struct location {
    const array *array;
    expression varying;
    long fixed;
} location;

location locate(loops *l, expression x);

/* Takes the constant terms out of a sum of indices. */
expression without_constants(loops *l, expression x, double *constant);

#endif
