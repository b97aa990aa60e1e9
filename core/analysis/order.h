/* Order conditions. A method has order p with the start S if a step after S equals S after the
 * exact flow, through the trees of order p, and the finish undoes S that closely. */
#ifndef GLINT_ANALYSIS_ORDER_H
#define GLINT_ANALYSIS_ORDER_H

#include "analysis/underlying.h"

typedef struct tree_value {
    const char *tree;
    real value;
} tree_value;

typedef struct tree_values {
    tree_value *items;
    size_t count, capacity;
} tree_values;

typedef struct order_result {
    int order;
    bool at_least;   /* the search ended at its limit, not at a failure */
    int undecided;   /* so many of the last orders may hold or not: the digits are too few to say */
    double residual; /* the largest among the conditions that hold */
    /* The trees of the next order that fail, each with its largest residual. */
    tree_values failing;
    bool finish_fails; /* those are the finish's conditions */
} order_result;

/* The highest order whose trees can be tested in about a second. */
int order_limit(const glm *m);

/* With the method's own start and finish. Stops once it has shown the order `enough`. */
order_result method_order(scope *s, const glm *m, matrix u, int enough);

/* With the best start, if 1 is a simple eigenvalue of V. */
order_result attainable_order(scope *s, const glm *m, const consistency *c, int enough);

/* A start in decimals is judged leniently, but cannot do better than the best. And whether the
 * digits suffice shows in the attainable order, whose residuals have no arbitrary scale. */
order_result order_beside_best(order_result own, order_result best);

/* The order with the start that this finish undoes. */
int order_with_finish(scope *s, const glm *m, matrix u, const tableau *finish, int enough);

/* The series of a start that gives the order, through that order. It begins with u and v. At the
 * last order, where a multiple of u is free, the row `gauge` times it is zero. */
underlying best_start(scope *s, const tableau *step, const consistency *c, matrix gauge, int order);

/* The largest q <= order for which every stage is the exact solution through the trees of order q,
 * from the best start if there is one. If `last_is_free`, the start may take out a defect of that
 * order which all stages share. */
int stage_order(scope *s, const glm *m, const consistency *c, int order, bool last_is_free);

void tree_values_add(scope *s, tree_values *list, const char *name, real value);

#endif
