#include "linear/eigen.h"

#include "base/random.h"

#include <lapacke.h>

static void check(scope *s, lapack_int info)
{
    if (info == LAPACK_WORK_MEMORY_ERROR || info == LAPACK_TRANSPOSE_MEMORY_ERROR)
        fail_out_of_memory(s);
    if (info)
        fail(s, GLINT_FAILED, "LAPACK cannot find the eigenvalues of a matrix");
}

/* LAPACK stops the program when it meets an infinity. */
static double *finite_copy(scope *s, size_t n, const double *matrix)
{
    for (size_t i = 0; i < n * n; i++)
        check(s, !(fabs(matrix[i]) < 1e150));
    return scope_copy(s, matrix, n * n, sizeof *matrix);
}

/* From n real parts and then n imaginary ones. */
static double complex *join_parts(scope *s, size_t n, const double *parts)
{
    double complex *values = NEW(s, double complex, n);
    for (size_t i = 0; i < n; i++)
        values[i] = parts[i] + parts[n + i] * I;
    return values;
}

static double complex *decompose(scope *s, size_t n, double *matrix, double *vectors)
{
    const lapack_int order = (lapack_int)n;
    double *parts = NEW(s, double, 2 * n);
    check(s, LAPACKE_dgeev(LAPACK_ROW_MAJOR, 'N', vectors ? 'V' : 'N', order, matrix, order, parts,
                           parts + n, NULL, order, vectors, order));
    return join_parts(s, n, parts);
}

double complex *eigenvalues(scope *s, size_t n, const double *matrix)
{
    return decompose(s, n, finite_copy(s, n, matrix), NULL);
}

double complex *conditioned_eigenvalues(scope *s, size_t n, const double *matrix,
                                        double *conditions)
{
    const lapack_int order = (lapack_int)n;
    double *parts = NEW(s, double, 4 * n), *vectors = NEW(s, double, 2 * n * n), norm;
    lapack_int low, high;
    check(s, LAPACKE_dgeevx(LAPACK_ROW_MAJOR, 'N', 'V', 'V', 'E', order, finite_copy(s, n, matrix),
                            order, parts, parts + n, vectors, order, vectors + n * n, order, &low,
                            &high, parts + 2 * n, &norm, conditions, parts + 3 * n));
    for (size_t i = 0; i < n; i++)
        conditions[i] = 1 / conditions[i];
    return join_parts(s, n, parts);
}

bool complex_eigenvalues(size_t n, double complex *matrix, double complex *values,
                         double complex *work)
{
    for (size_t i = 0; i < n * n; i++)
        if (!(fabs(creal(matrix[i])) + fabs(cimag(matrix[i])) < 1e150))
            return false;
    const lapack_int order = (lapack_int)n;
    /* The transpose has the same eigenvalues, and needs no copy. */
    return !LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', order, matrix, order, values, NULL, 1,
                               NULL, 1, work, 2 * order, (double *)(work + 2 * n));
}

static double largest_entry(size_t n, const double *matrix)
{
    double largest = 0;
    for (size_t i = 0; i < n * n; i++)
        largest = isnan(matrix[i]) ? INFINITY : fmax(largest, fabs(matrix[i]));
    return largest;
}

/* Returns false if the basis is too ill conditioned to use. Its columns have unit length. */
static bool invert_basis(scope *s, size_t n, diagonal_form *form)
{
    const lapack_int order = (lapack_int)n;
    lapack_int *pivots = NEW(s, lapack_int, n);
    form->inverse = scope_copy(s, form->basis, n * n, sizeof(double));
    return !LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, order, order, form->inverse, order, pivots) &&
           !LAPACKE_dgetri_work(LAPACK_COL_MAJOR, order, form->inverse, order, pivots,
                                NEW(s, double, n), order) &&
           largest_entry(n, form->inverse) < 1e10;
}

diagonal_form diagonalise(scope *s, size_t n, const double *matrix)
{
    static const double nudges[] = {0, 1e-7, 1e-4, 1e-2};
    const double size = largest_entry(n, matrix);
    uint64_t seed = 1;
    for (size_t attempt = 0; attempt < COUNT_OF(nudges); attempt++) {
        double *nearby = finite_copy(s, n, matrix);
        for (size_t i = 0; i < n * n; i++)
            nearby[i] += nudges[attempt] * size * random_signed(&seed);
        diagonal_form form = {.basis = NEW(s, double, n *n)};
        form.values = decompose(s, n, nearby, form.basis);
        if (invert_basis(s, n, &form))
            return form;
    }
    fail(s, GLINT_FAILED, "a block of coupled stages is too far from diagonalisable");
}

schur_form triangularise(scope *s, size_t n, const double *matrix)
{
    const schur_form form = {NEW(s, double complex, n *n), NEW(s, double complex, n *n)};
    const double *entries = finite_copy(s, n, matrix);
    for (size_t i = 0; i < n * n; i++)
        form.triangle[i] = entries[i];
    lapack_int order = (lapack_int)n, selected;
    check(s, LAPACKE_zgees(LAPACK_ROW_MAJOR, 'V', 'N', NULL, order, form.triangle, order, &selected,
                           NEW(s, double complex, n), form.unitary, order));
    return form;
}
