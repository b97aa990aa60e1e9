#include "analysis/series.h"

#include <string.h>

series *series_new(forest *f, size_t width)
{
    series *x = NEW(f->owner, series, 1);
    x->forest = f;
    x->width = width;
    return x;
}

real *series_at(series *x, tree t)
{
    const forest *f = x->forest;
    const int order = f->trees[t].order;
    if (!x->orders[order])
        x->orders[order] = NEW(f->owner, real, (f->first[order + 1] - f->first[order]) * x->width);
    return x->orders[order] + (t - f->first[order]) * x->width;
}

matrix series_column(series *x, tree t)
{
    return (matrix){x->width, 1, series_at(x, t)};
}

expansion expansion_new(const tableau *t, series *inputs)
{
    forest *f = inputs->forest;
    return (expansion){t, inputs, series_new(f, t->A.rows), series_new(f, t->A.rows),
                       series_new(f, t->V.rows)};
}

void expand_slopes(const expansion *e, tree t)
{
    const tree_record *record = &e->inputs->forest->trees[t];
    real *slopes = series_at(e->slopes, t);
    const real *left = series_at(e->slopes, record->left);
    const real *right = series_at(e->stages, record->right);
    for (size_t i = 0; i < e->slopes->width; i++)
        slopes[i] = t == SINGLE_VERTEX ? real_of(1) : real_mul(left[i], right[i]);
}

static void combine(const expansion *e, tree t, matrix of_slopes, matrix of_inputs, series *result)
{
    real *sum = memset(series_at(result, t), 0, result->width * sizeof *sum);
    matrix_apply(of_slopes, series_at(e->slopes, t), sum);
    matrix_apply(of_inputs, series_at(e->inputs, t), sum);
}

void expand_values(const expansion *e, tree t)
{
    combine(e, t, e->tableau->A, e->tableau->U, e->stages);
    combine(e, t, e->tableau->B, e->tableau->V, e->outputs);
}

void expand(const expansion *e, tree t)
{
    expand_slopes(e, t);
    expand_values(e, t);
}

expansion expansion_from_identity(forest *f, const tableau *t, int order)
{
    forest_grow(f, order);
    const expansion e = expansion_new(t, series_new(f, 1));
    for (tree each = 0; each < f->first[order + 1]; each++)
        expand(&e, each);
    return e;
}

flow flow_new(forest *f)
{
    return (flow){series_new(f, 1), series_new(f, 1)};
}

static real children_product(const flow *map, tree t)
{
    const tree_record *record = &map->value->forest->trees[t];
    return t == SINGLE_VERTEX ? real_of(1)
                              : real_mul(*series_at(map->children, record->left),
                                         *series_at(map->value, record->right));
}

void flow_set(const flow *map, tree t, real value)
{
    *series_at(map->value, t) = value;
    *series_at(map->children, t) = children_product(map, t);
}

real exact_coefficient(const forest *f, tree t)
{
    return real_div(real_of(1), real_of(f->trees[t].density));
}

static bool is_zero_at(series *x, tree t)
{
    const real *coefficients = series_at(x, t);
    for (size_t j = 0; j < x->width; j++)
        if (!real_is_zero(coefficients[j]))
            return false;
    return true;
}

void add_composition_terms(const flow *map, series *x, tree t, double sign, real *sum)
{
    const cut_list cuts = forest_cuts(x->forest, t);
    for (const cut *c = cuts.items; c < cuts.items + cuts.count; c++) {
        if (c->kept == t || is_zero_at(x, c->kept))
            continue;
        /* Keeping the root alone removes the children of t itself, which is not set yet. */
        const real removed =
            c->removed == t ? children_product(map, t) : *series_at(map->children, c->removed);
        const real factor = real_mul(real_of(sign * c->count), removed);
        const real *kept = series_at(x, c->kept);
        for (size_t j = 0; j < x->width; j++)
            real_accumulate(&sum[j], &factor, &kept[j]);
    }
}
