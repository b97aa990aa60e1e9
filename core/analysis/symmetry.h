/* Symmetry (section 3 of the paper): involutions L and P such that
 *
 *     A + P A P = U V^-1 B,    U = P U V^-1 L,    B = L V^-1 B P,    V = L V^-1 L. */
#ifndef GLINT_ANALYSIS_SYMMETRY_H
#define GLINT_ANALYSIS_SYMMETRY_H

#include "analysis/tolerance.h"
#include "tableau/tableau.h"

typedef struct symmetry {
    finding finding;
    matrix L;
    size_t *partner; /* P exchanges stage i with partner[i] */
    tableau reduced; /* if present, the minimal form: it was judged, and L acts on its values */
} symmetry;

symmetry find_symmetry(scope *s, const tableau *step);

/* The same, but what redundant values leave undecided is judged on the minimal form. */
symmetry find_minimal_symmetry(scope *s, const tableau *step);

typedef struct start_symmetry {
    finding finding; /* that S(-h) = L S(h) */
    int order;       /* if not, the order of the trees through which it holds */
} start_symmetry;

start_symmetry check_start_symmetry(scope *s, const tableau *start, matrix L);

#endif
