#include "analysis/consistency.h"

#include "analysis/rounding.h"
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
static void require(finding *f, matrix left, matrix right, double tolerance, const char *reason)
{
    const double residual = matrix_distance(left, right);
    if (f->verdict == HOLDS && residual > tolerance)
        *f = (finding){FAILS, residual, reason};
    else if (f->verdict == HOLDS)
        f->residual = fmax(f->residual, residual);
}

/* How far rounding can move U u and V u of a tableau. */
static double slack_of(const rounding *digits, const tableau *errors, matrix u)
{
    return digits->floor + rounding_of_product(errors->U, u) + rounding_of_product(errors->V, u);
}

/* The start's V stands for u, and may be rounded too. */
static double slack_with_start(const rounding *digits, const glm *m, matrix u)
{
    const double size = (double)u.rows * (1 + matrix_size(m->step.U) + matrix_size(m->step.V));
    return slack_of(digits, &digits->errors.step, u) + size * matrix_size(digits->errors.start.V);
}

static void find_u(scope *s, const glm *m, const rounding *digits, matrix V_less_I, consistency *c)
{
    const size_t stages = m->step.A.rows, r = V_less_I.rows;
    const matrix left = matrix_above(s, V_less_I, m->step.U);
    const matrix right = matrix_above(s, matrix_new(s, r, 1), matrix_ones(s, stages, 1));
    const bool given =
        tableau_present(&m->start) && matrix_distance(matrix_product(s, left, m->start.V), right) <=
                                          slack_with_start(digits, m, m->start.V);
    c->u = given ? m->start.V : least_squares(s, left, right);
    require(&c->finding, matrix_product(s, left, c->u), right, slack_with_start(digits, m, c->u),
            "no vector u has both V u = u and U u = 1");
}

static void find_w(scope *s, const glm *m, const rounding *digits, matrix V_less_I, consistency *c)
{
    const matrix left = matrix_beside(s, V_less_I, c->u);
    const matrix right = matrix_row(s, matrix_identity(s, left.columns), left.columns - 1);
    const matrix w = least_squares_left(s, left, right);
    const matrix errors = matrix_transposed(s, digits->errors.step.V);
    if (matrix_distance(matrix_product(s, w, left), right) >
        TOLERANCE + rounding_of_product(errors, w))
        return;
    c->w = w;
    c->simple = bordered_inverse(s, m->step.V, c->u, w).entries;
}

/* v is the start's own, corrected as little as the conditions allow. */
static void find_v(scope *s, const glm *m, const rounding *digits, matrix V_less_I, consistency *c)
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
    const tableau *errors = &digits->errors.step;
    const double slack = slack_with_start(digits, m, c->u) +
                         rounding_of_product(errors->B, matrix_ones(s, errors->B.columns, 1)) +
                         rounding_of_product(errors->V, c->v);
    require(&c->finding, matrix_product(s, V_less_I, c->v), wanted, slack,
            c->u.rows == 1 ? text_of(s, "the weights sum to %s, not 1",
                                     format_real(real_div(matrix_row_sums(s, m->step.B).entries[0],
                                                          c->u.entries[0]),
                                                 12)
                                         .text)
                           : "no vector v has B 1 + V v = u + v");
}

static void check_ends(scope *s, const glm *m, const rounding *digits, consistency *c)
{
    const double slack = slack_with_start(digits, m, c->u);
    if (tableau_present(&m->start)) {
        require(&c->finding, m->start.V, c->u, slack, "the start's V is not the method's vector u");
        require(&c->finding, m->start.U, matrix_ones(s, m->start.U.rows, 1),
                slack + matrix_size(digits->errors.start.U), "the start's U is not all ones");
    }
    if (tableau_present(&m->finish)) {
        const matrix both = matrix_above(s, m->finish.U, m->finish.V);
        require(&c->finding, matrix_product(s, both, c->u), matrix_ones(s, both.rows, 1),
                fmax(slack, slack_of(digits, &digits->errors.finish, c->u)),
                "the finish does not have U u = 1 and V u = 1");
    }
}

consistency check_consistency(scope *s, const glm *m)
{
    consistency c = {.finding = {.verdict = HOLDS}};
    const matrix V_less_I = matrix_shifted(s, m->step.V, real_of(-1));
    const rounding digits = find_rounding(s, m);
    find_u(s, m, &digits, V_less_I, &c);
    if (c.finding.verdict == FAILS)
        return (consistency){.finding = c.finding};
    find_w(s, m, &digits, V_less_I, &c);
    find_v(s, m, &digits, V_less_I, &c);
    check_ends(s, m, &digits, &c);
    return c;
}
