/* Sums of a step's slopes that vanish up to some order, whatever the problem. They show how large
 * the next terms of the solution's series are, with no second method. The slopes are f at the
 * start, those of the stages, and f at the end. */
#ifndef GLINT_CONTROL_NULL_RULES_H
#define GLINT_CONTROL_NULL_RULES_H

#include "tableau/scheme.h"

typedef struct null_rules {
    size_t slope_count;
    int order;       /* h times a rule's sum is of this order plus one */
    size_t count;    /* of the rules of that order, which come first */
    size_t coarser;  /* of the rules of one order less */
    double *weights; /* a row for each rule; they are orthogonal, and as long as b */
} null_rules;

/* The order is the highest, up to the method's, at which some rule still sees the error of
 * y' = f(t). A splitting method's one stage is its mean slope. */
null_rules null_rules_of(scope *s, const scheme *c, int method_order);

/* The order on y' = f(t). For a collocation method it is the order itself. */
int quadrature_order(const scheme *c);

#endif
