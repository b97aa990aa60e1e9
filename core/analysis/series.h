/* B-series: the sum over trees t of h^|t| a(t) F(t)(y) / sigma(t). The exact solution has
 * a(t) = 1 / gamma(t). The coefficient of the empty tree is not stored: it is 1 for a stage, 0 for
 * a slope, and the preconsistency vector u for a method's values. */
#ifndef GLINT_ANALYSIS_SERIES_H
#define GLINT_ANALYSIS_SERIES_H

#include "analysis/trees.h"
#include "tableau/tableau.h"

/* Several series side by side. They start as zero. */
typedef struct series {
    forest *forest;
    size_t width;
    real *orders[MAX_TREE_ORDER + 1];
} series;

series *series_new(forest *f, size_t width);

/* The coefficients of a tree, one for each series. */
real *series_at(series *x, tree t);

/* The same as a column that shares their storage. */
matrix series_column(series *x, tree t);

/* The series that a tableau makes of its inputs. Expand the trees in order. */
typedef struct expansion {
    const tableau *tableau;
    series *inputs, *slopes, *stages, *outputs;
} expansion;

expansion expansion_new(const tableau *t, series *inputs);

/* The slopes at a tree need only the smaller trees. The stages and outputs need the slopes and the
 * inputs at that tree. */
void expand_slopes(const expansion *e, tree t);
void expand_values(const expansion *e, tree t);
void expand(const expansion *e, tree t);

/* The expansion of a tableau with one input, which is y itself, through an order. */
expansion expansion_from_identity(forest *f, const tableau *t, int order);

/* A one-step map, as a series that another can be composed with. Set the trees in order. */
typedef struct flow {
    series *value;
    series *children; /* the product of `value` over a tree's children */
} flow;

flow flow_new(forest *f);
void flow_set(const flow *map, tree t, real value);
real exact_coefficient(const forest *f, tree t);

/* The map followed by x has the coefficients x(empty) map(t) + x(t) + further terms, which involve
 * smaller trees only. This adds `sign` times those further terms to `sum`. */
void add_composition_terms(const flow *map, series *x, tree t, double sign, real *sum);

#endif
