/* Algebraic stability: a positive definite G and a diagonal D >= 0 such that
 *
 *     [ D A + A^T D - B^T G B    D U - B^T G V ]
 *     [ U^T D - V^T G B          G - V^T G V   ]    is positive semidefinite. */
#ifndef GLINT_ANALYSIS_ALGEBRAIC_H
#define GLINT_ANALYSIS_ALGEBRAIC_H

#include "analysis/consistency.h"
#include "analysis/spectrum.h"

/* `accuracy` is that of the coefficients. */
finding check_algebraic_stability(scope *s, const tableau *step, const consistency *c,
                                  const spectrum *roots, double accuracy);

#endif
