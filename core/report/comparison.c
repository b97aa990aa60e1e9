#include "report/comparison.h"

#include "report/grid.h"
#include "report/summary.h"
#include "report/table.h"

/* The numeric columns, the same in the text and in the file. */
typedef struct column {
    const char *name;
    int digits; /* for people; 0 for a count */
    double value;
} column;

/* Ends with a column that has no name. */
static const column *columns_of(const comparison *c, const trial *t)
{
    scope *s = c->job->scope;
    const summary *result = &t->summary;
    const strings invariants = result->instance->problem->invariant_names;
    column *all = NEW(s, column, 8 + 2 * invariants.count), *next = all;
    const run_plan *plan = &result->plan;
    *next++ = (column){is_controlled(c) ? "tolerance" : "step", 6, fineness(plan)};
    *next++ =
        (column){"steps", 0, (double)(plan_is_uneven(plan) ? result->steps : plan->span.steps)};
    if (is_controlled(c))
        *next++ = (column){"rejected", 0, (double)result->rejected};
    *next++ = (column){"seconds", 3, result->seconds};
    *next++ = (column){"rhs_evaluations", 0, (double)result->evaluations};
    if (c->levels > 1) {
        *next++ = (column){"error", 4, t->error};
        *next++ = (column){"observed_order", 3, t->order};
    }
    for (size_t k = 0; k < invariants.count; k++) {
        *next++ = (column){text_of(s, "%s_max_error", invariants.items[k]), 4,
                           result->failure ? (double)NAN : result->trackers[k].max_error};
        *next++ = (column){text_of(s, "%s_drift", invariants.items[k]), 2,
                           result->failure ? (double)NAN : tracker_drift(&result->trackers[k])};
    }
    return all;
}

/* The last in use, for a stiff problem may have moved to another. */
static const char *method_label(const trial *t)
{
    return t->summary.method ? t->summary.method : t->summary.plan.method->name;
}

static standing status_of(const trial *t)
{
    return standing_of(t->summary.failure, journal_doubt(t->summary.warnings));
}

static strings headings(const comparison *c)
{
    strings names = {0};
    strings_add(c->job->scope, &names, "method");
    for (const column *each = columns_of(c, c->trials); each->name; each++)
        strings_add(c->job->scope, &names, each->name);
    return names;
}

text comparison_text(const comparison *c)
{
    scope *s = c->job->scope;
    const span *times = &c->job->plan.span;
    grid g = {s, headings(c)};
    grid_end_row(&g);
    for (const trial *t = c->trials; t < c->trials + trial_count(c); t++) {
        const column *all = columns_of(c, t);
        grid_add(&g, "%s", method_label(t));
        for (const column *each = all; t->summary.failure ? each == all : each->name != NULL;
             each++)
            if (isnan(each->value))
                grid_add(&g, "-");
            else
                grid_add(&g, each->digits ? "%.*g" : "%.*f", each->digits, each->value);
        if (t->summary.failure)
            grid_add(&g, "failed: %s", t->summary.failure);
        else if (journal_doubt(t->summary.warnings))
            grid_add(&g, "doubtful");
        grid_end_row(&g);
    }
    text out = text_new(s);
    text_add(&out, "%s, from t = %s to %s\n\n", printable(s, c->job->instance->problem->name),
             format_double(times->from).text, format_double(times->until).text);
    grid_print(&g, &out, 0);
    if (c->remark)
        text_add(&out, "\n%s\n", printable(s, c->remark));
    return out;
}

json comparison_json(const comparison *c)
{
    scope *s = c->job->scope;
    const json all = json_new_array(s);
    for (const trial *t = c->trials; t < c->trials + trial_count(c); t++) {
        const json one = json_put_object(all, NULL);
        summary_put(one, &t->summary);
        json_put_string(one, "status", standing_text(status_of(t)).text);
        if (c->levels == 1)
            continue;
        json_put_number(one, "error", t->error);
        json_put_string(one, "error_in",
                        c->yardstick == BY_STATE       ? "state"
                        : c->yardstick == BY_INVARIANT ? "invariant"
                                                       : NULL);
        json_put_number(one, "observed_order", t->order);
        json_put_number(one, "reference_uncertainty", c->uncertainty);
    }
    return all;
}

void comparison_write(const comparison *c)
{
    strings names = headings(c);
    strings_add(c->job->scope, &names, "status");
    const table rows = table_open(c->job, names, NULL);
    for (size_t i = 0; i < trial_count(c); i++) {
        const trial *t = &c->trials[i];
        const size_t method_index = i / c->levels;
        table_add_text(rows, method_label(t), (double)method_index);
        for (const column *each = columns_of(c, t); each->name; each++)
            table_add_numbers(rows, &each->value, 1);
        table_add_status(rows, status_of(t));
        table_end_row(rows);
    }
    table_flush(rows);
}
