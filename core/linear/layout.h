/* What the factorisations of each layout share. For core/linear alone. */
#ifndef GLINT_LINEAR_LAYOUT_H
#define GLINT_LINEAR_LAYOUT_H

#include "linear/factor.h"

typedef struct factor_layout {
    void (*prepare)(scope *s, factors *f);
    bool (*compute)(factors *f, const double *jacobian, double complex shift);
    void (*solve)(factors *f, double *x);
} factor_layout;

struct factors {
    const factor_layout *layout;
    const glint_structure *structure;
    size_t dim, parts;
    size_t order; /* dim * parts */
    void *own;    /* the layout's */
    bool lacks_memory;
};

extern const factor_layout dense_layout, banded_layout, sparse_layout;

/* Entry (row, column) of the real 2 by 2 matrix that multiplies by -shift. */
static inline double shift_part(double complex shift, size_t row, size_t column)
{
    return row == column ? -creal(shift) : row ? -cimag(shift) : cimag(shift);
}

/* Writes I - shift J to zeroed storage that has entry (i, j) at origin[i + j * stride]. */
void assemble_by_columns(const factors *f, const double *jacobian, double complex shift,
                         double *origin, size_t stride);

#endif
