/* The one reader of arithmetic: coefficients, numbers on the command line, and equations. */
#ifndef GLINT_ALGEBRA_PARSER_H
#define GLINT_ALGEBRA_PARSER_H

#include "algebra/expression.h"

/* Functions of the user's own, which hide built-in ones of the same name. */
typedef struct own_functions {
    strings names;
    expression (*call)(void *context, size_t index, const expression *arguments, size_t count);
    void *context;
} own_functions;

/* The variables from this one on are the indices that sums and keys name. */
enum { FIRST_WRITTEN_INDEX = 1 << 30 };

typedef struct bound_index {
    const struct bound_index *outer;
    const char *name;
    expression variable;
} bound_index;

/* The names that an expression may use, besides pi and the built-in functions. */
typedef struct vocabulary {
    bool (*find)(void *context, const char *name, expression *meaning);
    void *context;
    strings names; /* to suggest for a mistyped one */
    own_functions functions;

    /* With this, there are elements and sums. It gives the variable that stands for an array. */
    bool (*find_array)(void *context, const char *name, expression *array);
    bool (*is_array)(void *context, const char *name); /* one that is declared as such */
    void *arrays;
    const bound_index *indices;
} vocabulary;

/* Refuses bad syntax, an unknown name, or a constant that is not finite, and shows the position.
 * `words` may be NULL. */
expression parse_expression(scope *s, expression_graph *g, const char *source,
                            const vocabulary *words);

/* A key such as x[i=1..N], x[1..N] or x[N]. */
typedef struct indexed_name {
    const char *name, *index_name; /* the second may be "" */
    index_range over;
} indexed_name;

indexed_name parse_indexed_name(scope *s, expression_graph *g, const char *source,
                                const vocabulary *words);

/* An expression with no names in it. Its value fits in a double. */
real parse_constant(scope *s, const char *source);

/* Whether an expression could refer to this name. */
bool is_valid_name(const char *name);

#endif
