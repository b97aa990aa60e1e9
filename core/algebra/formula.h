/* An expression in named variables, evaluated in double precision. */
#ifndef GLINT_ALGEBRA_FORMULA_H
#define GLINT_ALGEBRA_FORMULA_H

#include "algebra/expression.h"

typedef struct formula formula;

/* Variable i of the graph is `variables[i]` at evaluation. */
formula *formula_new(scope *s, const expression_graph *g, expression root);

/* A formula belongs to one thread at a time. */
double formula_value(formula *f, const double *variables);

#endif
