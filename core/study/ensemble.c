#include "ensemble/ensemble.h"

#include "base/clock.h"
#include "job/agreement.h"
#include "job/checkpoint.h"
#include "plot/ensemble_plot.h"
#include "report/ensemble_table.h"
#include "report/grid.h"
#include "report/summary.h"
#include "study/outputs.h"
#include "study/studies.h"

#include <inttypes.h>
#include <sched.h>
#include <stdlib.h>

enum { MOST_THREADS = 4096, ORBITS_NAMED = 3 };

/* Where the results go, on rank 0. */
typedef struct collector {
    job *job;
    const ensemble *ensemble;
    table table;
    ensemble_plot *plot; /* or NULL */
    double *inputs;
    struct {
        int64_t done, failed, evaluations;
        double seconds;
    } tally;
    int64_t doubtful, skipped, steps;
    int64_t stopped, uncrossed; /* the latter finished without a crossing */
    double counted_until, flush_due;
    checkpointer checkpointer;
} collector;

static int count_threads(scope *s, const options *o)
{
    if (option_given(o, OPT_THREADS))
        return (int)option_whole(s, o, OPT_THREADS, 1, MOST_THREADS);
    const char *variable = getenv("OMP_NUM_THREADS");
    const long asked = variable ? strtol(variable, NULL, 10) : 0;
    cpu_set_t cores;
    return asked > 0                                    ? (int)MINIMUM(asked, MOST_THREADS)
           : sched_getaffinity(0, sizeof cores, &cores) ? 1
                                                        : CPU_COUNT(&cores);
}

static void count_seconds(collector *c)
{
    const double now = clock_seconds();
    c->tally.seconds += now - c->counted_until;
    c->counted_until = now;
}

static void collect(void *context, const orbit_result *result)
{
    collector *c = context;
    roster_inputs(c->ensemble->roster, result->index, c->inputs);
    ensemble_add_rows(c->table, c->ensemble, result, c->inputs);
    if (c->plot)
        ensemble_plot_add(c->plot, result, c->inputs);
    const grade g = result->status.grade;
    c->skipped += g == GRADE_SKIPPED;
    if (g != GRADE_OK && g != GRADE_SKIPPED &&
        ++*(g == GRADE_FAILED ? &c->tally.failed : &c->doubtful) <= ORBITS_NAMED)
        warn(c->job->scope, DOUBT_ORBITS, "orbit %" PRId64 " %s%s", result->index,
             g == GRADE_FAILED ? "" : "is ", standing_text(result->status).text);
    c->stopped += result->stop.by > 0;
    c->uncrossed +=
        c->job->plan.section && !result->crossings && (g == GRADE_OK || g == GRADE_DOUBTFUL);
    c->tally.done++;
    c->steps += result->steps;
    c->tally.evaluations += result->evaluations;
    count_seconds(c);
    if (c->counted_until >= c->flush_due) {
        table_flush(c->table);
        c->flush_due = c->counted_until + 0.1;
    }
    if (c->tally.done % c->ensemble->width == 0)
        checkpoint_save_if_due(&c->checkpointer);
    caller_tell_progress(c->job->caller, (double)c->tally.done, (double)c->ensemble->roster->count);
}

/* Earlier checkpoints lack these. */
static void archive_count(archive *a, const char *name, int64_t *count, int64_t most)
{
    archive_optional(a, name, count, sizeof *count);
    archive_require(a, *count >= 0 && *count <= most, name);
}

static void archive_progress(archive *a, void *context)
{
    collector *c = context;
    const uint64_t hash = hash_sheet(&c->ensemble->roster->sheet);
    uint64_t stored = hash;
    ARCHIVE(a, "ensemble.inputs", stored);
    if (stored != hash)
        refuse(a->scope, "%s has changed since the checkpoint",
               option_text(c->job->options, OPT_INITIAL));
    ARCHIVE(a, "ensemble.tally", c->tally);
    archive_count(a, "ensemble.doubtful", &c->doubtful, c->tally.done);
    archive_count(a, "ensemble.skipped", &c->skipped, c->tally.done);
    archive_count(a, "ensemble.stopped", &c->stopped, c->tally.done);
    archive_count(a, "ensemble.uncrossed", &c->uncrossed, c->tally.done);
    archive_count(a, "ensemble.steps", &c->steps, INT64_MAX / 2);
    archive_require(a,
                    c->tally.done >= 0 && c->tally.failed >= 0 &&
                        c->tally.failed <= c->tally.done &&
                        c->tally.done <= c->ensemble->roster->count && c->tally.evaluations >= 0 &&
                        c->tally.evaluations < INT64_MAX / 2,
                    "ensemble.tally");
    if (c->plot)
        ensemble_plot_archive(a, c->plot);
    if (c->table.file)
        table_file_save(a, c->table.file);
}

static const char *mention(scope *s, int64_t count, const char *what)
{
    return count ? text_of(s, ", %" PRId64 " %s", count, what) : "";
}

