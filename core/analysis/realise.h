/* Turns B-series into explicit tableaux, by choosing weights for a fixed set of stages. */
#ifndef GLINT_ANALYSIS_REALISE_H
#define GLINT_ANALYSIS_REALISE_H

#include "analysis/series.h"

/* Stages A and weights B such that y + h B F has the given series through the order, one for each
 * row of B. Its second half of stages is its first with -h for h, so a series that is even or odd
 * in h is realised by a map that is exactly so. U is all ones, and V is absent. */
tableau realise(scope *s, series *target, int order);

/* Half the number of steps' length that the series span: about k / 2 for a k-step method. */
double series_reach(series *target, int order);

/* Explicit stages with abscissae within the reach. They have no pattern, and so independent
 * series. */
matrix scattered_stages(scope *s, size_t count, double reach);

#endif
