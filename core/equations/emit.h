/* Spells expressions and strings in C. */
#ifndef GLINT_EQUATIONS_EMIT_H
#define GLINT_EQUATIONS_EMIT_H

#include "algebra/expression.h"

typedef struct emitter {
    text *out;
    const expression_graph *graph;
    const char *const *variables; /* the C for each of the graph's variables */
    const char *cosine;           /* the function to call for cos */
} emitter;

/* Writes constants for the subexpressions that the roots share, and returns the C for each root. */
const char **emit_expressions(scope *s, const emitter *e, const expression *roots, size_t count,
                              int indent);

/* A literal in which every byte that could mean something to a compiler is escaped. */
const char *c_string(scope *s, const char *string);

/* A literal of type double. */
const char *c_number(scope *s, double x);

#endif