static void report(const collector *c, int threads, int ranks)
{
    const job *j = c->job;
    scope *s = j->scope;
    const span *times = &j->plan.span;
    if (!outputs_want_json(j->options, j->caller)) {
        text line = text_new(s);
        text_add(&line,
                 "%s: %" PRId64 " orbits to t = %s, %" PRId64 " failed%s%s%s%s\n%.3g s, %" PRId64
                 " evaluations; %d rank%s of %d thread%s, %s\n",
                 printable(s, job_title(j)), c->tally.done, format_double(times->until).text,
                 c->tally.failed, mention(s, c->doubtful, "doubtful"),
                 mention(s, c->skipped, "skipped"), mention(s, c->stopped, "stopped"),
                 mention(s, c->uncrossed, "with no crossing"), c->tally.seconds,
                 c->tally.evaluations, ranks, ranks == 1 ? "" : "s", threads,
                 threads == 1 ? "" : "s",
                 c->ensemble->lanes > 1 ? "orbits in lanes" : "an orbit at a time");
        outputs_summarise(s, j->options, j->caller, line);
        return;
    }
    const json object = json_new_object(s);
    json_put_string(object, "problem", j->instance->problem->name);
    json_put_string(object, "method", j->plan.method->name);
    summary_put_stepping(object, &j->plan, plan_is_uneven(&j->plan) ? c->steps : times->steps);
    json_put_number(object, "t", times->until);
    json_put_number(object, "orbits", (double)c->tally.done);
    json_put_number(object, "failed", (double)c->tally.failed);
    json_put_number(object, "doubtful_orbits", (double)c->doubtful);
    json_put_number(object, "skipped", (double)c->skipped);
    if (j->plan.stop_count)
        json_put_number(object, "stopped", (double)c->stopped);
    if (j->plan.section)
        json_put_number(object, "no_crossing", (double)c->uncrossed);
    json_put_number(object, "rhs_evaluations", (double)c->tally.evaluations);
    json_put_number(object, "seconds", c->tally.seconds);
    json_put_number(object, "lanes", (double)c->ensemble->lanes);
    json_put_number(object, "threads", threads);
    json_put_number(object, "ranks", ranks);
    json_put_warnings(object, j->warnings);
    outputs_summarise(s, j->options, j->caller, json_printed(object));
}

static roster read_roster(job *j)
{
    scope *s = j->scope;
    const options *o = j->options;
    const char *path = option_text(o, OPT_INITIAL);
    if (!path && !option_given(o, OPT_SWEEP))
        refuse(s, "an ensemble needs --initial FILE.csv or --sweep NAME=FROM:TO:COUNT");
    if (o->given[OPT_INITIAL].count > 1)
        refuse(s, "give one --initial file");
    if (path && !o->arrays[OPT_INITIAL])
        strings_add(s, &j->inputs, path);
    const sheet_source source = {path, o->arrays[OPT_INITIAL], option_text(o, OPT_COLUMNS)};
    const roster list = roster_new(s, j->instance, &j->start, source, o->given[OPT_SWEEP]);
    for (size_t i = 0; i < list.inputs; i++) {
        const size_t meaning = list.meanings[i], dim = j->instance->self.dim;
        if (meaning >= dim && o->parameters.used[meaning - dim])
            refuse(s,
                   "%s differs from orbit to orbit, so a number that all share, such as --until, "
                   "cannot use it",
                   list.names.items[meaning]);
    }
    return list;
}

static void open_outputs(collector *c, archive *rows)
{
    job *j = c->job;
    outputs_check(j->scope, j->options, j->caller, j->inputs);
    if (table_is_wanted(j))
        c->table = table_open(j, ensemble_columns(j, c->ensemble->roster), rows);
    checkpoint_save(&c->checkpointer);
}

glint_status continue_ensemble(job *j, archive *restored, archive *rows)
{
    scope *s = j->scope;
    const roster list = read_roster(j);
    if (j->instance->problem->table.span && roster_sets_parameters(&list) &&
        !option_given(j->options, OPT_UNTIL))
        warn(s, NOTE_INPUT,
             "the problem's `step` or `until` uses parameters, but all orbits share "
             "the values from before the sweep");
    ensemble e = ensemble_of(s, &j->plan, &list, j->caller->stop);
    e.prepare_thread = j->caller->process ? j->caller->process->prepare_thread : NULL;
    const int threads = count_threads(s, j->options);
    collector c = {j, &e, .inputs = NEW(s, double, list.inputs)};
    c.plot = option_given(j->options, OPT_PLOT) ? ensemble_plot_new(j, &e, restored) : NULL;
    c.checkpointer = checkpointer_new(j, archive_progress, &c);
    if (restored)
        archive_progress(restored, &c);

    /* Every rank has read the checkpoint before rank 0 replaces it. */
    const cluster ranks = join_in_agreement(j, &e, c.tally.done);
    caller_tell_progress(j->caller, (double)c.tally.done, (double)list.count);
    if (ranks.rank == 0)
        open_outputs(&c, rows);
    c.counted_until = clock_seconds();
    ensemble_run(s, &e, &ranks, threads, c.tally.done, collect, &c);
    count_seconds(&c);
    table_flush(c.table);
    if (ranks.rank == 0)
        checkpoint_save(&c.checkpointer);
    if (ranks.rank == 0 && c.tally.done < list.count)
        fail_interrupted(
            j, text_of(s, "after %" PRId64 " of %" PRId64 " orbits", c.tally.done, list.count));
    if (!*e.stop)
        cluster_leave(&ranks);
    if (ranks.rank > 0)
        return GLINT_OK;
    report(&c, threads, ranks.size);
    if (c.plot)
        ensemble_plot_draw(c.plot);
    job_be_strict(j);
    return c.tally.failed ? GLINT_FAILED : GLINT_OK;
}

glint_status study_ensemble(scope *s, options *o, const caller *asker)
{
    return continue_ensemble(job_with_method(s, o, asker), NULL, NULL);
}
