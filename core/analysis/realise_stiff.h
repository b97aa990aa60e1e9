/* Turns B-series into implicit tableaux that are safe however stiff the problem is. */
#ifndef GLINT_ANALYSIS_REALISE_STIFF_H
#define GLINT_ANALYSIS_REALISE_STIFF_H

#include "analysis/series.h"

/* Stages A and weights B such that u y + h B F has the given series through the order. The stages
 * lie ahead in time, and the outputs keep nothing of an infinitely stiff component of y. Parts of
 * the series below `noise`, as a share of its size, are left out. V is u, or absent on failure. */
tableau realise_stiffly(scope *s, series *target, matrix u, int order, double noise);

/* The same for a single series of a state, which comes out as the last stage, and so lies on a
 * stiff problem's slow solution. */
tableau realise_as_stage(scope *s, series *target, int order);

#endif
