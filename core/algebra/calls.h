/* What a call of a built-in function, a comparison or a choice becomes in the graph. */
#ifndef GLINT_ALGEBRA_CALLS_H
#define GLINT_ALGEBRA_CALLS_H

#include "algebra/expression.h"

/* How many arguments the function takes, or 0 if there is none of that name. */
size_t builtin_arity(const char *name);

strings builtin_names(scope *s);
expression builtin_call(expression_graph *g, const char *name, const expression *arguments);

/* Truth is any value but 0. These give 1 or 0. */
expression graph_not(expression_graph *g, expression x);
expression graph_and(expression_graph *g, expression a, expression b);
expression graph_or(expression_graph *g, expression a, expression b);
expression graph_at_most(expression_graph *g, expression a, expression b);

#endif
