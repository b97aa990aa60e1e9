/* Composes a method of any number of values with itself. The values depend on the step size, so
 * between two substeps a switch turns those of one size into those of the next. */
#ifndef GLINT_ANALYSIS_COMPOSE_H
#define GLINT_ANALYSIS_COMPOSE_H

#include "tableau/tableau.h"

/* Substeps whose lengths are the entries of a row, none of them zero. Of the switches that give the
 * order of the underlying one-step method's composition, up to `enough`, it
 * takes the cheapest; if none does, the best. The result has no start and no finish. */
glm compose_method(scope *s, const glm *base, matrix weights, int enough);

#endif
