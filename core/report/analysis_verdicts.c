/* The top of the report: a line for each property. */
#include "report/analysis.h"

#include "method/method.h"
#include "report/grid.h"

const char *number_text(scope *s, real x)
{
    return text_of(s, "%s", format_real(x, 10).text);
}

const char *complex_text(scope *s, real re, real im)
{
    const double imaginary = real_to_double(im);
    if (fabs(imaginary) < 1e-30)
        return number_text(s, re);
    const char *size = real_equal(real_mul(im, im), real_of(1))
                           ? ""
                           : text_of(s, "%s ", number_text(s, imaginary < 0 ? real_neg(im) : im));
    if (real_size(re) < 1e-30)
        return text_of(s, "%s%si", imaginary < 0 ? "-" : "", size);
    return text_of(s, "%s %c %si", number_text(s, re), imaginary < 0 ? '-' : '+', size);
}

const char *vector_text(scope *s, matrix m)
{
    enum { MOST_SHOWN = 20 };
    strings entries = {0};
    for (size_t i = 0; i < MINIMUM(m.rows * m.columns, MOST_SHOWN + 1); i++)
        strings_add(s, &entries, i < MOST_SHOWN ? number_text(s, m.entries[i]) : "...");
    return text_of(s, "(%s)", text_join(s, entries, ", "));
}

/* "diag(1, -1)", or the rows between semicolons. */
static const char *square_text(scope *s, matrix m)
{
    const matrix diagonal = matrix_new(s, 1, m.rows);
    strings rows = {0};
    for (size_t i = 0; i < m.rows; i++) {
        diagonal.entries[i] = AT(m, i, i);
        strings_add(s, &rows, vector_text(s, matrix_row(s, m, i)));
    }
    return matrix_distance(m, matrix_diagonal(s, diagonal)) < 1e-30
               ? text_of(s, "diag%s", vector_text(s, diagonal))
               : text_of(s, "[%s]", text_join(s, rows, "; "));
}

const char *closeness(scope *s, double residual)
{
    return isnan(residual)    ? ""
           : residual < 1e-30 ? " (residual < 1e-30)"
                              : text_of(s, " (residual %.1e)", residual);
}

void add_finding(grid *g, const char *label, finding f, const char *evidence)
{
    static const char *const words[] = {[UNDECIDED] = "undecided", [HOLDS] = "yes", [FAILS] = "no"};
    const char *detail = f.verdict == HOLDS ? evidence : f.reason;
    grid_pair(g, label,
              text_of(g->owner, "%s%s%s%s", words[f.verdict], detail ? ": " : "",
                      detail ? detail : "",
                      f.verdict == UNDECIDED ? "" : closeness(g->owner, f.residual)));
}

static const char *order_text(scope *s, const order_result *r)
{
    if (r->undecided)
        return text_of(s, "undecided: %s", describe_undecided(s, r));
    return text_of(s, "%s%d%s", r->at_least ? "at least " : "", r->order,
                   r->order ? closeness(s, r->residual) : "");
}

const char *digits_text(scope *s, const rounding *r)
{
    return !r->assumed ? "the coefficients are taken as exact"
           : r->given  ? text_of(s, "%d assumed to be right, of %d given", r->assumed, r->given)
                       : text_of(s, "%d assumed to be right", r->assumed);
}

static void add_orders(grid *g, const analysis *a)
{
    scope *s = g->owner;
    if (a->has_order) {
        grid_pair(g, "order", order_text(s, &a->order));
        if (a->order.failing.count)
            grid_pair(
                g, "",
                text_of(s, "at order %d, %s", a->order.order + 1, describe_failure(s, &a->order)));
    } else {
        grid_pair(g, "order", text_of(s, "undecided: %s", a->incomplete));
    }
    if (a->consistency.finding.verdict == HOLDS)
        grid_pair(g, "attainable order",
                  a->has_attainable_order ? order_text(s, &a->attainable_order)
                                          : "undecided: 1 is a multiple eigenvalue of V");
    if (a->has_order && !a->order.undecided)
        grid_pair(g, "stage order", text_of(s, "%d", a->stage_order));
    if (a->has_order && (a->method.step.V.rows > 1 || !a->start_derived))
        grid_pair(g, "start and finish",
                  text_of(s, "%s, %zu stages; %s, %zu stages",
                          a->start_derived ? "derived" : "given", a->method.start.A.rows,
                          a->finish_derived ? "derived" : "given", a->method.finish.A.rows));
}

static void add_reduction(grid *g, size_t values, const analysis *a)
{
    grid_pair(g, "",
              text_of(g->owner, "in its minimal form, with %zu of the %zu values", values,
                      a->method.step.V.rows));
}

