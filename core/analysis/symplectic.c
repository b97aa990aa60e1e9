#include "analysis/symplectic.h"

#include "analysis/krylov.h"
#include "analysis/minimal.h"
#include "analysis/rounding.h"
#include "tableau/least_squares.h"

static double symplectic_residual(scope *s, const tableau *t, matrix G, matrix D)
{
    const matrix BG = matrix_product(s, matrix_transposed(s, t->B), G);
    const matrix DA = matrix_product(s, D, t->A);
    const double of_values =
        fmax(matrix_distance(G, matrix_transposed(s, G)),
             matrix_distance(G, matrix_product3(s, matrix_transposed(s, t->V), G, t->V)));
    const double of_stages = fmax(
        matrix_distance(matrix_product(s, D, t->U), matrix_product(s, BG, t->V)),
        matrix_distance(matrix_sum(s, DA, matrix_transposed(s, DA)), matrix_product(s, BG, t->B)));
    return fmax(of_values, of_stages);
}

/* The scales of the values that give each row of B the size 1, so that tolerances mean the same. */
static matrix balancing_basis(scope *s, matrix B)
{
    const matrix scales = matrix_identity(s, B.rows);
    for (size_t i = 0; i < B.rows; i++)
        if (matrix_size(matrix_row(s, B, i)) > 1e-9)
            AT(scales, i, i) = real_of(matrix_size(matrix_row(s, B, i)));
    return scales;
}

/* The conditions force G u = w^T, so D = diag(w B), and (V^k B)^T G = D U V^(-k-1) then settles G
 * on all the values that the stages reach. On any others, G is taken to be the identity. */
static symplecticity find_symplecticity(scope *s, const tableau *step, const consistency *c)
{
    const matrix inverse = matrix_inverse(s, step->V);
    if (!inverse.entries)
        return (symplecticity){.finding = {FAILS, NAN, "V is singular"}};
    if (!c->w.entries)
        return (symplecticity){
            .finding = {UNDECIDED, NAN, "V has no left eigenvector w with w u = 1"}};

    scope *work = scope_child(s);
    symplecticity found = {.D = matrix_tidy(matrix_product(s, c->w, step->B))};
    const matrix D = matrix_diagonal(work, found.D), identity = matrix_identity(work, inverse.rows);
    const matrix reached = matrix_transposed(work, krylov_columns(work, step->V, step->B));
    const matrix wanted = krylov_rows(work, matrix_product3(work, D, step->U, inverse), inverse);
    const matrix rest = least_squares(work, reached, matrix_difference(work, wanted, reached));
    found.G = matrix_tidy(matrix_sum(s, identity, rest));
    const matrix S = balancing_basis(work, step->B), G = matrix_product3(work, S, found.G, S),
                 S_inverse = matrix_identity(work, S.rows);
    for (size_t i = 0; i < S.rows; i++)
        AT(S_inverse, i, i) = real_div(real_of(1), AT(S, i, i));
    const tableau balanced = tableau_in_basis(work, step, S, S_inverse);
    const double residual = symplectic_residual(work, &balanced, G, D),
                 size = fmax(1, matrix_size(G));
    const bool all_reached =
        matrix_distance(least_squares(work, reached, reached), identity) < 1e-9;
    const matrix G_inverse = matrix_inverse(work, G);
    const bool regular = G_inverse.entries && matrix_size(G_inverse) < 1 / TOLERANCE;
    scope_close(work);

    if (regular && residual <= TOLERANCE * size)
        found.finding = (finding){HOLDS, residual, NULL};
    else if (!c->simple)
        found.finding = (finding){UNDECIDED, residual, "1 is a multiple eigenvalue of V"};
    else if (!all_reached)
        found.finding =
            (finding){UNDECIDED, residual, "the method has values that no stage reaches"};
    else
        found.finding = (finding){FAILS, residual, "no regular G meets the conditions"};
    return found;
}

symplecticity find_minimal_symplecticity(scope *s, const glm *m, const consistency *c)
{
    const tableau *step = &m->step;
    const symplecticity found = find_symplecticity(s, step, c);
    if (found.finding.verdict == HOLDS)
        return found;
    const glm least = computed_from(m, minimal_form(s, step));
    if (least.step.V.rows == step->V.rows)
        return found;
    const consistency own = check_consistency(s, &least);
    if (own.finding.verdict != HOLDS)
        return found;
    symplecticity reduced = find_symplecticity(s, &least.step, &own);
    reduced.reduced = least.step;
    return reduced;
}
