#include "linear/layout.h"

#include <lapacke.h>
#include <string.h>

typedef struct banded {
    size_t lower, upper, height;
    double *lu; /* LAPACK's band storage, with the reciprocals of U's diagonal */
    lapack_int *pivots;
    bool pivoted; /* only then does U spread over `lower` more diagonals */
} banded;

static void prepare(scope *s, factors *f)
{
    banded *b = f->own = NEW(s, banded, 1);
    b->lower = (MINIMUM(f->structure->lower, f->dim - 1) + 1) * f->parts - 1;
    b->upper = (MINIMUM(f->structure->upper, f->dim - 1) + 1) * f->parts - 1;
    b->height = 2 * b->lower + b->upper + 1;
    b->lu = NEW(s, double, b->height * f->order);
    b->pivots = NEW(s, lapack_int, f->order);
}

static double *diagonal_of(const banded *b, size_t column)
{
    return b->lu + column * b->height + b->lower + b->upper;
}

static bool compute(factors *f, const double *jacobian, double complex shift)
{
    banded *b = f->own;
    const lapack_int n = (lapack_int)f->order;
    memset(b->lu, 0, b->height * f->order * sizeof *b->lu);
    assemble_by_columns(f, jacobian, shift, diagonal_of(b, 0), b->height - 1);
    if (LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, n, n, (lapack_int)b->lower, (lapack_int)b->upper,
                            b->lu, (lapack_int)b->height, b->pivots))
        return false;
    b->pivoted = false;
    for (size_t j = 0; j < f->order; j++) {
        *diagonal_of(b, j) = 1 / *diagonal_of(b, j);
        b->pivoted |= (size_t)b->pivots[j] != j + 1;
    }
    return true;
}

/* Substitution is one long chain of dependent operations. Going by rows, with the nearest unknown
 * last and kept in a register, makes each link as short as it can be. dgbtrs calls BLAS for every
 * column instead. */
static void solve_upper(const banded *b, size_t n, double *restrict x)
{
    const size_t width = b->upper + (b->pivoted ? b->lower : 0), along_row = b->height - 1;
    double nearest = 0;
    for (size_t i = n; i-- > 0;) {
        const double *row = diagonal_of(b, i);
        const size_t reach = MINIMUM(width, n - 1 - i);
        double sum = x[i];
        for (size_t k = reach; k > 1; k--)
            sum -= row[k * along_row] * x[i + k];
        const double coupling = reach ? row[along_row] * row[0] : 0;
        x[i] = nearest = sum * row[0] - coupling * nearest;
    }
}

static void solve_lower(const banded *b, size_t n, double *restrict x)
{
    const size_t along_row = b->height - 1;
    double nearest = x[0];
    for (size_t i = 1; b->lower && i < n; i++) {
        const double *row = diagonal_of(b, i);
        double sum = x[i];
        for (size_t k = MINIMUM(b->lower, i); k > 1; k--)
            sum -= *(row - k * along_row) * x[i - k];
        x[i] = nearest = sum - *(row - along_row) * nearest;
    }
}

static void solve_lower_with_pivots(const banded *b, size_t n, double *restrict x)
{
    for (size_t j = 0; j < n; j++) {
        const double *column = diagonal_of(b, j), pivot = x[b->pivots[j] - 1];
        x[b->pivots[j] - 1] = x[j];
        x[j] = pivot;
        for (size_t k = MINIMUM(b->lower, n - 1 - j); k > 0; k--)
            x[j + k] -= column[k] * pivot;
    }
}

static void solve(factors *f, double *x)
{
    const banded *b = f->own;
    (b->pivoted ? solve_lower_with_pivots : solve_lower)(b, f->order, x);
    solve_upper(b, f->order, x);
}

const factor_layout banded_layout = {prepare, compute, solve};
