/* Spells expressions and strings in C. */
#ifndef GLINT_EQUATIONS_EMIT_H
#define GLINT_EQUATIONS_EMIT_H

#include "algebra/expression.h"

typedef enum dialect {
    FOR_ONE,
    FOR_LANE,   /* the body of a loop that the compiler is to vectorise */
    FOR_VECTOR, /* operands of the type `vector`, for which f is vector_f */
} dialect;

typedef struct emitter {
    text *out;
    const expression_graph *graph;
    const char **variables; /* the C for each of the graph's variables */
    dialect dialect;
} emitter;

/* By node. The base of a power counts twice, since it may be spelt more than once. */
size_t *count_uses(scope *s, const expression_graph *g, const expression *roots, size_t count);

/* Writes constants for the subexpressions that the roots share, and returns the C for each root. */
const char **emit_expressions(scope *s, const emitter *e, const expression *roots, size_t count,
                              int indent);

/* The C for one operation, given its operands as names or literals. */
const char *emit_operation(scope *s, const emitter *e, expression x, const char *left,
                           const char *right);

/* The function to call on a double. */
const char *c_function(const elementary_function *function, dialect wanted);

/* A literal in which every byte that could mean something to a compiler is escaped. */
const char *c_string(scope *s, const char *string);

/* A literal of type double. */
const char *c_number(scope *s, double x);

#endif
