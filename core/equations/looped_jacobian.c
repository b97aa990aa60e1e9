#include "equations/looped_jacobian.h"

#include "equations/nested.h"

/* Past this, the layout alone would take gigabytes, which a run without Newton's method wastes. */
static const double MOST_SPARSE_TERMS = 2e8;

static const char DENSE_ENTRY[] = "#define ENTRY(i, j) values[(size_t)(i) * DIM + (j)]\n\n";

static const char SPARSE_ENTRY[] =
    "static inline size_t entry_at(const glint_structure *layout, size_t i, size_t j)\n{\n"
    "    size_t k = layout->row_start[i];\n"
    "    for (size_t count = layout->row_start[i + 1] - k; count > 1; count -= count / 2)\n"
    "        k += layout->columns[k + count / 2] <= j ? count / 2 : 0;\n"
    "    return k;\n}\n"
    "#define ENTRY(i, j) values[entry_at(&self->structure, i, j)]\n\n"
    "/* Counts the terms of each row, or lists their columns. */\n"
    "#define NOTE(i, j) (columns ? columns[next[i]++] = (j) : next[i]++)\n\n";

static const char SPARSE_LAYOUT[] =
    "static int by_size(const void *a, const void *b)\n{\n"
    "    const size_t x = *(const size_t *)a, y = *(const size_t *)b;\n"
    "    return (x > y) - (x < y);\n}\n\n"
    "SELDOM static const char *create(glint_instance *self)\n{\n"
    "    size_t *row_start = calloc(DIM + 2, sizeof(size_t)), *columns = NULL;\n"
    "    if (row_start) {\n"
    "        list_terms(row_start + 2, NULL);\n"
    "        for (size_t i = 2; i < DIM + 2; i++)\n"
    "            row_start[i] += row_start[i - 1];\n"
    "        columns = malloc((row_start[DIM + 1] + 1) * sizeof(size_t));\n"
    "    }\n"
    "    if (!columns) {\n"
    "        free(row_start);\n"
    "        return \"out of memory\";\n"
    "    }\n"
    "    list_terms(row_start + 1, columns);\n"
    "    for (size_t i = 0, k = 0, kept = 0; i < DIM; row_start[++i] = kept) {\n"
    "        qsort(columns + k, row_start[i + 1] - k, sizeof(size_t), by_size);\n"
    "        for (; k < row_start[i + 1]; k++)\n"
    "            if (kept == row_start[i] || columns[kept - 1] != columns[k])\n"
    "                columns[kept++] = columns[k];\n"
    "    }\n"
    "    self->structure = (glint_structure){GLINT_SPARSE, 0, 0, row_start, columns};\n"
    "    return NULL;\n}\n\n"
    "static void destroy(glint_instance *self)\n{\n"
    "    free((void *)self->structure.row_start);\n"
    "    free((void *)self->structure.columns);\n}\n\n";

static void write_entries(source *c, summands entries, bool with_values)
{
    loops *l = c->equations->loops;
    body *b = body_new(c, (body_style){0}, terms_values(c->scope, entries), entries.count);
    for (const summand *t = entries.items; t && t < entries.items + entries.count; t++) {
        body_enter(b, t->loops);
        const char *row = body_place(b, t->row, first_slope(c->equations, locate(l, t->row).array)),
                   *column = body_place(b, t->column, locate(l, t->column).array->first);
        body_statement(b, with_values ? text_of(c->scope, "ENTRY(%s, %s) += %s;", row, column,
                                                body_value(b, t->value))
                                      : text_of(c->scope, "NOTE(%s, %s);", row, column));
    }
    body_finish(b);
}

void write_looped_jacobian(source *c)
{
    loops *l = c->equations->loops;
    const summands entries = terms_jacobian(c->scope, l, c->equations->terms);
    double count = 0;
    for (size_t k = 0; k < entries.count; k++)
        count += nest_length(l, entries.items[k].loops);
    const bool sparse = 4 * count < (double)c->dim * (double)c->dim && count < MOST_SPARSE_TERMS;
    text_add(&c->out,
             "%sSELDOM static int jacobian(const glint_instance *self, double t, const double *y,\n"
             "    double *restrict values)\n{\n",
             sparse ? SPARSE_ENTRY : DENSE_ENTRY);
    write_entries(c, entries, true);
    text_add(&c->out, "    return 0;\n}\n\n");
    source_field(c, "jacobian", "jacobian");
    if (!sparse)
        return;
    text_add(&c->out, "SELDOM static void list_terms(size_t *next, size_t *columns)\n{\n");
    write_entries(c, entries, false);
    text_add(&c->out, "}\n\n%s", SPARSE_LAYOUT);
    source_field(c, "create", "create");
    source_field(c, "destroy", "destroy");
}
