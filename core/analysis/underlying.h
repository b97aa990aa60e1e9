/* The underlying one-step method (section 5.2 of the paper): the map phi, and the ideal start S,
 * for which a step after S equals S after phi. Needs 1 to be a simple eigenvalue of V. */
#ifndef GLINT_ANALYSIS_UNDERLYING_H
#define GLINT_ANALYSIS_UNDERLYING_H

#include "analysis/consistency.h"
#include "analysis/series.h"

typedef struct underlying {
    int order; /* of the trees that are done */
    flow map;
    expansion step; /* its inputs are the ideal start */
    expansion finish;
    matrix u, solver;
} underlying;

/* The finish settles S: it is to be the inverse of S. */
underlying underlying_new(scope *s, forest *f, const tableau *step, matrix u,
                          const tableau *finish);

/* Does the trees of the next order. */
void underlying_extend(underlying *m);

/* Adds a multiple of u to the start's coefficient of a tree of the last order done. */
void underlying_shift(underlying *m, tree t, real amount);

/* Shifts the trees of the last order done so that phi is as near to exact at the next order as any
 * start can make it (the construction in the paper's lemma on the uniqueness of starts). */
void underlying_tune(underlying *m);

#endif
