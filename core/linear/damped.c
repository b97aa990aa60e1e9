#include "linear/damped.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* By QR factors of A above damping * I, since the normal equations would square its condition. */
bool solve_damped(scope *s, size_t n, const double *A, double damping, double *b)
{
    const size_t rows = 2 * n, room = 64 * n;
    double *stacked = NEW(s, double, (rows * n)), *x = NEW(s, double, rows);
    double zero_if_finite = 0 * damping;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            zero_if_finite += 0 * (stacked[j * rows + i] = A[i * n + j]);
        stacked[i * rows + n + i] = damping;
        zero_if_finite += 0 * (x[i] = b[i]);
    }
    const lapack_int height = (lapack_int)rows;
    if (isnan(zero_if_finite) ||
        LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', height, (lapack_int)n, 1, stacked, height, x,
                           height, NEW(s, double, room), (lapack_int)room))
        return false;
    memcpy(b, x, n * sizeof *b);
    return true;
}
