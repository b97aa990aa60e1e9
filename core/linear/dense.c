#include "linear/layout.h"

#include <lapacke.h>
#include <string.h>

typedef struct dense {
    double *lu; /* by columns, with the reciprocals of U's diagonal */
    lapack_int *pivots;
} dense;

static void prepare(scope *s, factors *f)
{
    dense *d = f->own = NEW(s, dense, 1);
    d->lu = NEW(s, double, f->order * f->order);
    d->pivots = NEW(s, lapack_int, f->order);
}

static bool compute(factors *f, const double *jacobian, double complex shift)
{
    const dense *d = f->own;
    const lapack_int n = (lapack_int)f->order;
    memset(d->lu, 0, f->order * f->order * sizeof *d->lu);
    assemble_by_columns(f, jacobian, shift, d->lu, f->order);
    if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, d->lu, n, d->pivots))
        return false;
    for (size_t i = 0; i < f->order; i++)
        d->lu[i + i * f->order] = 1 / d->lu[i + i * f->order];
    return true;
}

/* dgetrs would spend longer on its arguments than on a small system. */
static void solve(factors *f, double *restrict x)
{
    const dense *d = f->own;
    const size_t n = f->order;
    for (size_t j = 0; j < n; j++) {
        const double swapped = x[d->pivots[j] - 1];
        x[d->pivots[j] - 1] = x[j];
        x[j] = swapped;
    }
    for (size_t j = 0; j < n; j++)
        for (size_t i = j + 1; i < n; i++)
            x[i] -= d->lu[i + j * n] * x[j];
    for (size_t j = n; j-- > 0;) {
        x[j] *= d->lu[j + j * n];
        for (size_t i = 0; i < j; i++)
            x[i] -= d->lu[i + j * n] * x[j];
    }
}

const factor_layout dense_layout = {prepare, compute, solve};
