#include "analysis/adjoint.h"

#include "analysis/involution.h"
#include "analysis/rounding.h"
#include "analysis/symmetry.h"
#include "tableau/least_squares.h"

static matrix negated(scope *s, matrix m)
{
    return matrix_scaled(s, real_of(-1), m);
}

/* A step of Newton's method brings the inverse to full precision. */
static matrix inverse_of_V(scope *s, matrix V)
{
    const matrix X = matrix_inverse(s, V);
    if (!X.entries)
        refuse(s, "V is singular, so a step cannot be undone: there is no inverse or adjoint");
    return matrix_tidy(
        matrix_product(s, X, matrix_shifted(s, negated(s, matrix_product(s, V, X)), real_of(2))));
}

glm glm_inverse(scope *s, const glm *m)
{
    const tableau *t = &m->step;
    const matrix V = inverse_of_V(s, t->V), U = matrix_tidy(matrix_product(s, t->U, V));
    glm inverse = *m;
    inverse.step = (tableau){matrix_tidy(matrix_difference(s, t->A, matrix_product(s, U, t->B))), U,
                             matrix_tidy(negated(s, matrix_product(s, V, t->B))), V};
    /* The inverse of V magnifies any rounding. */
    inverse.digits = computed_from(m, inverse.step).digits;
    if (inverse.digits.inherited > 0)
        inverse.digits.inherited =
            MAXIMUM(FEWEST_DIGITS, inverse.digits.inherited - (int)log10(fmax(1, matrix_size(V))));
    return inverse;
}

/* The map with -h for h, in another basis. */
static tableau mirrored(scope *s, const tableau *t, matrix before, matrix after)
{
    if (!tableau_present(t))
        return *t;
    return tableau_in_basis(s, &(tableau){negated(s, t->A), t->U, negated(s, t->B), t->V}, before,
                            after);
}

glm glm_adjoint(scope *s, const glm *m)
{
    const size_t stages = m->step.A.rows;
    glm adjoint = glm_inverse(s, m);
    const symmetry own = find_symmetry(s, &m->step);
    const bool symmetric = own.finding.verdict == HOLDS && own.finding.residual < 1e-30;
    size_t *partner = NEW(s, size_t, stages);
    for (size_t i = 0; i < stages; i++)
        partner[i] = symmetric ? own.partner[i] : stages - 1 - i;
    const matrix L = symmetric ? own.L : matrix_identity(s, m->step.V.rows),
                 P = permutation_matrix(s, stages, partner), one = matrix_ones(s, 1, 1);
    const tableau step = mirrored(s, &adjoint.step, L, L);
    adjoint.step = (tableau){matrix_product3(s, P, step.A, P), matrix_product(s, P, step.U),
                             matrix_product(s, step.B, P), step.V};
    adjoint.start = mirrored(s, &m->start, one, L);
    adjoint.finish = mirrored(s, &m->finish, L, one);
    return adjoint;
}

static matrix backwards(scope *s, matrix row)
{
    const matrix reversed = matrix_new(s, 1, row.columns);
    for (size_t i = 0; i < row.columns; i++)
        reversed.entries[i] = row.entries[row.columns - 1 - i];
    return reversed;
}

splitting splitting_adjoint(scope *s, const splitting *m)
{
    return (splitting){backwards(s, m->drifts), backwards(s, m->kicks), m->digits};
}

splitting splitting_inverse(scope *s, const splitting *m)
{
    const splitting adjoint = splitting_adjoint(s, m);
    return (splitting){negated(s, adjoint.drifts), negated(s, adjoint.kicks), m->digits};
}
