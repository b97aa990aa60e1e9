/* Turns formulas as they are written into the model's expressions. Short ranges are written out.
 * A long one becomes loops, cut where a branch, a remainder or a definition changes, so that the
 * ends of a chain cost nothing in its middle. */
#ifndef GLINT_EQUATIONS_LOWER_H
#define GLINT_EQUATIONS_LOWER_H

#include "algebra/parser.h"
#include "equations/sizes.h"
#include "equations/stems.h"
#include "equations/terms.h"

typedef struct lowering {
    sizing sizes;
    stems stems;
    vocabulary plain; /* finds the names that have no index, such as m1 for m[1] */
    bool write_out;   /* all ranges, however long */
    size_t ceiling; /* if not 0, a range is refused that would take the graph past so many nodes */

    bool has_loops;
    const char *obstacle; /* why loops cannot express what was lowered, or NULL */
    double operations;    /* roughly, if all that was lowered were written out */
    struct lowering_state *state;
} lowering;

/* Failures are reported in `s`. Another formula may be lowered after one. */
expression lower(scope *s, lowering *w, expression written);

/* Adds the terms that give a value to an element for each index of a range. */
void lower_terms(scope *s, lowering *w, index_range over, expression row, expression value,
                 summands *list);

/* An end of a range that uses no index. */
long lower_end(scope *s, lowering *w, expression written);

#endif
