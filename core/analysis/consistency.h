/* Consistency: V u = u, U u = 1, B 1 + V v = u + v, and w V = w with w u = 1. */
#ifndef GLINT_ANALYSIS_CONSISTENCY_H
#define GLINT_ANALYSIS_CONSISTENCY_H

#include "analysis/tolerance.h"
#include "tableau/tableau.h"

typedef struct consistency {
    finding finding;
    matrix u, v; /* columns: the values approximate u y + h v y' */
    matrix w;    /* a row; absent if 1 is a defective eigenvalue of V */
    bool simple; /* whether 1 is a simple eigenvalue of V */
} consistency;

/* A start, if the method has one, settles the multiple of u that v is free to contain. The start
 * and finish are checked too. */
consistency check_consistency(scope *s, const glm *m);

/* The inverse of [I - V, u; gauge, 0], for a row with gauge u = 1. Absent unless 1 is simple. */
matrix bordered_inverse(scope *s, matrix V, matrix u, matrix gauge);

#endif
