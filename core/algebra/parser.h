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

/* The names that an expression may use, besides pi and the built-in functions. */
typedef struct vocabulary {
    bool (*find)(void *context, const char *name, expression *meaning);
    void *context;
    strings names; /* to suggest for a mistyped one */
    own_functions functions;
} vocabulary;

/* Refuses bad syntax, an unknown name, or a constant that is not finite, and shows the position.
 * `words` may be NULL. */
expression parse_expression(scope *s, expression_graph *g, const char *source,
                            const vocabulary *words);

/* An expression with no names in it. Its value fits in a double. */
real parse_constant(scope *s, const char *source);

/* Whether an expression could refer to this name. */
bool is_valid_name(const char *name);

#endif
