#include "analysis/symmetry.h"

#include "analysis/involution.h"
#include "analysis/krylov.h"
#include "analysis/minimal.h"
#include "analysis/series.h"
#include "tableau/least_squares.h"

/* The transfer function N(z) = A + U (z I - V)^-1 B does not involve L, and symmetry means
 * N(z) = -P N(1/z) P. Its expansion in 1/z gives A = P (U V^-1 B - A) P, and then
 * U V^k B = P U V^(-k-2) B P. The sum over k with weights of no pattern stands for them all, and
 * keeps the search cheap; the conditions themselves are tested afterwards. */
static verdict find_permutation(scope *s, const tableau *t, matrix inverse, size_t *partner)
{
    const size_t r = t->V.rows;
    const real weight = real_of(0.8414709848);
    matrix forward = matrix_identity(s, r), backward = forward;
    for (size_t k = 1; k < 2 * r; k++) {
        forward = matrix_shifted(s, matrix_product(s, forward, matrix_scaled(s, weight, t->V)),
                                 real_of(1));
        backward = matrix_shifted(s, matrix_product(s, backward, matrix_scaled(s, weight, inverse)),
                                  real_of(1));
    }
    backward = matrix_product3(s, backward, inverse, inverse);
    const matrix left[] = {t->A, matrix_product3(s, t->U, forward, t->B)};
    const matrix right[] = {matrix_difference(s, matrix_product3(s, t->U, inverse, t->B), t->A),
                            matrix_product3(s, t->U, backward, t->B)};
    return find_involution(s, COUNT_OF(left), left, right, partner);
}

/* Given P, the conditions are linear in L. The stages see some of the values and reach some; on any
 * that are left, L is the identity. */
static matrix find_reflection(scope *s, const tableau *t, matrix inverse, matrix P)
{
    const matrix reached = krylov_columns(s, inverse, matrix_product3(s, inverse, t->B, P));
    const matrix seen = krylov_rows(s, matrix_product3(s, P, t->U, inverse), inverse);
    matrix L = matrix_identity(s, t->V.rows);
    const matrix unreached =
        matrix_difference(s, krylov_columns(s, t->V, t->B), matrix_product(s, L, reached));
    L = matrix_sum(s, L, least_squares_left(s, reached, unreached));
    const matrix unseen =
        matrix_difference(s, krylov_rows(s, t->U, t->V), matrix_product(s, seen, L));
    return matrix_tidy(matrix_sum(s, L, least_squares(s, seen, unseen)));
}

static double symmetry_residual(scope *s, const tableau *t, matrix inverse, matrix L, matrix P)
{
    const matrix U_back = matrix_product(s, t->U, inverse),
                 B_back = matrix_product(s, inverse, t->B);
    const double residuals[] = {
        matrix_distance(matrix_sum(s, t->A, matrix_product3(s, P, t->A, P)),
                        matrix_product(s, U_back, t->B)),
        matrix_distance(t->U, matrix_product3(s, P, U_back, L)),
        matrix_distance(t->B, matrix_product3(s, L, B_back, P)),
        matrix_distance(t->V, matrix_product3(s, L, inverse, L)),
        matrix_distance(matrix_product(s, L, L), matrix_identity(s, L.rows))};
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(residuals); i++)
        worst = fmax(worst, residuals[i]);
    return worst;
}

symmetry find_symmetry(scope *s, const tableau *step)
{
    const size_t stages = step->A.rows;
    const matrix inverse = matrix_inverse(s, step->V);
    if (!inverse.entries)
        return (symmetry){
            .finding = {UNDECIDED, NAN, "V is singular, which the theory leaves out"}};
    scope *work = scope_child(s);
    symmetry found = {.partner = NEW(s, size_t, stages)};
    const verdict permutation = find_permutation(work, step, inverse, found.partner);
    const matrix P = permutation_matrix(work, stages, found.partner);
    found.L = matrix_copy(s, find_reflection(work, step, inverse, P));
    const double residual = symmetry_residual(work, step, inverse, found.L, P);
    scope_close(work);
    if (residual <= TOLERANCE * fmax(1, matrix_size(found.L)))
        found.finding = (finding){HOLDS, residual, NULL};
    else if (permutation == FAILS)
        found.finding = (finding){FAILS, residual, "no order of the stages reverses a step"};
    else if (permutation == UNDECIDED)
        found.finding = (finding){UNDECIDED, NAN, "too many stages are alike to try every order"};
    else if (residual < 1e-3)
        found.finding = (finding){FAILS, residual, "the conditions are nearly met, but not quite"};
    else
        found.finding = (finding){UNDECIDED, residual,
                                  "P exists but L was not found; the method has redundant values"};
    return found;
}

symmetry find_minimal_symmetry(scope *s, const tableau *step)
{
    const symmetry found = find_symmetry(s, step);
    if (found.finding.verdict == HOLDS)
        return found;
    const tableau least = minimal_form(s, step);
    if (least.V.rows == step->V.rows)
        return found;
    symmetry reduced = find_symmetry(s, &least);
    reduced.reduced = least;
    return found.finding.verdict == FAILS && reduced.finding.verdict == FAILS ? found : reduced;
}

/* A = -P A P and B = -L B P. The rows of B take part as diagonal matrices. */
static verdict has_symmetric_tableau(scope *s, const tableau *start, matrix L, double *residual)
{
    const size_t stages = start->A.rows;
    const matrix mirrored_A = matrix_scaled(s, real_of(-1), start->A);
    const matrix mirrored_B = matrix_scaled(s, real_of(-1), matrix_product(s, L, start->B));
    const matrix mix = matrix_new(s, 1, L.rows);
    for (size_t j = 0; j < L.rows; j++)
        mix.entries[j] = real_of(cos((double)j));
    const matrix left[] = {start->A, matrix_diagonal(s, matrix_product(s, mix, start->B))};
    const matrix right[] = {mirrored_A, matrix_diagonal(s, matrix_product(s, mix, mirrored_B))};
    size_t *partner = NEW(s, size_t, stages);
    if (find_involution(s, COUNT_OF(left), left, right, partner) != HOLDS)
        return UNDECIDED;
    const matrix P = permutation_matrix(s, stages, partner);
    *residual = fmax(matrix_distance(start->A, matrix_product3(s, P, mirrored_A, P)),
                     matrix_distance(start->B, matrix_product(s, mirrored_B, P)));
    return *residual <= TOLERANCE ? HOLDS : UNDECIDED;
}

start_symmetry check_start_symmetry(scope *s, const tableau *start, matrix L)
{
    const int highest_order = start->A.rows > 200 ? 5 : 8;
    scope *work = scope_child(s);
    start_symmetry result = {.finding = {.verdict = HOLDS}};
    if (has_symmetric_tableau(work, start, L, &result.finding.residual) != HOLDS) {
        result = (start_symmetry){{UNDECIDED, NAN, "its stages do not pair off"}, highest_order};
        forest *f = forest_new(work);
        series *values = expansion_from_identity(f, start, highest_order).outputs;
        for (tree t = 0; t < f->first[highest_order + 1] && result.finding.verdict != FAILS; t++) {
            const matrix column = series_column(values, t);
            const real sign = real_of(f->trees[t].order % 2 ? -1 : 1);
            const double residual =
                matrix_distance(matrix_product(work, L, column), matrix_scaled(work, sign, column));
            if (residual > TOLERANCE)
                result = (start_symmetry){{FAILS, residual, NULL}, f->trees[t].order - 1};
        }
    }
    scope_close(work);
    return result;
}
