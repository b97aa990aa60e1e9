/* M(Z) is what remains of [I - A Z, U; -B Z, V] when the stages are eliminated. */
#include "analysis/diagonal.h"

#include "linear/eigen.h"

static complex_number **bordered_rows(scope *s, const tableau *t, const complex_number *z)
{
    const size_t stages = t->A.rows, n = stages + t->V.rows;
    const matrix whole =
        matrix_above(s, matrix_beside(s, t->A, t->U), matrix_beside(s, t->B, t->V));
    complex_number **rows = NEW(s, complex_number *, n);
    for (size_t i = 0; i < n; i++) {
        rows[i] = NEW(s, complex_number, n);
        for (size_t j = 0; j < n; j++) {
            const complex_number entry = {AT(whole, i, j)}, unit = {real_of(i == j)};
            rows[i][j] = j < stages ? complex_sub(unit, complex_mul(entry, z[j])) : entry;
        }
    }
    return rows;
}

/* 256 bits can afford any pivot that is not zero, and a triangular A then stays cheap. */
static void eliminate(scope *s, complex_number **rows, size_t stages, size_t n)
{
    for (size_t k = 0; k < stages; k++) {
        size_t chosen = k;
        while (chosen < stages && complex_is_zero(rows[chosen][k]))
            chosen++;
        if (chosen == stages)
            refuse(s, "I - A Z is singular, so M(Z) has no value there");
        complex_number *pivot = rows[chosen];
        rows[chosen] = rows[k];
        rows[k] = pivot;
        for (size_t i = k + 1; i < n; i++) {
            const complex_number factor = complex_div(rows[i][k], pivot[k]);
            for (size_t j = k + 1; j < n; j++)
                if (!complex_is_zero(pivot[j]))
                    rows[i][j] = complex_sub(rows[i][j], complex_mul(factor, pivot[j]));
        }
    }
}

diagonal_stability stability_at_diagonal(scope *s, const tableau *step, const complex_number *z)
{
    const size_t stages = step->A.rows, r = step->V.rows;
    diagonal_stability M = {matrix_new(s, r, r), matrix_new(s, r, r), NEW(s, double complex, r)};
    scope *work = scope_child(s);
    complex_number **rows = bordered_rows(work, step, z);
    eliminate(work, rows, stages, stages + r);
    double complex *rounded = NEW(work, double complex, r *r);
    for (size_t i = 0; i < r; i++)
        for (size_t j = 0; j < r; j++) {
            const complex_number entry = rows[stages + i][stages + j];
            AT(M.re, i, j) = entry.re;
            AT(M.im, i, j) = entry.im;
            rounded[i * r + j] =
                real_to_double(entry.re) + real_to_double(entry.im) * (double complex)I;
        }
    if (!complex_eigenvalues(r, rounded, M.eigenvalues, NEW(work, double complex, 3 * r)))
        refuse(s, "M(Z) is too large for a double");
    for (size_t k = 0; k < r; k++)
        M.radius = fmax(M.radius, cabs(M.eigenvalues[k]));
    scope_close(work);
    return M;
}
