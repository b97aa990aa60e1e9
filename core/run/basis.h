/* Gram and Schmidt's analysis of some vectors. A vector's own part is what is left of it when its
 * shares of the earlier vectors' own parts are taken away. */
#ifndef GLINT_RUN_BASIS_H
#define GLINT_RUN_BASIS_H

#include "base/scope.h"

/* Vectors within a row of numbers: component i of vector k is first[k * gap + i * stride]. */
typedef struct vector_layout {
    size_t first, gap, stride;
} vector_layout;

typedef struct basis {
    size_t count, dim;
    double *wholes, *owns; /* the largest component of each vector, and of its own part */
    double *lengths;       /* of the own parts */
    double *shares;        /* of own part j in vector k, at k * count + j */
    double *units;         /* along the own parts */
} basis;

basis basis_new(scope *s, size_t count, size_t dim);

/* Analyses the first `count` vectors. */
void basis_find(const basis *b, const double *row, vector_layout at, size_t count);

/* Takes the same shares from the vectors of any row. In the row that was analysed, that leaves the
 * own parts. */
void basis_subtract(const basis *b, double *row, vector_layout at);

#endif
