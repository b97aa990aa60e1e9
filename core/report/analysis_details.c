/* The rest of the report: error coefficients, the stability matrix, canonical forms and series. */
#include "report/analysis.h"

#include "report/grid.h"

void add_section(text *out, const char *heading, const grid *g)
{
    text_add(out, "\n%s\n", heading);
    grid_print(g, out, 2);
}

static void add_errors(text *out, const analysis *a)
{
    enum { MOST_SHOWN = 12 };
    scope *s = out->owner;
    grid g = {s};
    for (size_t i = 0; i < MINIMUM(a->errors.count, MOST_SHOWN); i++)
        grid_pair(&g, a->errors.items[i].tree, number_text(s, a->errors.items[i].value));
    if (a->errors.count > MOST_SHOWN)
        grid_pair(&g, "...",
                  text_of(s, "and %zu more, which --json gives", a->errors.count - MOST_SHOWN));
    if (a->errors.count)
        add_section(
            out,
            text_of(s, "Leading error coefficients of the underlying one-step method (2-norm %.4g)",
                    error_norm(a)),
            &g);
}

const char *polynomial_text(scope *s, matrix coefficients)
{
    text sum = text_new(s);
    for (size_t k = 0; k < coefficients.columns; k++) {
        const real c = coefficients.entries[k];
        const bool negative = real_to_double(c) < 0;
        const real size = negative ? real_neg(c) : c;
        if (real_size(c) < 1e-60)
            continue;
        text_add(&sum, "%s", sum.length ? negative ? " - " : " + " : negative ? "-" : "");
        if (k == 0 || !real_equal(size, real_of(1)))
            text_add(&sum, "%s%s", number_text(s, size), k ? " " : "");
        if (k)
            text_add(&sum, k == 1 ? "z" : "z^%zu", k);
    }
    return sum.length ? sum.bytes : "0";
}

static void add_stability_matrix(text *out, const analysis *a)
{
    scope *s = out->owner;
    const stability_matrix *M = &a->stability_matrix;
    const size_t r = a->method.step.V.rows;
    grid g = {s};
    if (!M->terms) {
        text_add(out, "\nThe stability matrix is not written out past %d stages.\n",
                 MAX_STABILITY_MATRIX_STAGES);
        return;
    }
    for (size_t entry = 0; entry < r * r; entry++) {
        const matrix coefficients = matrix_new(s, 1, M->terms);
        for (size_t k = 0; k < M->terms; k++)
            coefficients.entries[k] = M->numerator[k].entries[entry];
        grid_pair(&g, r == 1 ? "N" : text_of(s, "N(%zu,%zu)", entry / r + 1, entry % r + 1),
                  polynomial_text(s, coefficients));
    }
    grid_pair(&g, "d", polynomial_text(s, (matrix){1, M->terms, M->denominator}));
    add_section(out, "Stability matrix M(z) = N(z) / d(z)", &g);
}

static void add_rows(grid *g, const matrix re[2], const matrix im[2])
{
    for (size_t i = 0; i < re[0].rows; i++) {
        for (size_t side = 0; side < 2; side++) {
            for (size_t j = 0; j < re[side].columns; j++)
                grid_add(g, "%s",
                         complex_text(g->owner, AT(re[side], i, j),
                                      im[side].entries ? AT(im[side], i, j) : real_of(0)));
            if (side == 0)
                grid_add(g, "|");
        }
        grid_end_row(g);
    }
}

static void add_form(text *out, const char *heading, const tableau *re, const tableau *im)
{
    grid g = {out->owner};
    add_rows(&g, (matrix[]){re->A, re->U}, (matrix[]){im->A, im->U});
    grid_end_row(&g);
    add_rows(&g, (matrix[]){re->B, re->V}, (matrix[]){im->B, im->V});
    add_section(out, heading, &g);
}

void analysis_add_details(text *out, const analysis *a)
{
    const canonical *form = &a->canonical;
    add_errors(out, a);
    add_stability_matrix(out, a);
    if (!form->basis.entries || form->basis.rows == 1)
        return;
    const bool is_complex = matrix_size(form->im.V) > 0;
    add_form(out, is_complex ? "Real form [A U; B V]" : "Canonical and real form [A U; B V]",
             &form->real_form, &(tableau){0});
    if (is_complex)
        add_form(out, "Canonical form [A U; B V]", &form->re, &form->im);
}

static void add_series_rows(grid *g, const char *label, series *x, tree first, tree end)
{
    for (size_t i = 0; i < x->width; i++) {
        grid_add(g, x->width > 1 ? "%s %zu" : "%s", label, i + 1);
        for (tree t = first; t < end; t++)
            grid_add(g, "%s", number_text(g->owner, series_at(x, t)[i]));
        grid_end_row(g);
    }
}

/* A column for each tree, in tables that fit a page. */
static void add_tables(text *out, const char *heading, int order, const char *const *labels,
                       series *const *all)
{
    enum { TREES_A_TABLE = 8 };
    const forest *f = all[0]->forest;
    for (tree first = 0; first < f->first[order + 1]; first += TREES_A_TABLE) {
        const tree end = MINIMUM(first + TREES_A_TABLE, f->first[order + 1]);
        grid g = {out->owner};
        grid_add(&g, "tree");
        for (tree t = first; t < end; t++)
            grid_add(&g, "%s", tree_name(g.owner, f, t));
        grid_end_row(&g);
        for (size_t i = 0; labels[i]; i++)
            add_series_rows(&g, labels[i], all[i], first, end);
        add_section(out, first ? "continued" : heading, &g);
    }
}

void analysis_add_series(text *out, const analysis *a)
{
    const expansion *e = &a->series;
    if (!a->has_order) {
        text_add(out, "\nThere are no B-series: %s.\n", a->incomplete);
        return;
    }
    add_tables(out, "B-series of a step from the best start", a->series_order,
               (const char *[]){"input", "stage", "slope", "output", NULL},
               (series *[]){e->inputs, e->stages, e->slopes, e->outputs});
    if (a->underlying)
        add_tables(out, "B-series of the underlying one-step method", a->underlying_order,
                   (const char *[]){"phi", NULL}, &a->underlying);
}
