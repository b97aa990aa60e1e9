/* Derives starting and finishing methods. They are symmetric when the method is, and a derived
 * start is the exact inverse of the finish. */
#ifndef GLINT_ANALYSIS_DERIVE_H
#define GLINT_ANALYSIS_DERIVE_H

#include "analysis/consistency.h"

enum { MAX_START_ORDER = 8 };

/* Supplies whichever of the start and finish is absent. An accurate start replaces the method's
 * own, and follows the underlying one-step method for two more orders, up to the limit. Returns
 * NULL, or the reason why it cannot be done. */
const char *complete_method(scope *s, glm *m, const consistency *c, bool accurate);

/* The finish that it would supply to a method of that order. */
tableau derive_finish(scope *s, const glm *m, const consistency *c, int order);

#endif
