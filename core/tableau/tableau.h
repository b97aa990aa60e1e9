/* The coefficients of  Y = h A F + U x,  y = h B F + V x,  which takes inputs x to outputs y. */
#ifndef GLINT_TABLEAU_TABLEAU_H
#define GLINT_TABLEAU_TABLEAU_H

#include "tableau/matrix.h"

typedef struct tableau {
    matrix A, U, B, V;
} tableau;

/* Of either count, 0 means to go by the looks of the entries, and a negative one means all. */
typedef struct precision {
    int stated;    /* how many digits are right */
    int inherited; /* how many the numbers had, from which the step's entries were computed */
} precision;

/* A general linear method. Its start or finish may be absent. */
typedef struct glm {
    tableau start, step, finish;
    precision digits;
} glm;

static inline bool tableau_present(const tableau *t)
{
    return t->V.entries;
}

tableau tableau_without_stages(scope *s, matrix V);

/* `b` is a row. */
tableau tableau_runge_kutta(scope *s, matrix A, matrix b);

/* Steps of the implicit midpoint rule, whose lengths are the entries of a row. */
tableau tableau_composition(scope *s, matrix weights);

/* Sets the start and finish from a constant C and a Runge-Kutta method R:
 * y1 = (R_h + R_-h) y / 2 and y2 = C (R_h - R_-h) y / 2, and the inverse of that. */
void glm_set_triple(scope *s, glm *m, real C, const tableau *R);

/* The stages of A with step h, followed by those with step -h. */
matrix with_both_signs(scope *s, matrix A);

/* The same map, taking new inputs x' with x = before x', and giving new outputs y' = after y. */
tableau tableau_in_basis(scope *s, const tableau *t, matrix before, matrix after);

#endif
