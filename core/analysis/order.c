#include "analysis/order.h"

#include "analysis/allowance.h"
#include "analysis/simplifying.h"

void tree_values_add(scope *s, tree_values *list, const char *name, real value)
{
    list->items =
        scope_reserve(s, list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = (tree_value){name, value};
}

static size_t nonzero_entries(matrix m)
{
    size_t count = 0;
    for (size_t i = 0; i < m.rows * m.columns; i++)
        count += !real_is_zero(m.entries[i]);
    return count;
}

/* In multiplications for one tree. Passing over a zero is far cheaper than one. */
static double work_of(const tableau *t)
{
    const size_t size = t->A.rows + t->V.rows + t->V.columns;
    return (double)(nonzero_entries(t->A) + size * (t->V.rows + t->V.columns)) +
           (double)(size * size) / 16;
}

int order_limit(const glm *m)
{
    static const double trees_through[MAX_TREE_ORDER + 1] = {0,  1,   2,   4,    8,    17,  37,
                                                             85, 200, 486, 1205, 3047, 7813};
    const double budget = 1.2e7;
    const double work =
        work_of(&m->start) + work_of(&m->step) + work_of(&m->finish) + 100 * (double)m->step.V.rows;
    int limit = MAX_TREE_ORDER;
    while (limit > 2 && trees_through[limit] * work > budget)
        limit--;
    return limit;
}

/* A search for the order. The misses are the largest residuals, as shares of 1 / gamma. */
typedef struct search {
    order_result result;
    double misses[MAX_TREE_ORDER + 1], failure;
} search;

/* Tests the trees of one order. Returns false at a failure. */
static bool judge_order(scope *s, search *so_far, examination *e, int order)
{
    order_result *result = &so_far->result;
    const double *allowances = find_allowances(e, order);
    const forest *f = e->own.residuals->forest;
    double worst = 0, miss = 0;
    for (tree t = f->first[order]; t < f->first[order + 1]; t++) {
        const real residual = examination_residual(e, t);
        worst = fmax(worst, real_size(residual));
        miss = fmax(miss, real_size(residual) * f->trees[t].density);
        if (!(real_size(residual) <= *allowances++))
            tree_values_add(s, &result->failing, tree_name(s, f, t), residual);
    }
    result->at_least = result->failing.count == 0;
    if (result->at_least) {
        result->residual = fmax(result->residual, worst);
        so_far->misses[order] = fmax(so_far->misses[order], miss);
    } else {
        so_far->failure = miss;
    }
    return result->at_least;
}

/* Past a few orders that the digits cannot decide, more would tell nothing. */
static bool is_futile(const search *so_far)
{
    const int earlier = so_far->result.order - 3;
    return earlier > 0 && so_far->misses[earlier] > 1e-2;
}

/* A miss that rounding could explain might still be a true one, unless it is far smaller than true
 * ones are. */
static order_result conclude(const search *done)
{
    order_result result = done->result;
    const double slight = fmin(1e-2, 1e-3 * fmax(1, done->failure));
    int sure = 0;
    while (sure < result.order && done->misses[sure + 1] <= slight)
        sure++;
    result.undecided = result.order - sure;
    return result;
}

/* Returns false if the trees must decide. */
static bool prove_by_assumptions(scope *s, const glm *m, int limit, order_result *result)
{
    const simplifying known = check_simplifying(s, m);
    if (known.proven_order < limit)
        return false;
    *result = (order_result){.order = known.proven_order,
                             .at_least = known.proven_order < known.quadrature_order,
                             .residual = known.residual};
    if (!result->at_least)
        tree_values_add(s, &result->failing, text_of(s, "[t^%d]", result->order),
                        known.quadrature_error);
    return true;
}

order_result method_order(scope *s, const glm *m, matrix u, int enough)
{
    const int limit = MINIMUM(enough, order_limit(m));
    search found = {0};
    if (prove_by_assumptions(s, m, limit, &found.result))
        return found.result;
    scope *work = scope_child(s);
    forest *f = forest_new(work);
    examination step = examination_new(f, m, u, (conditions){.kind = OF_STEP}),
                finish = examination_new(f, m, u, (conditions){.kind = OF_FINISH});
    for (int order = 1; order <= limit && !is_futile(&found); order++) {
        /* The finish acts once, so it may be one order lower than a step. */
        found.result.finish_fails = order > 1 && !judge_order(s, &found, &finish, order - 1);
        if (found.result.finish_fails || !judge_order(s, &found, &step, order))
            break;
        found.result.order = order;
    }
    scope_close(work);
    return conclude(&found);
}

static order_result order_by(scope *s, const glm *m, matrix u, conditions asked, int limit)
{
    scope *work = scope_child(s);
    examination e = examination_new(forest_new(work), m, u, asked);
    search found = {0};
    while (found.result.order < limit && !is_futile(&found) &&
           judge_order(s, &found, &e, found.result.order + 1))
        found.result.order++;
    scope_close(work);
    return conclude(&found);
}

/* The shift of time that puts the stages round the step. With w y at the origin they may be
 * hundreds of steps away, and the powers of that distance would magnify every rounding. */
static real central_origin(scope *s, const tableau *step, const consistency *c)
{
    if (c->u.rows == 1)
        return real_of(0);
    const double *abscissae = matrix_rounded(
        s, matrix_sum(s, matrix_row_sums(s, step->A), matrix_product(s, step->U, c->v)));
    double mean = 0;
    for (size_t i = 0; i < step->A.rows; i++)
        mean += abscissae[i] / (double)step->A.rows;
    return real_add(matrix_product(s, c->w, c->v).entries[0], real_of(round(0.5 - mean)));
}

order_result attainable_order(scope *s, const glm *m, const consistency *c, int enough)
{
    glm bare = {.step = m->step, .digits = m->digits};
    const int limit = MINIMUM(enough, order_limit(&bare));
    order_result result;
    if (prove_by_assumptions(s, &bare, limit, &result)) {
        /* No start helps on y' = y, where s stages allow order 2 s at most. */
        result.at_least = result.order < 2 * (int)m->step.A.rows;
        return result;
    }
    bare.finish = tableau_without_stages(s, c->w);
    const conditions asked = {
        .kind = OF_UNDERLYING, .start = BEST_START, .origin = central_origin(s, &m->step, c)};
    return order_by(s, &bare, c->u, asked, limit);
}

order_result order_beside_best(order_result own, order_result best)
{
    const int sure = best.order - best.undecided;
    if (best.undecided)
        best.undecided = best.order - MINIMUM(sure, own.order);
    if (best.undecided || (!best.at_least && own.order > best.order))
        return best;
    if (own.order <= sure)
        own.undecided = 0;
    return own;
}

int order_with_finish(scope *s, const glm *m, matrix u, const tableau *finish, int enough)
{
    const glm finished = {.step = m->step, .finish = *finish, .digits = m->digits};
    const conditions asked = {.kind = OF_UNDERLYING, .start = IDEAL_START};
    return order_by(s, &finished, u, asked, enough).order;
}

underlying best_start(scope *s, const tableau *step, const consistency *c, matrix gauge, int order)
{
    tableau *finish = NEW(s, tableau, 1);
    *finish = tableau_without_stages(s, gauge);
    underlying m = underlying_new(s, forest_new(s), step, c->u, finish);
    underlying_extend(&m);
    underlying_shift(&m, SINGLE_VERTEX, matrix_product(s, gauge, c->v).entries[0]);
    while (m.order < order) {
        underlying_tune(&m);
        underlying_extend(&m);
    }
    return m;
}

int stage_order(scope *s, const glm *m, const consistency *c, int order, bool last_is_free)
{
    glm tried = *m;
    conditions asked = {.kind = OF_STAGES, .last_order = order, .last_is_free = last_is_free};
    if (c->simple) {
        tried.finish = tableau_without_stages(s, m->finish.V);
        asked.start = BEST_START;
        asked.origin = matrix_product(s, m->finish.V, c->v).entries[0];
    }
    return order_by(s, &tried, c->u, asked, order).order;
}
