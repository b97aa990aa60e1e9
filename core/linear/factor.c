#include "linear/layout.h"

factors *factors_new(scope *s, const glint_structure *structure, size_t dim, size_t parts)
{
    static const factor_layout *const layouts[] = {[GLINT_DENSE] = &dense_layout,
                                                   [GLINT_BANDED] = &banded_layout,
                                                   [GLINT_SPARSE] = &sparse_layout};
    factors *f = NEW(s, factors, 1);
    *f = (factors){layouts[structure->layout], structure, dim, parts, dim * parts, NULL, false};
    f->layout->prepare(s, f);
    return f;
}

/* The entries in a row of the factors. For a sparse matrix it is a guess. */
static double row_length(const glint_structure *structure, size_t dim, size_t parts)
{
    const size_t entries = structure->layout == GLINT_DENSE ? dim
                           : structure->layout == GLINT_BANDED
                               ? 2 * structure->lower + structure->upper + 2
                               : 4 * (structure->row_start[dim] / dim + 1);
    return (double)(entries * parts);
}

double factors_bytes(const glint_structure *structure, size_t dim, size_t parts)
{
    return row_length(structure, dim, parts) * (double)(dim * parts * sizeof(double));
}

double factors_cost(const glint_structure *structure, size_t dim, size_t parts)
{
    const double overhead = 6;
    return overhead + row_length(structure, dim, parts) / 3;
}

bool factors_compute(factors *f, const double *jacobian, double complex shift)
{
    return f->layout->compute(f, jacobian, shift);
}

bool factors_lack_memory(const factors *f)
{
    return f->lacks_memory;
}

void factors_solve(factors *f, double *x)
{
    f->layout->solve(f, x);
}
