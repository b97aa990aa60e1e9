/* Writes the body of a function as nested loops. Each operation is written once, in the outermost
 * loop that has all its indices. */
#ifndef GLINT_EQUATIONS_NESTED_H
#define GLINT_EQUATIONS_NESTED_H

#include "equations/source.h"

typedef struct body body;

/* Where an array of the state lies: in which argument, and from where on. */
typedef struct placement {
    const char *buffer;
    size_t first;
} placement;

typedef struct body_style {
    const placement *places; /* by array; NULL for y */
    bool lanes;              /* the values are vectors, as write_vector_functions defines them */
    bool compensated;        /* sums carry their rounding errors along */
} body_style;

/* The macros and functions that bodies use. */
extern const char BODY_SUPPORT[];

/* The roots are all the values that will be asked for. */
body *body_new(source *c, body_style style, const expression *roots, size_t count);

/* What follows stands in these loops. */
void body_enter(body *b, const nest *around);

/* Or in just that turn of one loop in which the index has a value, given in C. */
void body_enter_at(body *b, const nest *around, const char *index);

/* The C for a value. */
const char *body_value(body *b, expression x);

/* The C for a component's place, where its array starts at `first`. */
const char *body_place(body *b, expression component, size_t first);

void body_statement(body *b, const char *statement);

/* Adds to a component's entry in an array, which no value reads. Additions may change places. */
void body_add(body *b, placement into, expression component, expression value);

/* Appends it all to the source. */
void body_finish(body *b);

#endif
