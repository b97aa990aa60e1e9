/* An expression in named variables, evaluated in double precision. */
#ifndef GLINT_ALGEBRA_FORMULA_H
#define GLINT_ALGEBRA_FORMULA_H

#include "algebra/expression.h"

typedef struct formula formula;

/* Variable i of the graph is `variables[i]` at evaluation. */
formula *formula_new(scope *s, const expression_graph *g, expression root);

/* A formula belongs to one thread at a time. */
double formula_value(formula *f, const double *variables);

/* For expressions that share their work. Its value is the first, and `formula_part` then reads any.
 */
formula *formula_of_several(scope *s, const expression_graph *g, const expression *roots,
                            size_t count);
double formula_part(const formula *f, expression root);

#endif
