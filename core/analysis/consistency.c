#include "analysis/consistency.h"

#include "base/text.h"
#include "tableau/least_squares.h"

matrix bordered_inverse(scope *s, matrix V, matrix u, matrix gauge)
{
    const matrix bordered = matrix_new(s, V.rows + 1, V.rows + 1);
    matrix_place(bordered, 0, 0, matrix_difference(s, matrix_identity(s, V.rows), V));
    /* The border is brought to the size 1, since the scale of u says nothing of V. */
    const matrix before = matrix_identity(s, V.rows + 1), after = matrix_identity(s, V.rows + 1);
    AT(before, V.rows, V.rows) = real_of(1 / matrix_size(u));
    AT(after, V.rows, V.rows) = real_of(1 / matrix_size(gauge));
    matrix_place(bordered, 0, V.rows, u);
    matrix_place(bordered, V.rows, 0, gauge);
    const matrix inverse = matrix_inverse(s, matrix_product3(s, after, bordered, before));
    return inverse.entries && matrix_size(inverse) < 1 / TOLERANCE
               ? matrix_product3(s, before, inverse, after)
               : (matrix){0};
}

/* Records the first condition that fails. */
static void require(finding *f, matrix left, matrix right, const char *reason)
{
    const double residual = matrix_distance(left, right);
    if (f->verdict == HOLDS && residual > TOLERANCE)
        *f = (finding){FAILS, residual, reason};
    else if (f->verdict == HOLDS)
        f->residual = fmax(f->residual, residual);
}

static void find_u(scope *s, const glm *m, matrix V_less_I, consistency *c)
{
    const size_t stages = m->step.A.rows, r = V_less_I.rows;
    const matrix left = matrix_above(s, V_less_I, m->step.U);
    const matrix right = matrix_above(s, matrix_new(s, r, 1), matrix_ones(s, stages, 1));
    const bool given = tableau_present(&m->start) &&
                       matrix_distance(matrix_product(s, left, m->start.V), right) <= TOLERANCE;
    c->u = given ? m->start.V : least_squares(s, left, right);
    require(&c->finding, matrix_product(s, left, c->u), right,
            "no vector u has both V u = u and U u = 1");
}

static void find_w(scope *s, const glm *m, matrix V_less_I, consistency *c)
{
    const matrix left = matrix_beside(s, V_less_I, c->u);
    const matrix right = matrix_row(s, matrix_identity(s, left.columns), left.columns - 1);
    const matrix w = least_squares_left(s, left, right);
    if (matrix_distance(matrix_product(s, w, left), right) > TOLERANCE)
        return;
    c->w = w;
    c->simple = bordered_inverse(s, m->step.V, c->u, w).entries;
}

/* v is the start's own, corrected as little as the conditions allow. */
static void find_v(scope *s, const glm *m, matrix V_less_I, consistency *c)
{
    const matrix wanted = matrix_difference(s, c->u, matrix_row_sums(s, m->step.B));
    const matrix own =
        tableau_present(&m->start) ? matrix_row_sums(s, m->start.B) : matrix_new(s, c->u.rows, 1);
    const matrix defect = matrix_difference(s, wanted, matrix_product(s, V_less_I, own));
    const matrix correction = c->w.entries
                                  ? least_squares(s, matrix_above(s, V_less_I, c->w),
                                                  matrix_above(s, defect, matrix_new(s, 1, 1)))
                                  : least_squares(s, V_less_I, defect);
    c->v = matrix_tidy(matrix_sum(s, own, correction));
    require(&c->finding, matrix_product(s, V_less_I, c->v), wanted,
            c->u.rows == 1 ? text_of(s, "the weights sum to %s, not 1",
                                     format_real(real_div(matrix_row_sums(s, m->step.B).entries[0],
                                                          c->u.entries[0]),
                                                 12)
                                         .text)
                           : "no vector v has B 1 + V v = u + v");
}

static void check_ends(scope *s, const glm *m, consistency *c)
{
    if (tableau_present(&m->start)) {
        require(&c->finding, m->start.V, c->u, "the start's V is not the method's vector u");
        require(&c->finding, m->start.U, matrix_ones(s, m->start.U.rows, 1),
                "the start's U is not all ones");
    }
    if (tableau_present(&m->finish)) {
        const matrix both = matrix_above(s, m->finish.U, m->finish.V);
        require(&c->finding, matrix_product(s, both, c->u), matrix_ones(s, both.rows, 1),
                "the finish does not have U u = 1 and V u = 1");
    }
}

consistency check_consistency(scope *s, const glm *m)
{
    consistency c = {.finding = {.verdict = HOLDS}};
    const matrix V_less_I = matrix_shifted(s, m->step.V, real_of(-1));
    find_u(s, m, V_less_I, &c);
    if (c.finding.verdict == FAILS)
        return (consistency){.finding = c.finding};
    find_w(s, m, V_less_I, &c);
    find_v(s, m, V_less_I, &c);
    check_ends(s, m, &c);
    return c;
}
