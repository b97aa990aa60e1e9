/* The conditions force D = diag(w B). By the positive real lemma, the minimal form then has a G if
 * and only if the Hermitian part of D N(zeta) is semidefinite wherever |zeta| > 1, where N is the
 * transfer function. Its least eigenvalue is smallest at the edge: on the unit circle, or beside
 * the poles that lie on it. */
#include "analysis/algebraic.h"

#include "analysis/stability.h"
#include "linear/eigen.h"

typedef struct tester {
    amplifier *transfer; /* gives D N(1 / z) */
    size_t stages;
    double tolerance;
    double complex *part, *values, *work;
} tester;

/* Rounding moves a pole, and so changes N by as much as its square. */
static bool is_semidefinite(const tester *t, double complex z)
{
    const size_t n = t->stages;
    const double complex *N = amplifier_matrix(t->transfer, z);
    double size = 1;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            t->part[i * n + j] = N[i * n + j] + conj(N[j * n + i]);
            size = fmax(size, cabs(N[i * n + j]));
        }
    bool passes = complex_eigenvalues(n, t->part, t->values, t->work);
    for (size_t i = 0; i < n; i++)
        passes = passes && creal(t->values[i]) >= -t->tolerance * size * size;
    return passes;
}

static bool is_positive_real(const tester *t, const spectrum *roots, size_t r)
{
    /* For one value, the Hermitian part is the same all round the circle. */
    const int points = r == 1 ? 1 : t->stages > 40 ? 32 : 512;
    for (int k = 0; k < points; k++)
        if (!is_semidefinite(t, cexp(M_PI * (k + 0.5) / points * I)))
            return false;
    for (const eigenspace *e = roots->unimodular; e < roots->unimodular + roots->count; e++) {
        const double complex pole = real_to_double(e->re) + real_to_double(e->im) * I;
        for (int side = -1; side <= 1; side++)
            if (!is_semidefinite(t, pole * (1 - 1e-3 * cexp(1.5 * side * I))))
                return false;
    }
    return true;
}

finding check_algebraic_stability(scope *s, const tableau *step, const consistency *c,
                                  const spectrum *roots, double accuracy)
{
    if (roots->zero_stable.verdict != HOLDS)
        return (finding){FAILS, NAN, "the method is not zero-stable"};
    if (c->finding.verdict != HOLDS)
        return (finding){UNDECIDED, NAN, "the method is not consistent"};
    if (!c->simple)
        return (finding){UNDECIDED, NAN, "1 is a multiple eigenvalue of V"};
    const size_t n = step->A.rows;
    const double tolerance = fmax(TOLERANCE, 100 * accuracy);
    const matrix weights = matrix_product(s, c->w, step->B), D = matrix_diagonal(s, weights);
    for (size_t i = 0; i < n; i++)
        if (real_to_double(weights.entries[i]) < -tolerance)
            return (finding){FAILS, NAN, "a stage has a negative weight"};
    /* N is the stability matrix of the tableau in which stages and values change places. */
    const tableau exchanged = {step->V, step->B, matrix_product(s, D, step->U),
                               matrix_product(s, D, step->A)};
    const tester t = {.transfer = amplifier_new(s, &exchanged),
                      .stages = n,
                      .tolerance = tolerance,
                      .part = NEW(s, double complex, n *n),
                      .values = NEW(s, double complex, n),
                      .work = NEW(s, double complex, 3 * n)};
    return is_positive_real(&t, roots, step->V.rows)
               ? (finding){HOLDS, NAN, NULL}
               : (finding){FAILS, NAN, "no positive definite G meets the conditions"};
}
