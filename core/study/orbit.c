#include "base/clock.h"
#include "job/checkpoint.h"
#include "plot/run_plot.h"
#include "report/summary.h"
#include "report/table.h"
#include "run/pace.h"
#include "study/estimate.h"
#include "study/outputs.h"
#include "study/studies.h"

typedef struct recording {
    job *job;
    run *run;
    table table;
    run_plot *plot; /* or NULL */
    text visits;
    readout outputs;
    double seconds;
    checkpointer checkpointer;
} recording;

static void record_row(void *context, const row *r)
{
    recording *rec = context;
    const run_plan *plan = &rec->job->plan;
    if (r->event == (plan->section || plan->at_count)) {
        table_add_numbers(rec->table, &r->t, 1);
        table_add_numbers(rec->table, r->y, rec->run->dim);
        table_add_numbers(rec->table, r->errors, rec->run->invariants);
        if (table_is_wanted(rec->job))
            table_add_numbers(rec->table, readout_at(&rec->outputs, r->t, r->y),
                              plan->outputs.names.count);
        table_end_row(rec->table);
    }
    if (r->event && plan->at_count) {
        text_append(&rec->visits, &r->t, sizeof r->t);
        text_append(&rec->visits, r->y, rec->run->dim * sizeof *r->y);
    }
    if (rec->plot)
        run_plot_add(rec->plot, r);
}

static void record_step(void *context, double t, const double *y)
{
    recording *rec = context;
    run_plot_add_step(rec->plot, t, y);
    rec->job->plan.shows_steps = run_plot_wants_steps(rec->plot);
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
    if (rec->table.file)
        table_file_save(a, rec->table.file);
}

static void tell_progress(const recording *rec)
{
    const headway so_far = run_headway(rec->run);
    caller_tell_progress(rec->job->caller, so_far.done, so_far.total);
}

static void on_pause(void *context, double seconds)
{
    recording *rec = context;
    rec->seconds += seconds;
    table_flush(rec->table);
    checkpoint_save_if_due(&rec->checkpointer);
    tell_progress(rec);
}

/* The last checkpoint comes before the rows of the end, which a longer run would not have. */
static void integrate(recording *rec)
{
    run *r = rec->run;
    checkpoint_save(&rec->checkpointer);
    const bool whole = pace_run(r, rec->job->caller->stop, on_pause, rec);
    if (!r->failures)
        checkpoint_save(&rec->checkpointer);
    const double began = clock_seconds();
    if (whole)
        run_finish(r);
    rec->seconds += clock_seconds() - began;
    if (r->course && whole)
        tell_progress(rec);
    table_flush(rec->table);
    if (!whole && !r->failures)
        fail_interrupted(rec->job, text_of(r->scope, "at t = %s", format_double(run_time(r)).text));
}

glint_status continue_orbit(job *j, archive *restored, archive *rows)
{
    scope *s = j->scope;
    const options *o = j->options;
    outputs_check(s, o, j->caller, j->inputs);
    j->plan.shows_steps = option_given(o, OPT_PLOT);
    recording rec = {j, job_start(s, j, &j->plan), .visits = text_new(s)};
    rec.outputs = readout_new(s, &j->outputs, j->instance);
    rec.plot = option_given(o, OPT_PLOT) ? run_plot_new(j, rec.run, restored) : NULL;
    rec.checkpointer = checkpointer_new(j, archive_progress, &rec);
    rec.run->on_row = record_row;
    rec.run->on_step = record_step;
    rec.run->context = &rec;
    if (restored)
        archive_progress(restored, &rec);
    if (run_headway(rec.run).done > run_headway(rec.run).total)
        refuse(s, "the checkpoint is at t = %s, past the end that was asked for",
               format_double(run_time(rec.run)).text);
    tell_progress(&rec);
    if (table_is_wanted(j)) {
        strings columns = {0};
        strings_add(s, &columns, "t");
        job_add_columns(j, &columns, "_error");
        job_add_output_columns(j, &columns);
        rec.table = table_open(j, columns, rows);
    }
    j->plan.shows_steps = rec.plot && run_plot_wants_steps(rec.plot);
    integrate(&rec);
    j->plan.shows_steps = false;

    summary result = summary_of(s, rec.run, rec.seconds, j->warnings);
    result.visits = rec.visits;
    result.outputs = &rec.outputs;
    if (!result.failure && option_given(o, OPT_ESTIMATE))
        result.estimate = estimate_error(j, &result);
    if (!result.failure)
        outputs_summarise(s, o, j->caller,
                          outputs_want_json(o, j->caller) ? summary_json(s, &result)
                                                          : summary_text(s, &result));
    if (rec.plot)
        run_plot_draw(rec.plot);
    if (result.failure)
        fail(s, GLINT_FAILED, "%s", result.failure);
    job_be_strict(j);
    return GLINT_OK;
}

glint_status study_orbit(scope *s, options *o, const caller *asker)
{
    return continue_orbit(job_with_method(s, o, asker), NULL, NULL);
}
