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
    if (roster_adds_adjusted(list))
        strings_add(s, &columns,
                    text_of(s, "%s_initial", list->names.items[list->start->adjusted]));
    if (j->plan.section)
        strings_add(s, &columns, "t");
    job_add_columns(j, &columns, j->plan.section ? "_error" : "_max_error");
    if (j->plan.stop_count)
        strings_add(s, &columns, "t_stop");
    if (j->plan.stop_count > 1)
        strings_add(s, &columns, "stopped_by");
    chaos_add_names(s, &j->plan.chaos, &columns);
    strings_add(s, &columns, "status");
    job_add_output_columns(j, &columns);
    return columns;
}

/* `values` are the state, the errors and the outputs. */
static void add_row(table t, const ensemble *e, const orbit_result *result, const double *inputs,
                    double time, const double *values, standing status)
{
    const roster *list = e->roster;
    const bool finished =
        result->status.grade == GRADE_OK || result->status.grade == GRADE_DOUBTFUL;
    const size_t outputs = e->plan->outputs.names.count, before = result_width(e) - outputs;
    table_add_numbers(t, &(double){(double)result->index}, 1);
    for (size_t j = 0; j < list->inputs; j++)
        table_add_numbers(
            t, start_adjusts(list->start, list->meanings[j]) ? &result->adjusted : inputs + j, 1);
    table_add_numbers(t, &result->adjusted, roster_adds_adjusted(list));
    table_add_numbers(t, &time, e->plan->section != NULL);
    for (size_t k = 0; k < before; k++)
        table_add_numbers(t, values ? values + k : &(double){NAN}, 1);
    table_add_numbers(t, &result->stop.t, e->plan->stop_count > 0);
    table_add_numbers(t, &(double){finished ? (double)result->stop.by : (double)NAN},
                      e->plan->stop_count > 1);
    table_add_numbers(t, result->indicators, chaos_width(&e->plan->chaos));
    table_add_status(t, status);
    for (size_t k = 0; k < outputs; k++)
        table_add_numbers(t, values ? values + before + k : &(double){NAN}, 1);
    table_end_row(t);
}

void ensemble_add_rows(table t, const ensemble *e, const orbit_result *result, const double *inputs)
{
    const bool failed = result->status.grade == GRADE_FAILED,
               unreported =
                   (result->status.grade != GRADE_OK || result->stop.by) && !result->crossings;
    for (size_t i = 0; i < (size_t)result->crossings; i++) {
        const double *crossing = result->crossing_rows + i * (1 + result_width(e));
        add_row(t, e, result, inputs, *crossing, crossing + 1,
                failed ? (standing){GRADE_OK} : result->status);
    }
    if (!e->plan->section || failed || unreported)
        add_row(t, e, result, inputs, NAN, e->plan->section ? NULL : result->y, result->status);
}
