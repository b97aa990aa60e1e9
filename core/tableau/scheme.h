/* A tableau rounded to doubles for the stepper:
 *
 *     Y = A (h W F) + U x,    y = B (h W F) + V x,    W = diag(weights).
 *
 * Its basis makes the first value the only large one: the first column of U is all ones, and that
 * of V is (1, 0, ..., 0). */
#ifndef GLINT_TABLEAU_SCHEME_H
#define GLINT_TABLEAU_SCHEME_H

#include "base/archive.h"
#include "tableau/tableau.h"

typedef struct scheme {
    size_t stages, inputs, outputs;
    double *A, *U, *B, *V; /* row by row */
    double *weights;
    double *abscissae; /* stage i is at time t + h abscissae[i] */

    /* A splitting method has no stages, but these, laid out as in tableau/splitting.h. */
    size_t kick_count;
    double *drifts, *kicks;
} scheme;

/* The tableau is in such a basis, in which input j approximates a multiple of y, plus h v[j] y'. */
scheme scheme_of(scope *s, const tableau *t, matrix v);

/* One value, which it leaves as it is. */
scheme scheme_copying(scope *s);

/* Whether the only output is the first input. */
bool scheme_is_copy(const scheme *c);

void scheme_archive(archive *a, const char *name, scheme *c);

#endif
