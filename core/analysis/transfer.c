/* With the denominators cleared, each criterion says that two polynomials are the same. */
#include "analysis/transfer.h"

#include "analysis/involution.h"
#include "tableau/least_squares.h"

/* Faddeev and LeVerrier's recurrence gives the adjugate of z I - V with its determinant. */
static transfer_function as_fraction(scope *s, const tableau *t)
{
    const size_t r = t->V.rows;
    transfer_function N = {r + 1, NEW(s, matrix, r + 1), matrix_new(s, 1, r + 1)};
    N.numerator[r] = t->A;
    N.denominator.entries[r] = real_of(1);
    matrix adjugate = matrix_identity(s, r);
    for (size_t k = r; k-- > 0;) {
        const matrix product = matrix_product(s, t->V, adjugate);
        const real d = real_div(matrix_trace(product), real_of(-(double)(r - k)));
        N.denominator.entries[k] = d;
        N.numerator[k] = matrix_tidy(
            matrix_sum(s, matrix_scaled(s, d, t->A), matrix_product3(s, t->U, adjugate, t->B)));
        adjugate = matrix_shifted(s, product, d);
    }
    matrix_tidy(N.denominator);
    return N;
}

/* The coefficients of two polynomials. */
typedef struct sides {
    size_t terms;
    matrix *left, *right;
} sides;

static sides sides_new(scope *s, size_t terms)
{
    return (sides){terms, NEW(s, matrix, terms), NEW(s, matrix, terms)};
}

/* N(z) and -N(1/z), over a common denominator of about the size 1. */
static sides reflection(scope *s, const transfer_function *N)
{
    const size_t stages = N->numerator->rows;
    const real scale = real_of(pow(matrix_size(N->denominator), -2));
    const sides both = sides_new(s, 2 * N->terms - 1);
    for (size_t k = 0; k < both.terms; k++)
        both.left[k] = matrix_new(s, stages, stages);
    for (size_t j = 0; j < N->terms; j++)
        for (size_t k = 0; k < N->terms; k++) {
            const real factor = real_mul(scale, N->denominator.entries[N->terms - 1 - k]);
            for (size_t i = 0; i < stages * stages; i++)
                real_accumulate(&both.left[j + k].entries[i], &factor, &N->numerator[j].entries[i]);
        }
    for (size_t k = 0; k < both.terms; k++)
        both.right[k] = matrix_scaled(s, real_of(-1), both.left[both.terms - 1 - k]);
    return both;
}

/* Whether left = P right P. */
static finding compare(scope *s, sides both, matrix P, const char *otherwise)
{
    double residual = 0, size = 1;
    for (size_t k = 0; k < both.terms; k++) {
        residual =
            fmax(residual, matrix_distance(both.left[k], matrix_product3(s, P, both.right[k], P)));
        size = fmax(size, matrix_size(both.left[k]));
    }
    return residual <= TOLERANCE * size ? (finding){HOLDS, residual, NULL}
                                        : (finding){FAILS, residual, otherwise};
}

/* The same for the P that is given, or else for any, which is then returned. */
static finding compare_permuted(scope *s, sides both, matrix *P)
{
    const size_t stages = both.left->rows;
    size_t *partner = NEW(s, size_t, stages);
    if (!P->entries && find_involution(s, both.terms, both.left, both.right, partner) == UNDECIDED)
        return (finding){UNDECIDED, NAN, "too many stages are alike to try every order"};
    if (P->entries)
        return compare(s, both, *P, "the two sides differ");
    const matrix nearest = permutation_matrix(s, stages, partner);
    const finding fit = compare(s, both, nearest, "no P makes the two sides equal");
    if (fit.verdict == HOLDS)
        *P = nearest;
    return fit;
}

static finding judge_symplecticity(scope *s, sides reflected, matrix D)
{
    const sides both = sides_new(s, reflected.terms);
    for (size_t k = 0; k < both.terms; k++) {
        both.left[k] = matrix_product(s, D, reflected.left[k]);
        both.right[k] = matrix_transposed(s, matrix_product(s, D, reflected.right[k]));
    }
    const finding found = compare(s, both, matrix_identity(s, D.rows), "the two sides differ");
    for (size_t i = 0; i < D.rows && found.verdict == HOLDS; i++)
        if (real_is_zero(AT(D, i, i)))
            return (finding){UNDECIDED, NAN, "the two sides are equal, but D is singular"};
    return found;
}

static finding judge_hermitian(scope *s, const transfer_function *N, matrix D, matrix P)
{
    const sides both = sides_new(s, N->terms);
    for (size_t k = 0; k < both.terms; k++) {
        both.right[k] = matrix_product(s, D, N->numerator[k]);
        both.left[k] = matrix_transposed(s, both.right[k]);
    }
    return compare_permuted(s, both, &P);
}

transfer_function find_transfer_function(scope *s, const glm *m, const consistency *c,
                                         const rounding *digits)
{
    const tableau *step = &m->step;
    if (step->A.rows > MAX_TRANSFER_STAGES)
        return (transfer_function){0};
    transfer_function N = as_fraction(s, step);
    scope *work = scope_child(s);
    const sides reflected = reflection(work, &N);
    matrix P = {0};
    N.symmetric = compare_permuted(work, reflected, &P);
    if (c->finding.verdict == HOLDS && c->simple) {
        const matrix D = matrix_diagonal(work, matrix_tidy(matrix_product(work, c->w, step->B)));
        N.g_symplectic = judge_symplecticity(work, reflected, D);
        N.hermitian = judge_hermitian(work, &N, D, P);
    } else {
        N.g_symplectic = N.hermitian =
            (finding){UNDECIDED, NAN,
                      c->finding.verdict == HOLDS ? "1 is a multiple eigenvalue of V"
                                                  : "the method is not consistent"};
    }
    scope_close(work);
    judge_by_digits(s, &N.symmetric, m, digits);
    judge_by_digits(s, &N.g_symplectic, m, digits);
    judge_by_digits(s, &N.hermitian, m, digits);
    return N;
}
