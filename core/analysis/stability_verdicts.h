/* The stability of a method, as far as the digits of its coefficients decide it. */
#ifndef GLINT_ANALYSIS_STABILITY_VERDICTS_H
#define GLINT_ANALYSIS_STABILITY_VERDICTS_H

#include "analysis/analysis.h"

/* Sets the region and the algebraic stability, once all else is known. */
void judge_stability(scope *s, analysis *a);

#endif
