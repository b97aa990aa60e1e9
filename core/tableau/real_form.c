#include "tableau/real_form.h"

/* Conjugates that are spelt differently may differ in the last digits of a double. */
static const double SLACK = 1e-14;

static bool are_conjugate(matrix re, matrix im, size_t one, size_t other)
{
    const double size = real_size(re.entries[one]) + real_size(im.entries[one]);
    return real_size(real_sub(re.entries[one], re.entries[other])) +
               real_size(real_add(im.entries[one], im.entries[other])) <=
           SLACK * fmax(1, size);
}

/* By their columns of U, their rows of B, and their diagonal entries of V. */
static bool values_are_conjugate(const tableau *re, const tableau *im, size_t j, size_t k)
{
    const size_t stages = re->A.rows, r = re->V.rows;
    for (size_t i = 0; i < stages; i++)
        if (!are_conjugate(re->U, im->U, i * r + j, i * r + k) ||
            !are_conjugate(re->B, im->B, j * stages + i, k * stages + i))
            return false;
    return are_conjugate(re->V, im->V, j * r + j, k * r + k);
}

/* A real value is its own partner. */
static size_t *find_partners(scope *s, const tableau *re, const tableau *im)
{
    const size_t r = re->V.rows;
    size_t *partner = NEW(s, size_t, r);
    bool *paired = NEW(s, bool, r);
    for (size_t j = 0; j < r; j++) {
        if (paired[j])
            continue;
        size_t k = j;
        while (k < r && (paired[k] || !values_are_conjugate(re, im, j, k)))
            k++;
        if (k == r)
            refuse(s,
                   "value %zu is complex, so another must have the conjugates of its column of U, "
                   "its row of B and its diagonal entry of V",
                   j + 1);
        partner[j] = k;
        partner[k] = j;
        paired[k] = true;
    }
    for (size_t j = 0; j < r; j++)
        for (size_t k = 0; k < r; k++)
            if (!are_conjugate(re->V, im->V, j * r + k, partner[j] * r + partner[k]))
                refuse(s, "V[%zu][%zu] must be the conjugate of V[%zu][%zu], as their values are",
                       j, k, partner[j], partner[k]);
    return partner;
}

static matrix real_part_of_product(scope *s, matrix a_re, matrix a_im, matrix b_re, matrix b_im)
{
    return matrix_difference(s, matrix_product(s, a_re, b_re), matrix_product(s, a_im, b_im));
}

/* T = X + i Y has a block [1, i; 1, -i] for each pair, and its inverse is P + i Q. */
tableau tableau_real_form(scope *s, const tableau *re, const tableau *im)
{
    if (matrix_size(im->U) + matrix_size(im->B) + matrix_size(im->V) == 0)
        return *re;
    const size_t r = re->V.rows, *partner = find_partners(s, re, im);
    const matrix X = matrix_new(s, r, r), Y = matrix_new(s, r, r), P = matrix_new(s, r, r),
                 Q = matrix_new(s, r, r);
    for (size_t j = 0; j < r; j++) {
        const size_t k = partner[j];
        if (j == k) {
            AT(X, j, j) = AT(P, j, j) = real_of(1);
        } else if (j < k) {
            AT(X, j, j) = AT(X, k, j) = AT(Y, j, k) = real_of(1);
            AT(Y, k, k) = real_of(-1);
            AT(P, j, j) = AT(P, j, k) = AT(Q, k, k) = real_of(0.5);
            AT(Q, k, j) = real_of(-0.5);
        }
    }
    const matrix VT_re = real_part_of_product(s, re->V, im->V, X, Y),
                 VT_im = matrix_sum(s, matrix_product(s, re->V, Y), matrix_product(s, im->V, X));
    return (tableau){re->A, real_part_of_product(s, re->U, im->U, X, Y),
                     real_part_of_product(s, P, Q, re->B, im->B),
                     real_part_of_product(s, P, Q, VT_re, VT_im)};
}
