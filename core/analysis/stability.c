#include "analysis/stability.h"

#include "linear/eigen.h"

/* The Faddeev-LeVerrier recurrence: adj(I - z A) is the sum of N_k z^k, with N_0 = I,
 * d_k = -trace(A N_(k-1)) / k and N_k = A N_(k-1) + d_k I. */
stability_matrix find_stability_matrix(scope *s, const tableau *step)
{
    const size_t stages = step->A.rows;
    if (stages > MAX_STABILITY_MATRIX_STAGES)
        return (stability_matrix){0};
    stability_matrix M = {1, NEW(s, matrix, stages + 1), NEW(s, real, stages + 1)};
    M.numerator[0] = step->V;
    M.denominator[0] = real_of(1);
    matrix adjugate = matrix_identity(s, stages);
    for (size_t k = 1; k <= stages; k++) {
        const matrix product = matrix_product(s, step->A, adjugate);
        M.denominator[k] = real_div(matrix_trace(product), real_of(-(double)k));
        M.numerator[k] = matrix_sum(s, matrix_scaled(s, M.denominator[k], step->V),
                                    matrix_product3(s, step->B, adjugate, step->U));
        adjugate = matrix_shifted(s, product, M.denominator[k]);
        if (!real_is_zero(M.denominator[k]) || matrix_size(M.numerator[k]) > 0)
            M.terms = k + 1;
    }
    return M;
}

/* The stages are changed to the basis in which A is triangular. */
struct amplifier {
    size_t stages, r;
    double complex *A, *U, *B;
    const double *V;
    double complex *stage, *M, *values, *work;
};

amplifier *amplifier_new(scope *s, const tableau *step)
{
    const size_t n = step->A.rows, r = step->V.rows;
    const schur_form form = triangularise(s, n, matrix_rounded(s, step->A));
    const double *U = matrix_rounded(s, step->U), *B = matrix_rounded(s, step->B);
    amplifier *a = NEW(s, amplifier, 1);
    *a = (amplifier){.stages = n,
                     .r = r,
                     .A = form.triangle,
                     .U = NEW(s, double complex, n *r),
                     .B = NEW(s, double complex, r *n),
                     .V = matrix_rounded(s, step->V),
                     .stage = NEW(s, double complex, n),
                     .M = NEW(s, double complex, r *r),
                     .values = NEW(s, double complex, r),
                     .work = NEW(s, double complex, 3 * r)};
    for (size_t i = 0; i < n; i++)
        for (size_t k = 0; k < n; k++)
            for (size_t j = 0; j < r; j++) {
                a->U[i * r + j] += conj(form.unitary[k * n + i]) * U[k * r + j];
                a->B[j * n + i] += B[j * n + k] * form.unitary[k * n + i];
            }
    return a;
}

static double complex dot(const double complex *a, const double complex *b, size_t count)
{
    double complex sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

double complex amplifier_stage_eigenvalue(const amplifier *a, size_t i)
{
    return a->A[i * a->stages + i];
}

const double complex *amplifier_matrix(amplifier *a, double complex z)
{
    const size_t n = a->stages, r = a->r;
    for (size_t j = 0; j < r; j++) {
        for (size_t i = n; i-- > 0;) {
            const double complex *row = a->A + i * n;
            const double complex later = dot(row + i + 1, a->stage + i + 1, n - 1 - i);
            a->stage[i] = (a->U[i * r + j] + z * later) / (1 - z * row[i]);
        }
        for (size_t i = 0; i < r; i++)
            a->M[i * r + j] = a->V[i * r + j] + z * dot(a->B + i * n, a->stage, n);
    }
    return a->M;
}

const double complex *amplifier_eigenvalues(amplifier *a, double complex z)
{
    amplifier_matrix(a, z);
    return complex_eigenvalues(a->r, a->M, a->values, a->work) ? a->values : NULL;
}

double amplifier_radius(amplifier *a, double complex z)
{
    const double complex *values = amplifier_eigenvalues(a, z);
    double radius = values ? 0 : INFINITY;
    for (size_t i = 0; values && i < a->r; i++)
        radius = fmax(radius, cabs(values[i]));
    return radius;
}
