/* How far each order condition may be missed, given the digits of the coefficients. */
#ifndef GLINT_ANALYSIS_ALLOWANCE_H
#define GLINT_ANALYSIS_ALLOWANCE_H

#include "analysis/conditions.h"
#include "analysis/rounding.h"

/* A method's trial, and those of its twins, which are made only when they are needed. */
typedef struct examination {
    trial own;
    const glm *method;
    rounding rounding;
    double floor;
    struct twin *twins;
    trial *ideal; /* the method from its ideal start, if the twins are tried from theirs too */
} examination;

examination examination_new(forest *f, const glm *m, matrix u, conditions asked);

/* The largest of a tree's residuals. */
real examination_residual(const examination *e, tree t);

/* Takes the trial to this order, and gives an allowance for each of its trees. */
const double *find_allowances(examination *e, int order);

#endif
