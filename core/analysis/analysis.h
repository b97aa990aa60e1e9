/* All that the theory says of one method. What does not apply is absent, or UNDECIDED with a
 * reason. */
#ifndef GLINT_ANALYSIS_ANALYSIS_H
#define GLINT_ANALYSIS_ANALYSIS_H

#include "analysis/canonical.h"
#include "analysis/order.h"
#include "analysis/region.h"
#include "analysis/rounding.h"
#include "analysis/symmetry.h"
#include "analysis/symplectic.h"
#include "tableau/blocks.h"

typedef struct analysis {
    glm method; /* with its start and finish, unless `incomplete` says why not */
    bool start_derived, finish_derived;
    const char *incomplete;

    rounding rounding;
    stage_blocks blocks;
    consistency consistency;
    spectrum spectrum;
    matrix abscissae;

    bool has_order, has_attainable_order;
    order_result order, attainable_order;
    int stage_order;

    /* The series of a step from the best start, through the trees of `series_order`. */
    expansion series;
    int series_order;
    /* The underlying one-step method, through `underlying_order`, and its leading error
     * coefficients (phi(t) - 1/gamma(t)) / sigma(t). */
    series *underlying;
    int underlying_order;
    tree_values errors;

    symmetry symmetry;
    start_symmetry start_symmetry;
    symplecticity symplecticity;
    canonical canonical;
    stability_matrix stability_matrix;
    stability_region region;
    finding algebraically_stable;
} analysis;

const analysis *analyse(scope *s, const glm *m);

/* The same, with the start and finish that a completed file should have: the processor of a method
 * of one value, and stiffly stable ones for a stiff method that is not symmetric. */
const analysis *analyse_for_file(scope *s, const glm *m);

/* The 2-norm of the leading error coefficients; NaN if they are not known. */
double error_norm(const analysis *a);

#endif
