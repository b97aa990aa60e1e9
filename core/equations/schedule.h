/* Orders a long computation and cuts it into parts, which pass values through an array of slots. A
 * compiler's time is then in proportion to the length. */
#ifndef GLINT_EQUATIONS_SCHEDULE_H
#define GLINT_EQUATIONS_SCHEDULE_H

#include "algebra/expression.h"

enum { PART_LENGTH = 256 };

typedef struct schedule {
    expression *order; /* the operations; number k is in part k / PART_LENGTH */
    size_t length;
    size_t *part; /* by node */
    size_t *slot; /* by node: where its value waits for later parts, or 0 */
    size_t slot_count;
} schedule;

/* The slots below `first_slot`, which is not 0, are the caller's. */
schedule schedule_new(scope *s, const expression_graph *g, const expression *roots, size_t count,
                      size_t first_slot);

#endif
