/* Bounds on expressions in the indices of loops. */
#ifndef GLINT_ALGEBRA_INTERVAL_H
#define GLINT_ALGEBRA_INTERVAL_H

#include "algebra/expression.h"

typedef struct interval {
    double least, most;
    bool whole; /* every value is a whole number, which doubles hold exactly */
} interval;

#define ANY_NUMBER ((interval){-INFINITY, INFINITY, false})

interval interval_at(double x);

/* Of a node, given those of its operands. */
interval interval_of_operation(const expression_graph *g, expression x, interval a, interval b);

/* A product with a constant such as 1/3, which is made whole where it is so but for rounding. */
bool is_snapped(const expression_graph *g, expression x);

/* A node's value in doubles, given those of its operands. */
double index_operation(const expression_graph *g, expression x, double a, double b);

/* Whether a node is a comparison, a remainder or the like. */
bool is_stepwise(const expression_graph *g, expression x);

/* What such a node comes to if its operands stay on one step; otherwise the node. */
expression without_steps(expression_graph *g, expression x, interval a, interval b);

#endif
