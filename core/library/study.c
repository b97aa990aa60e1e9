/* The studies of glint.h. */
#include "library/call.h"
#include "library/program.h"
#include "report/row_store.h"
#include "study/studies.h"

#include <string.h>

static study_function *const STUDIES[COMMAND_COUNT] = {[RUN] = study_orbit,
                                                       [ENSEMBLE] = study_ensemble,
                                                       [COMPARE] = study_comparison,
                                                       [ANALYZE] = study_analysis,
                                                       [VERIFY] = study_verification,
                                                       [RESUME] = study_resumption,
                                                       [OPTIMIZE] = study_optimization,
                                                       [PERIODIC] = study_periodic};

struct glint_study {
    scope *scope;
    options options;
    glint_observer observer;
    const process_hooks *process;
    volatile sig_atomic_t cancelled;

    /* Of the last run. */
    struct outcome {
        scope *scope, *work;
        row_store *rows;
        text summary;
        journal *journal;
        warning_list warnings;
        glint_status verdict;
    } last;
};

/* The arguments of a call, on their way through scope_try. */
typedef struct call {
    scope *scope;
    glint_study *study;
    const char *name, *value;
    number_array array;
    const char *const *names;
} call;

static void create(void *context)
{
    call *c = context;
    scope *s = c->scope;
    const command_id id = command_named(s, c->name ? c->name : "");
    if (!STUDIES[id])
        refuse(s, "'%s' is not a study; only the program has it", c->name);
    if (!c->value && id != ANALYZE)
        refuse(s, "%s needs a %s", c->name,
               id == RESUME     ? "checkpoint"
               : id == OPTIMIZE ? "family"
                                : "problem");
    c->study = NEW(s, glint_study, 1);
    *c->study = (glint_study){s, {id, c->value ? text_of(s, "%s", c->value) : NULL}};
}

glint_study *glint_study_new(const char *command, const char *operand, glint_error *error)
{
    call c = {.name = command, .value = operand};
    return call_create(&c.scope, create, &c, error) ? c.study : NULL;
}

static const option_entry *entry_for(const call *c)
{
    return option_named(c->study->scope, c->study->options.command, c->name ? c->name : "");
}

static void set_text(void *context)
{
    const call *c = context;
    scope *s = c->study->scope;
    const option_entry *entry = entry_for(c);
    if (option_needs_value(entry) && !c->value)
        refuse(s, "--%s needs a value: %s", entry->name, entry->argument);
    if (!entry->argument && c->value)
        refuse(s, "--%s takes no value", entry->name);
    option_add(s, &c->study->options, entry->id, text_of(s, "%s", c->value ? c->value : ""));
}

glint_status glint_study_set(glint_study *study, const char *setting, const char *value,
                             glint_error *error)
{
    return call_attempt(study->scope, set_text, &(call){.study = study, setting, value}, error);
}

static void set_array(void *context)
{
    const call *c = context;
    scope *s = c->study->scope;
    const option_entry *entry = entry_for(c);
    number_array *copy = scope_copy(s, &c->array, 1, sizeof *copy);
    if (!option_takes_array(entry->id))
        refuse(s, "--%s takes no array", entry->name);
    if (!copy->values || !copy->rows || !copy->columns || copy->columns > SIZE_MAX / sizeof(double))
        refuse(s, "the array for --%s is empty, or too large", entry->name);
    copy->values = scope_copy(s, copy->values, copy->rows, copy->columns * sizeof(double));
    for (size_t k = 0; c->names && k < copy->columns; k++)
        strings_add(s, &copy->names, text_of(s, "%s", c->names[k] ? c->names[k] : ""));
    option_set_array(s, &c->study->options, entry->id, copy);
}

glint_status glint_study_set_array(glint_study *study, const char *setting, const double *values,
                                   size_t rows, size_t columns, const char *const *names,
                                   glint_error *error)
{
    call c = {.study = study, setting, .array = {rows, columns, .values = values}, names};
    return call_attempt(study->scope, set_array, &c, error);
}

void glint_study_observe(glint_study *study, const glint_observer *observer)
{
    study->observer = (glint_observer){0};
    if (observer)
        memcpy(&study->observer, observer, MINIMUM(observer->size, sizeof *observer));
}

void study_own_process(glint_study *study, const process_hooks *hooks)
{
    study->process = hooks;
}

static void pass_row(void *context)
{
    const glint_study *study = context;
    study->observer.on_row(study->observer.data, study, study->last.rows->values);
}

static void pass_warning(void *context, warning_kind kind, const char *message)
{
    glint_study *study = context;
    const glint_warning warning = public_warning(kind, message);
    if (study->observer.on_warning)
        study->observer.on_warning(study->observer.data, &warning);
    warning_list_update(study->last.scope, &study->last.warnings, study->last.journal);
}

static void conduct(void *context)
{
    glint_study *study = context;
    struct outcome *out = &study->last;
    out->scope = scope_listening(study->scope, pass_warning, study, true);
    out->summary = text_new(out->scope);
    out->journal = journal_new(out->scope, false);
    out->work = scope_child(out->journal->scope);
    if (!study->process) {
        out->rows = row_store_new(out->scope);
        out->rows->on_row = study->observer.on_row ? pass_row : NULL;
        out->rows->context = study;
    }
    const caller asker = {study->process ? study->process->interruption : &study->cancelled,
                          study->process,
                          out->rows,
                          &out->summary,
                          study->observer.on_progress,
                          study->observer.data};
    options o = study->options;
    out->verdict = STUDIES[o.command](out->work, &o, &asker);
}

glint_status glint_study_run(glint_study *study, glint_error *error)
{
    scope_close(study->last.scope);
    study->last = (struct outcome){0};
    const glint_status status = call_attempt(study->scope, conduct, study, error);
    real_release_thread();
    scope_close(study->last.work);
    study->cancelled = 0;
    if (status != GLINT_OK || !study->process)
        return status;
    if (error)
        *error = (glint_error){study->last.verdict, ""};
    return study->last.verdict;
}

void glint_study_cancel(glint_study *study)
{
    study->cancelled = 1;
}

size_t glint_study_columns(const glint_study *study)
{
    return study->last.rows ? study->last.rows->columns.count : 0;
}

const char *glint_study_column_name(const glint_study *study, size_t column)
{
    return column < glint_study_columns(study) ? study->last.rows->columns.items[column] : NULL;
}

ptrdiff_t glint_study_column_named(const glint_study *study, const char *name)
{
    for (size_t column = 0; column < glint_study_columns(study); column++)
        if (!strcmp(glint_study_column_name(study, column), name))
            return (ptrdiff_t)column;
    return -1;
}

size_t glint_study_rows(const glint_study *study)
{
    return study->last.rows ? study->last.rows->rows : 0;
}

const double *glint_study_values(const glint_study *study)
{
    return glint_study_rows(study) ? study->last.rows->values : NULL;
}

const char *glint_study_text(const glint_study *study, size_t index, size_t column)
{
    if (index >= glint_study_rows(study) || column >= glint_study_columns(study))
        return NULL;
    const strings texts = study->last.rows->texts[column];
    return index < texts.count ? texts.items[index] : NULL;
}

const char *glint_study_summary(const glint_study *study)
{
    return study->last.summary.length ? study->last.summary.bytes : NULL;
}

const glint_warning *glint_study_warnings(const glint_study *study)
{
    static const glint_warning none[] = {{0}};
    return study->last.warnings.items ? study->last.warnings.items : none;
}

void glint_study_free(glint_study *study)
{
    scope_close(study ? study->scope : NULL);
}
