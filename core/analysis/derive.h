/* Derives starting and finishing methods. */
#ifndef GLINT_ANALYSIS_DERIVE_H
#define GLINT_ANALYSIS_DERIVE_H

#include "analysis/consistency.h"

enum { MAX_START_ORDER = 8 };

/* Supplies whichever of the start and finish is absent. They are symmetric when the method is, and
 * the start is the exact inverse of the finish. An accurate start replaces the method's own, and
 * follows the underlying one-step method for two more orders, up to the limit; for one value it is
 * the processor. Returns NULL, or the reason why it cannot be done. */
const char *complete_method(scope *s, glm *m, const consistency *c, bool accurate);

/* The finish that it would supply to a method of that order. */
tableau derive_finish(scope *s, const glm *m, const consistency *c, int order);

/* Gives a method of one value the start and finish that raise it to its effective order, if that is
 * higher, and if it has none with stages. */
void add_processor(scope *s, glm *m, const consistency *c);

typedef struct stiff_ends {
    tableau start, finish;
} stiff_ends;

/* Stiffly stable stand-ins for the derived start or finish of a completed method. They agree with
 * those to the method's order, so either start goes with either finish. One is absent if it is not
 * asked for or not needed, as for a method that is itself unstable on stiff problems. */
stiff_ends derive_stiff_ends(scope *s, const glm *m, const consistency *c, bool of_start,
                             bool of_finish);

#endif