static void add_symmetry(grid *g, const analysis *a)
{
    scope *s = g->owner;
    const symmetry *mirror = &a->symmetry;
    const bool holds = mirror->finding.verdict == HOLDS;
    const matrix partners = matrix_new(s, 1, a->method.step.A.rows);
    for (size_t i = 0; holds && i < partners.columns; i++)
        partners.entries[i] = real_of((double)mirror->partner[i] + 1);
    add_finding(
        g, "symmetric", mirror->finding,
        holds ? text_of(s, "L = %s, P = %s", square_text(s, mirror->L), vector_text(s, partners))
              : NULL);
    if (holds && tableau_present(&mirror->reduced))
        add_reduction(g, mirror->L.rows, a);
    finding start = a->start_symmetry.finding;
    if (start.verdict == FAILS)
        start.reason = text_of(s, "only through order %d", a->start_symmetry.order);
    if (start.verdict != UNDECIDED && a->method.start.A.rows)
        add_finding(g, "symmetric start", start, NULL);
}

static void add_extent(grid *g, const char *label, double extent, const char *unit,
                       const char *if_infinite)
{
    grid_pair(g, label,
              isnan(extent)   ? "undecided: " TOO_FEW_DIGITS
              : isinf(extent) ? if_infinite
                              : text_of(g->owner, "%.6g%s", extent, unit));
}

static void add_stability(grid *g, const analysis *a)
{
    const stability_region *region = &a->region;
    add_extent(g, "imaginary interval", region->imaginary_interval, "", "the whole axis");
    add_extent(g, "real interval", region->real_interval, "", "the whole negative axis");
    add_extent(g, "stability angle", region->angle, " degrees", "");
    add_extent(g, "radius at infinity", region->radius_at_infinity, "", "unbounded");
    add_finding(g, "A-stable", region->a_stable, NULL);
    add_finding(g, "L-stable", region->l_stable, NULL);
    add_finding(g, "algebraically stable", a->algebraically_stable, NULL);
}

static void add_parasitism(grid *g, const canonical *form)
{
    scope *s = g->owner;
    add_finding(g, "parasitism-free", form->parasitism_free, NULL);
    for (const growth_parameter *each = form->growth; each < form->growth + form->growth_count;
         each++)
        grid_pair(g, each == form->growth ? "growth parameters" : "",
                  text_of(s, "%s, at the eigenvalue %s", complex_text(s, each->re, each->im),
                          complex_text(s, each->root_re, each->root_im)));
}

void analysis_add_title(text *out, const method_file *file)
{
    scope *s = out->owner;
    text_add(out, "%s%s%s\n", printable(s, file->name), *file->description ? ": " : "",
             printable(s, file->description));
    const strings names = file->parameters.names;
    for (size_t k = 0; k < names.count; k++)
        text_add(out, "%s%s = %s%s", k ? ", " : "with ", names.items[k],
                 number_text(s, file->parameters.values[k]), k + 1 < names.count ? "" : "\n");
    text_add(out, "\n");
}

void analysis_add_verdicts(text *out, const method_file *file, const analysis *a)
{
    scope *s = out->owner;
    const consistency *c = &a->consistency;
    const symplecticity *form = &a->symplecticity;
    grid g = {s};
    grid_pair(&g, "values", text_of(s, "%zu", a->method.step.V.rows));
    grid_pair(
        &g, "stages",
        text_of(s, "%zu, of which %zu implicit%s", a->method.step.A.rows, a->blocks.implicit_stages,
                a->blocks.largest > 1 ? text_of(s, ", in blocks of up to %zu", a->blocks.largest)
                                      : ""));
    grid_pair(&g, "digits", digits_text(s, &a->rounding));
    add_finding(&g, "consistent", c->finding,
                c->finding.verdict != HOLDS
                    ? NULL
                    : text_of(s, "u = %s, w = %s, v = %s", vector_text(s, c->u),
                              c->w.entries ? vector_text(s, c->w) : "none", vector_text(s, c->v)));
    add_finding(&g, "zero-stable",
                (finding){a->spectrum.zero_stable.verdict, NAN, a->spectrum.zero_stable.reason},
                NULL);
    if (a->abscissae.entries)
        grid_pair(&g, "abscissae", vector_text(s, a->abscissae));
    add_orders(&g, a);
    add_symmetry(&g, a);
    add_finding(
        &g, "G-symplectic", form->finding,
        form->finding.verdict != HOLDS
            ? NULL
            : text_of(s, "G = %s, D = diag%s", square_text(s, form->G), vector_text(s, form->D)));
    if (form->finding.verdict == HOLDS && form->G.rows < a->method.step.V.rows)
        add_reduction(&g, form->G.rows, a);
    add_parasitism(&g, &a->canonical);
    add_stability(&g, a);
    analysis_add_title(out, file);
    grid_print(&g, out, 2);
}
