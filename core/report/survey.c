#include "report/survey.h"

#include "report/grid.h"

strings survey_headings(const survey *v)
{
    strings names = {0};
    for (size_t k = 0; k < v->column_count; k++)
        strings_add(v->scope, &names, v->columns[k].name);
    strings_add(v->scope, &names, "status");
    return names;
}

static const char *cell_text(scope *s, const survey_column *c, size_t member)
{
    const double value = c->values[member];
    return isnan(value)     ? "-"
           : !c->is_verdict ? text_of(s, "%.6g", value)
           : value != 0     ? "yes"
                            : "no";
}

/* The text of a finding that all members share, or NULL. */
static const char *shared_text(const survey *v, const survey_column *c)
{
    const char *shared = NULL;
    for (size_t i = 0; i < v->members; i++) {
        if (v->standings[i].grade == GRADE_FAILED)
            continue;
        const char *cell = cell_text(v->scope, c, i);
        if (shared && !text_same(shared, cell))
            return NULL;
        shared = cell;
    }
    return shared;
}

/* What is the same throughout stands once, below the table. */
text survey_text(const survey *v)
{
    scope *s = v->scope;
    grid rows = {s}, common = {s};
    bool *varies = NEW(s, bool, v->column_count);
    for (size_t k = 0; k < v->column_count; k++) {
        const char *shared = k < v->sweep_count ? NULL : shared_text(v, &v->columns[k]);
        varies[k] = !shared;
        if (!shared)
            grid_add(&rows, "%s", v->columns[k].name);
        else if (!text_same(shared, "-"))
            grid_pair(&common, v->columns[k].name, shared);
    }
    grid_end_row(&rows);
    for (size_t i = 0; i < v->members; i++) {
        for (size_t k = 0; k < v->column_count; k++)
            if (varies[k])
                grid_add(&rows, "%s", cell_text(s, &v->columns[k], i));
        if (v->standings[i].grade != GRADE_OK)
            grid_add(&rows, "%s", standing_text(v->standings[i]).text);
        grid_end_row(&rows);
    }
    text out = text_new(s);
    text_add(&out, "%s\n\n", printable(s, v->name));
    grid_print(&rows, &out, 0);
    text_add(&out, "%s", common.cells.count ? "\nIn every member:\n" : "");
    grid_print(&common, &out, 2);
    return out;
}

void survey_write(const survey *v, table rows)
{
    for (size_t i = 0; i < v->members; i++) {
        for (size_t k = 0; k < v->column_count; k++)
            table_add_numbers(rows, &v->columns[k].values[i], 1);
        table_add_status(rows, v->standings[i]);
        table_end_row(rows);
    }
    table_flush(rows);
}
