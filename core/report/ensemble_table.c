#include "report/ensemble_table.h"

strings ensemble_columns(const job *j, const roster *list)
{
    scope *s = j->scope;
    strings columns = {0};
    strings_add(s, &columns, "orbit");
    for (const size_t *meaning = list->meanings; meaning < list->meanings + list->inputs; meaning++)
        strings_add(s, &columns,
                    text_of(s, "%s%s", list->names.items[*meaning],
                            *meaning < j->instance->self.dim ? "_initial" : ""));
    if (j->plan.section)
        strings_add(s, &columns, "t");
    job_add_columns(j, &columns, j->plan.section ? "_error" : "_max_error");
    if (j->plan.lyapunov)
        strings_add(s, &columns, "lyapunov");
    strings_add(s, &columns, "status");
    return columns;
}

static void begin_row(table t, const ensemble *e, const orbit_result *result, const double *inputs)
{
    table_add_numbers(t, &(double){(double)result->index}, 1);
    table_add_numbers(t, inputs, e->roster->inputs);
}

static void end_row(table t, const ensemble *e, const orbit_result *result, standing status)
{
    table_add_numbers(t, &result->lyapunov, e->plan->lyapunov);
    table_add_status(t, status);
    table_end_row(t);
}

void ensemble_add_rows(table t, const ensemble *e, const orbit_result *result, const double *inputs)
{
    const size_t dim = e->roster->base->self.dim,
                 invariants = e->roster->base->problem->invariant_names.count;
    const bool failed = result->status.grade == GRADE_FAILED,
               unreported = result->status.grade == GRADE_DOUBTFUL && !result->crossings;
    for (size_t i = 0; i < (size_t)result->crossings; i++) {
        begin_row(t, e, result, inputs);
        table_add_numbers(t, result->crossing_rows + i * (1 + dim + invariants),
                          1 + dim + invariants);
        end_row(t, e, result, failed ? (standing){GRADE_OK} : result->status);
    }
    if (e->plan->section && !failed && !unreported)
        return;
    begin_row(t, e, result, inputs);
    if (e->plan->section) {
        for (size_t k = 0; k <= dim + invariants; k++)
            table_add_numbers(t, &(double){NAN}, 1);
    } else {
        table_add_numbers(t, result->y, dim);
        table_add_numbers(t, result->max_errors, invariants);
    }
    end_row(t, e, result, result->status);
}
