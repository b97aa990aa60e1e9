#include "analysis/allowance.h"

#include "tableau/least_squares.h"

typedef struct twin {
    glm method;
    trial own, ideal;
} twin;

static const conditions FROM_IDEAL_START = {.kind = OF_STEP, .start = IDEAL_START};

/* A start that was computed from rounded coefficients moves with them, and gathers the errors of
 * all the values. */
static bool start_may_move(scope *s, const glm *m, matrix u, conditions asked)
{
    return asked.kind == OF_STEP && m->start.A.rows &&
           bordered_inverse(s, m->step.V, u, m->finish.V).entries;
}

/* u, corrected as little as its conditions allow. */
static matrix own_u(scope *s, const tableau *step, matrix u)
{
    const matrix left = matrix_above(s, matrix_shifted(s, step->V, real_of(-1)), step->U);
    const matrix right = matrix_above(s, matrix_new(s, u.rows, 1), matrix_ones(s, step->U.rows, 1));
    return matrix_sum(
        s, u, least_squares(s, left, matrix_difference(s, right, matrix_product(s, left, u))));
}

examination examination_new(forest *f, const glm *m, matrix u, conditions asked)
{
    scope *s = f->owner;
    examination e = {
        .own = trial_new(s, f, m, u, asked), .method = m, .rounding = find_rounding(s, m)};
    /* A method of many small substeps fails its conditions by very little. */
    e.floor = e.rounding.is_rational ? 1e-13 * fmax(1, matrix_size(m->step.B)) : e.rounding.floor;
    e.twins = NEW(s, twin, rounding_twin_count(&e.rounding));
    if (e.rounding.inexact_entries && start_may_move(s, m, u, asked)) {
        e.ideal = NEW(s, trial, 1);
        *e.ideal = trial_new(s, f, m, own_u(s, &m->step, u), FROM_IDEAL_START);
    }
    return e;
}

real examination_residual(const examination *e, tree t)
{
    const real *values = series_at(e->own.residuals, t);
    real found = values[0];
    for (size_t j = 1; j < e->own.residuals->width; j++)
        if (!(real_size(values[j]) <= real_size(found)))
            found = values[j];
    return found;
}

static twin *twin_at(examination *e, size_t index)
{
    twin *other = &e->twins[index];
    if (other->own.residuals)
        return other;
    forest *f = e->own.residuals->forest;
    scope *s = f->owner;
    other->method = rounding_twin(s, e->method, &e->rounding, index);
    const matrix u = own_u(s, &other->method.step, e->own.u);
    other->own = trial_new(s, f, &other->method, e->own.asked.start == OWN_START ? e->own.u : u,
                           e->own.asked);
    if (e->ideal)
        other->ideal = trial_new(s, f, &other->method, u, FROM_IDEAL_START);
    return other;
}

static void add_changes(double *sums, trial *from, trial *to, int order)
{
    const forest *f = from->residuals->forest;
    trial_reach(from, order);
    trial_reach(to, order);
    for (tree t = f->first[order]; t < f->first[order + 1]; t++)
        *sums++ +=
            matrix_distance(series_column(from->residuals, t), series_column(to->residuals, t));
}

/* Whether more twins could change the verdict on this order. */
static bool is_open(const examination *e, int order, const double *allowances, size_t twins_tried)
{
    const forest *f = e->own.residuals->forest;
    double worst_miss = 0, widest = 0;
    for (tree t = f->first[order]; t < f->first[order + 1]; t++, allowances++) {
        const double residual = real_size(examination_residual(e, t));
        if (!(residual <= *allowances))
            worst_miss = fmax(worst_miss, residual * f->trees[t].density);
        widest = fmax(widest, *allowances * f->trees[t].density);
    }
    const bool is_sampled =
        twins_tried >= 2 && rounding_twin_count(&e->rounding) < e->rounding.inexact_entries;
    return worst_miss > 0 && !(is_sampled && worst_miss > 1e3 * widest);
}

const double *find_allowances(examination *e, int order)
{
    trial_reach(&e->own, order);
    const forest *f = e->own.residuals->forest;
    const size_t count = f->first[order + 1] - f->first[order];
    double *allowances = NEW(f->owner, double, count);
    /* At high orders the coefficients themselves are smaller than the floor. */
    for (size_t k = 0; k < count; k++)
        allowances[k] = fmin(e->floor, 1e-4 / f->trees[f->first[order] + k].density);
    for (size_t i = 0; i < rounding_twin_count(&e->rounding) && is_open(e, order, allowances, i);
         i++) {
        twin *other = twin_at(e, i);
        add_changes(allowances, &e->own, &other->own, order);
        if (e->ideal)
            add_changes(allowances, e->ideal, &other->ideal, order);
    }
    return allowances;
}
