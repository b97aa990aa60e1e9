#include "base/kernel.h"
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
 * column instead. `way` is 1 for L, from the top, and -1 for U, from the bottom. */
SPECIALISED void substitute(const banded *b, size_t n, double *restrict x, ptrdiff_t way,
                            size_t width)
{
    const ptrdiff_t down = way * (ptrdiff_t)b->height, back = way - down;
    const double *row = diagonal_of(b, way > 0 ? 0 : n - 1);
    double nearest = 0;
    x += way > 0 ? 0 : n - 1;
    for (size_t done = 0; done < n; done++) {
        const double *entry = row + (ptrdiff_t)done * down, scale = way > 0 ? 1 : *entry;
        double *unknown = x + (ptrdiff_t)done * way, sum = *unknown;
        UNROLL
        for (ptrdiff_t k = (ptrdiff_t)width; k > 1; k--)
            if ((size_t)k <= done)
                sum -= entry[k * back] * unknown[-k * way];
        const double coupling = width && done ? entry[back] * scale : 0;
        *unknown = nearest = sum * scale - coupling * nearest;
    }
}

SPECIALISED void solve_triangle(const banded *b, size_t n, double *x, ptrdiff_t way, size_t width)
{
    switch (width) {
#define WITH_WIDTH(known)                                                                          \
    case known: substitute(b, n, x, way, known); break;
        EACH_SMALL_DIMENSION(WITH_WIDTH)
    default: substitute(b, n, x, way, width);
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
    if (b->pivoted)
        solve_lower_with_pivots(b, f->order, x);
    else
        solve_triangle(b, f->order, x, 1, b->lower);
    solve_triangle(b, f->order, x, -1, b->upper + (b->pivoted ? b->lower : 0));
}

const factor_layout banded_layout = {prepare, compute, solve};
