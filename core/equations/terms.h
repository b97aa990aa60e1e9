/* A vector or a matrix as a list of terms, each of which stands in loops and adds to an entry. */
#ifndef GLINT_EQUATIONS_TERMS_H
#define GLINT_EQUATIONS_TERMS_H

#include "equations/loops.h"

/* A loop and those round it. NULL is none. */
typedef struct nest {
    const struct nest *outer;
    expression range;
} nest;

/* The row and the column are elements or variables of the state. */
typedef struct summand {
    const nest *loops;
    expression row, value, column;
} summand;

typedef struct summands {
    summand *items;
    size_t count, capacity;
} summands;

void terms_add(scope *s, summands *list, summand item);

expression *terms_values(scope *s, summands list);

/* Of terms that have no loops, and one variable each from 0 on. */
expression *terms_by_row(scope *s, const expression_graph *g, summands list);

const nest *nest_within(scope *s, const nest *outer, expression over);

/* How often the loops' body runs, at most. */
double nest_length(const loops *l, const nest *n);

/* The derivatives of a value by the state: a term for each place where it uses a component. */
summands terms_gradient(scope *s, loops *l, expression value);

/* The same for a vector, with that component as the column. */
summands terms_jacobian(scope *s, loops *l, summands vector);

/* The derivative of a value by t. */
expression derivative_by_time(scope *s, loops *l, expression value);

#endif
