#include "report/latex.h"

#include <stdlib.h>
#include <string.h>

static void add_number(text *out, real x)
{
    enum { DIGITS = 16 };
    const numeral plain = format_real(x, DIGITS);
    const bool negative = plain.text[0] == '-';
    const char *size = plain.text + negative, *mark = strpbrk(size, "/e");
    text_add(out, "%s", negative && !real_is_zero(x) ? "-" : "");
    if (!mark)
        text_add(out, "%s", size);
    else if (*mark == '/')
        text_add(out, "\\frac{%.*s}{%s}", (int)(mark - size), size, mark + 1);
    else
        text_add(out, "%.*s \\times 10^{%ld}", (int)(mark - size), size,
                 strtol(mark + 1, NULL, 10));
}

/* `label` begins each row. */
static void add_rows(text *out, const char *label, matrix m)
{
    for (size_t i = 0; i < m.rows; i++) {
        text_add(out, "  %s", label);
        for (size_t j = 0; j < m.columns; j++) {
            add_number(out, AT(m, i, j));
            text_add(out, "%s", j + 1 < m.columns ? " & " : " \\\\\n");
        }
    }
}

static void begin_array(text *out, size_t left, size_t right)
{
    text_add(out, "\\begin{array}{");
    for (size_t j = 0; j < left + right; j++)
        text_add(out, "%sc", j == left ? "|" : "");
    text_add(out, "}\n");
}

static void add_splitting(text *out, const splitting *m)
{
    begin_array(out, 1, m->drifts.columns);
    add_rows(out, "\\mathrm{drift} & ", m->drifts);
    add_rows(out, "\\mathrm{kick} & ", m->kicks);
    text_add(out, "\\end{array}\n");
}

static void add_runge_kutta(text *out, const tableau *t)
{
    begin_array(out, 1, t->A.rows);
    add_rows(out, "", matrix_beside(out->owner, matrix_row_sums(out->owner, t->A), t->A));
    text_add(out, "  \\hline\n");
    add_rows(out, "& ", t->B);
    text_add(out, "\\end{array}\n");
}

static void add_general(text *out, const tableau *t)
{
    text_add(out, "\\left[");
    begin_array(out, t->A.rows, t->V.rows);
    add_rows(out, "", matrix_beside(out->owner, t->A, t->U));
    text_add(out, "  \\hline\n");
    add_rows(out, "", matrix_beside(out->owner, t->B, t->V));
    text_add(out, "\\end{array}\\right]\n");
}

static bool is_runge_kutta(scope *s, const tableau *t)
{
    return t->V.rows == 1 &&
           matrix_distance(matrix_above(s, t->U, t->V), matrix_ones(s, t->U.rows + 1, 1)) == 0;
}

text method_latex(scope *s, const method_file *file)
{
    text out = text_from(s, "\\[\n\\renewcommand{\\arraystretch}{1.3}\n");
    if (splitting_present(&file->splitting))
        add_splitting(&out, &file->splitting);
    else if (is_runge_kutta(s, &file->glm.step))
        add_runge_kutta(&out, &file->glm.step);
    else
        add_general(&out, &file->glm.step);
    text_add(&out, "\\]\n");
    return out;
}
