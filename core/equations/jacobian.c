#include "equations/jacobian.h"

#include "algebra/derivative.h"
#include "equations/staged.h"
#include "linear/pattern.h"

#include <string.h>

enum { MOST_BY_ENTRY = 4 }; /* equations */

static const char JACOBIAN_HEADING[] =
    "static int jacobian(const glint_instance *self, double t, const double *y, double *values)";

static void write_small_jacobian(source *c)
{
    scope *s = c->scope;
    const emitter spelling = source_emitter(c);
    const equations *e = c->equations;
    const size_t dim = c->dim;
    expression *entries = NEW(s, expression, dim * dim);
    for (size_t i = 0; i < dim; i++)
        memcpy(entries + i * dim, gradient(s, e->graph, e->slopes[i], dim), dim * sizeof *entries);
    source_effort(c, entries, dim * dim);
    text_add(&c->out, "%s\n{\n", JACOBIAN_HEADING);
    const char **code = emit_expressions(s, &spelling, entries, dim * dim, 4);
    for (size_t k = 0; k < dim * dim; k++)
        if (strcmp(code[k], c_number(s, 0)) != 0)
            text_add(&c->out, "    values[%zu * DIM + %zu] = %s;\n", k / dim, k % dim, code[k]);
    text_add(&c->out, "    return 0;\n}\n\n");
}

/* Opens the function, and a loop in which `df` is the derivative along a group of columns. Even
 * unoptimised, one long function takes the compiler a time that grows as its square. */
static void write_products(source *c, const expression *rates, size_t groups)
{
    const size_t direction = first_spare_variable(c->equations), products = direction + c->dim;
    const bool in_parts = source_is_long(c, rates, c->dim);
    if (in_parts) {
        size_t *results = NEW(c->scope, size_t, c->dim);
        for (size_t i = 0; i < c->dim; i++)
            results[i] = products + i;
        const computation job = {"product_in_parts", rates, results, c->dim, products + c->dim};
        open_staged_function(c, JACOBIAN_HEADING, &job, false);
        text_add(&c->out, "    double *dy = w + %zu, *df = w + %zu;\n", direction, products);
    } else {
        text_add(&c->out, "%s\n{\n    double dy[DIM], df[DIM];\n", JACOBIAN_HEADING);
    }
    text_add(&c->out,
             "    for (size_t group = 0; group < %zu; group++) {\n"
             "        for (size_t j = 0; j < DIM; j++)\n"
             "            dy[j] = group_of[j] == group;\n",
             groups);
    const emitter spelling = source_emitter(c);
    if (in_parts)
        text_add(&c->out, "        product_in_parts(w);\n");
    else
        source_assignments(c, &spelling, "df", rates, c->dim, 8);
}

/* One formula for each entry would grow as the square of the equations. So, past a few, the code
 * takes the derivative along one direction, and runs once for each group of columns that share no
 * row. */
void write_jacobian(source *c)
{
    scope *s = c->scope;
    const equations *e = c->equations;
    const size_t dim = c->dim;
    source_field(c, "jacobian", "jacobian");
    if (dim <= MOST_BY_ENTRY) {
        write_small_jacobian(c);
        return;
    }
    const glint_structure pattern = dependence_pattern(s, e->graph, e->slopes, dim);
    const size_t entries = pattern.row_start[dim];
    const bool sparse = dim > 16 && 4 * entries < dim * dim;
    size_t *group_of = NEW(s, size_t, dim);
    const size_t groups =
        pattern_groups(s, sparse || dim <= 16 ? &pattern : &(glint_structure){0}, dim, group_of);
    expression *direction = NEW(s, expression, dim);
    for (size_t i = 0; i < dim; i++)
        direction[i] = graph_variable(e->graph, first_spare_variable(e) + i);
    const expression *rates = directional_derivatives(s, e->graph, e->slopes, dim, direction, dim);

    text_add(&c->out, "/* The Jacobian's entries, and groups of columns that share no row. */\n");
    source_sizes(c, "row_start", pattern.row_start, dim + 1);
    source_sizes(c, "columns", pattern.columns, entries);
    source_sizes(c, "group_of", group_of, dim);
    text_add(&c->out, "\n");
    write_products(c, rates, groups);
    text_add(&c->out,
             "        for (size_t i = 0; i < DIM; i++)\n"
             "            for (size_t k = row_start[i]; k < row_start[i + 1]; k++)\n"
             "                if (group_of[columns[k]] == group)\n"
             "                    values[%s] = df[i];\n"
             "    }\n    return 0;\n}\n\n",
             sparse ? "k" : "i * DIM + columns[k]");
    if (sparse)
        source_field(c, "structure", "{GLINT_SPARSE, 0, 0, row_start, columns}");
}
