/* Symbolic derivatives. Each adds a few nodes to the graph for every node that it passes. */
#ifndef GLINT_ALGEBRA_DERIVATIVE_H
#define GLINT_ALGEBRA_DERIVATIVE_H

#include "algebra/expression.h"

/* The derivatives of one expression by the variables 0 to count - 1, in one backward sweep. */
expression *gradient(scope *s, expression_graph *g, expression root, size_t count);

/* The same by each node up to the root, passing only through those that are active. Elements and
 * sums count as variables. */
expression *node_derivatives(scope *s, expression_graph *g, expression root, const bool *active);

/* The derivative of each root along the direction in which variable i, for i < count, changes at
 * the rate direction[i]. */
expression *directional_derivatives(scope *s, expression_graph *g, const expression *roots,
                                    size_t root_count, const expression *direction, size_t count);

/* Which of the variables 0 to count - 1 each of `count` roots involves, as a sparse structure. */
glint_structure dependence_pattern(scope *s, const expression_graph *g, const expression *roots,
                                   size_t count);

#endif
