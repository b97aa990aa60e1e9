#include "base/clock.h"
#include "cli/checkpoint.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "cli/run_plot.h"
#include "cli/signals.h"
#include "cli/summary.h"
#include "report/progress.h"
#include "report/table_file.h"
#include "run/pace.h"

typedef struct recording {
    study *study;
    run *run;
    table_file *table; /* these two may be NULL */
    run_plot *plot;
    text visits;
    double seconds;
    checkpointer checkpointer;
    progress *progress;
} recording;

static void record_row(void *context, const row *r)
{
    recording *rec = context;
    const run_plan *plan = &rec->study->plan;
    if (rec->table && r->event == (plan->section || plan->at_count)) {
        table_add_numbers(rec->table, &r->t, 1);
        table_add_numbers(rec->table, r->y, rec->run->dim);
        table_add_numbers(rec->table, r->errors, rec->run->invariants);
        table_end_row(rec->table);
    }
    if (r->event && plan->at_count) {
        text_append(&rec->visits, &r->t, sizeof r->t);
        text_append(&rec->visits, r->y, rec->run->dim * sizeof *r->y);
    }
    if (rec->plot)
        run_plot_add(rec->plot, r);
}

static void archive_progress(archive *a, void *context)
{
    recording *rec = context;
    size_t size = rec->visits.length;
    const char *visits = archive_array(a, "visits", rec->visits.bytes, &size, 1);
    if (a->restoring)
        text_append(&rec->visits, visits, size);
    ARCHIVE(a, "seconds", rec->seconds);
    run_archive(a, rec->run);
    if (rec->plot)
        run_plot_archive(a, rec->plot);
    if (rec->table)
        table_save(a, rec->table);
}

static void on_pause(void *context, double seconds)
{
    recording *rec = context;
    rec->seconds += seconds;
    if (rec->table)
        table_flush(rec->table);
    checkpoint_save_if_due(&rec->checkpointer);
    progress_update(rec->progress, (double)run_steps(rec->run));
}

/* The last checkpoint comes before the rows of the end, which a longer run would not have. */
static void integrate(recording *rec)
{
    run *r = rec->run;
    scope *running = scope_child(rec->study->scope);
    rec->progress = progress_new(running, (double)run_steps(r), (double)r->plan->span.steps);
    checkpoint_save(&rec->checkpointer);
    const bool whole = pace_run(r, &interruption, on_pause, rec);
    if (!r->failures)
        checkpoint_save(&rec->checkpointer);
    const double began = clock_seconds();
    if (whole)
        run_finish(r);
    rec->seconds += clock_seconds() - began;
    if (rec->table)
        table_flush(rec->table);
    scope_close(running);
    if (!whole && !r->failures)
        fail_interrupted(rec->study,
                         text_of(r->scope, "at t = %s",
                                 format_double(span_time(&r->plan->span, run_steps(r))).text));
}

glint_status run_study(study *st, archive *restored, archive *rows)
{
    scope *s = st->scope;
    const options *o = st->options;
    outputs_check(s, o, st->inputs);
    recording rec = {st, study_start(s, st, &st->plan), .visits = text_new(s)};
    rec.plot = option_given(o, OPT_PLOT) ? run_plot_new(st) : NULL;
    rec.checkpointer = checkpointer_new(st, archive_progress, &rec);
    rec.run->on_row = record_row;
    rec.run->context = &rec;
    if (restored)
        archive_progress(restored, &rec);
    if (run_steps(rec.run) > st->plan.span.steps)
        refuse(s, "the checkpoint is at t = %s, past the end that was asked for",
               format_double(span_time(&st->plan.span, run_steps(rec.run))).text);
    catch_interrupts();
    if (option_given(o, OPT_OUTPUT)) {
        strings columns = {0};
        strings_add(s, &columns, "t");
        study_add_columns(st, &columns, "_error");
        rec.table = table_open(s, option_text(o, OPT_OUTPUT), columns, rows);
        rescue_at_exit(s, rec.table);
    }
    integrate(&rec);

    summary result = summary_of(s, rec.run, rec.seconds, st->warnings);
    result.visits = rec.visits;
    if (!result.failure && option_given(o, OPT_JSON)) {
        const json object = json_new_object(s);
        summary_put(object, &result);
        json_print(object);
    } else if (!result.failure) {
        outputs_summarise(s, o, summary_text(s, &result));
    }
    if (rec.plot)
        run_plot_draw(rec.plot);
    if (result.failure)
        fail(s, GLINT_FAILED, "%s", result.failure);
    study_be_strict(st);
    return GLINT_OK;
}

glint_status command_run(scope *s, options *o)
{
    return run_study(study_with_method(s, o), NULL, NULL);
}
