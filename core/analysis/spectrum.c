/* LAPACK finds the eigenvalues roughly. Their projectors, and from those the eigenvalues
 * themselves, are then refined to full precision. */
#include "analysis/spectrum.h"

#include "analysis/rounding.h"
#include "base/text.h"
#include "linear/eigen.h"
#include "tableau/least_squares.h"

#include <stdlib.h>

/* Rounding scatters a multiple eigenvalue this far. */
static const double CLUSTER = 1e-4;

/* The real polynomial of least degree with the root re + i im, at V. */
static matrix vanishing_polynomial(scope *s, matrix V, real re, real im)
{
    const matrix shifted = matrix_shifted(s, V, real_neg(re));
    return real_is_zero(im)
               ? shifted
               : matrix_shifted(s, matrix_product(s, shifted, shifted), real_mul(im, im));
}

/* e (q(V) + e)^-1 is near 1 on the cluster and near 0 elsewhere; X -> 3 X^2 - 2 X^3 squares its
 * distance from those. */
static matrix projector_near(scope *s, matrix V, double complex root)
{
    const real small = real_of(30 * CLUSTER);
    const matrix q = vanishing_polynomial(s, V, real_of(creal(root)), real_of(cimag(root)));
    const matrix square = matrix_shifted(s, matrix_product(s, q, q), real_mul(small, small));
    matrix X = least_squares(s, square,
                             matrix_scaled(s, real_mul(small, small), matrix_identity(s, V.rows)));
    for (int pass = 0; pass < 12; pass++) {
        const matrix factor = matrix_shifted(s, matrix_scaled(s, real_of(-2), X), real_of(3));
        const matrix next = matrix_product3(s, X, X, factor);
        const bool settled = matrix_distance(next, X) < 1e-25;
        X = next;
        if (settled)
            break;
    }
    return matrix_tidy(X);
}

static eigenspace refine(scope *s, matrix V, double complex root)
{
    const bool pair = cimag(root) > CLUSTER;
    eigenspace e = {.projector = projector_near(s, V, pair ? root : creal(root))};
    const real dimension = real_of(fmax(1, round(real_to_double(matrix_trace(e.projector)))));
    const matrix restricted = matrix_product(s, V, e.projector);
    e.multiplicity = (size_t)fmin(real_to_double(dimension), (double)V.rows) / (pair ? 2 : 1);
    e.re = real_div(matrix_trace(restricted), dimension);
    if (pair) {
        const real re_of_square =
            real_div(matrix_trace(matrix_product(s, V, restricted)), dimension);
        e.im = real_sqrt(real_sub(real_mul(e.re, e.re), re_of_square));
    }
    matrix_tidy((matrix){1, 1, &e.re});
    return e;
}

static const char *root_name(scope *s, double complex root)
{
    return fabs(cimag(root)) <= CLUSTER ? text_of(s, "%.8g", creal(root))
                                        : text_of(s, "%.8g%+.8gi", creal(root), cimag(root));
}

static double rank_of(const eigenspace *e)
{
    return (real_is_zero(e->im) ? 0 : 4) - real_to_double(e->re);
}

static int compare_spaces(const void *a, const void *b)
{
    return (rank_of(a) > rank_of(b)) - (rank_of(a) < rank_of(b));
}

static bool seen_before(const double complex *values, size_t i, double least)
{
    for (size_t j = 0; j < i; j++)
        if (cabs(values[j] - values[i]) <= 2 * CLUSTER && cimag(values[j]) >= -CLUSTER &&
            cabs(values[j]) >= least)
            return true;
    return false;
}

/* Adds the eigenspace if it lies on the unit circle. Returns what makes it unstable, or NULL. */
static const char *examine(scope *s, spectrum *found, matrix V, double error, double complex root)
{
    if (cabs(root) > 1 + CLUSTER + 10 * error)
        return text_of(s, "V has the eigenvalue %s, outside the unit circle", root_name(s, root));
    const eigenspace e = refine(s, V, root);
    root = real_to_double(e.re) + real_to_double(e.im) * I;
    const double tolerance = TOLERANCE + (double)V.rows * error * matrix_size(e.projector);
    if (!(cabs(root) <= 1 + tolerance))
        return text_of(s, "V has the eigenvalue %s, outside the unit circle", root_name(s, root));
    const matrix nilpotent = matrix_product(s, vanishing_polynomial(s, V, e.re, e.im), e.projector);
    if (cabs(root) < 1 - tolerance)
        return NULL;
    if (matrix_size(nilpotent) > 10 * tolerance * matrix_size(e.projector) || !e.multiplicity)
        return text_of(s, "the eigenvalue %s of V is defective, so powers of V grow",
                       root_name(s, root));
    found->unimodular[found->count++] = e;
    return NULL;
}

spectrum find_spectrum(scope *s, matrix V)
{
    spectrum found = {.zero_stable = {HOLDS, NAN, NULL},
                      .values = eigenvalues(s, V.rows, matrix_rounded(s, V)),
                      .unimodular = NEW(s, eigenspace, V.rows)};
    const double error = find_rounding(s, &(glm){.step.V = V}).largest_error;
    const double least = 1 - CLUSTER - 100 * error;
    for (size_t i = 0; i < V.rows; i++) {
        const double complex root = found.values[i];
        if (cabs(root) < least || cimag(root) < -CLUSTER || seen_before(found.values, i, least))
            continue;
        const char *reason = examine(s, &found, V, error, root);
        if (reason)
            return (spectrum){.zero_stable = {FAILS, NAN, reason}, .values = found.values};
    }
    qsort(found.unimodular, found.count, sizeof *found.unimodular, compare_spaces);
    return found;
}
