#include "base/file.h"
#include "base/limits.h"
#include "job/checkpoint.h"
#include "plot/appearance.h"
#include "study/studies.h"

#include <string.h>
#include <unistd.h>

/* Uneven steps can grow without bound, so samples at the old spacing might never come to an end. */
static span uneven_span(const job *j, double until)
{
    enum { MOST_GROWTH = 100, ALWAYS_AFFORDABLE = 100000 };
    scope *s = j->scope;
    const span old = j->plan.span;
    const int64_t wanted = option_whole(s, j->options, OPT_SAMPLES, 1, MAX_STEPS);
    if ((until - old.from) / old.step <= (double)MAXIMUM(MOST_GROWTH * wanted, ALWAYS_AFFORDABLE))
        return span_until(s, old.from, old.step, until);
    const span wider = span_divided(s, old.from, until, wanted);
    if (!j->plan.every && (option_given(j->options, OPT_OUTPUT) || j->caller->rows))
        warn(s, NOTE_INPUT, "the span has grown so much that samples are now %.6g apart, not %.6g",
             fabs(wider.step), fabs(old.step));
    return wider;
}

static void move_end(job *j, const options *asked)
{
    scope *s = j->scope;
    const span old = j->plan.span;
    options_exclude(s, asked, OPT_UNTIL, OPT_STEPS);
    if (option_given(asked, OPT_STEPS) && plan_is_uneven(&j->plan))
        refuse(s, "the steps of this run are uneven, so --steps gives it no end; give --until");
    if (option_given(asked, OPT_UNTIL)) {
        const double until = option_number(s, asked, OPT_UNTIL);
        j->plan.span = plan_is_uneven(&j->plan) ? uneven_span(j, until)
                                                : span_until(s, old.from, old.step, until);
    }
    if (option_given(asked, OPT_STEPS))
        j->plan.span =
            span_of_steps(s, old.from, old.step, option_whole(s, asked, OPT_STEPS, 0, MAX_STEPS));
    if (j->options->command == ENSEMBLE && j->plan.span.until != old.until)
        refuse(s,
               "an ensemble's end cannot be moved: a checkpoint does not hold its finished orbits");
    if ((j->plan.span.step > 0) != (old.step > 0))
        refuse(s, "the run goes %s from t = %s, and cannot turn round",
               old.step > 0 ? "forward" : "backward", format_double(old.from).text);
}

glint_status study_resumption(scope *s, options *asked, const caller *asker)
{
    static const option_id replaced[] = {OPT_OUTPUT,           OPT_PLOT,    OPT_CHECKPOINT,
                                         OPT_CHECKPOINT_EVERY, OPT_THREADS, OPT_JSON,
                                         OPT_STRICT,           OPT_ESTIMATE};
    const char *path = asked->operand;
    if (!access(path, R_OK) && !archive_resembles(path))
        refuse(s, "%s: not a glint checkpoint", path);
    archive *a = archive_open(scope_at(s, path), file_read(s, path, MAX_CHECKPOINT_BYTES));
    options *o = checkpoint_options(a, path);
    const char *old_table = option_text(o, OPT_OUTPUT), *new_table = option_text(asked, OPT_OUTPUT);
    if (option_given(asked, OPT_PLOT) && !option_given(o, OPT_PLOT))
        refuse(s, "the run had no --plot, so the checkpoint holds no picture to go on with");
    for (size_t i = 0; i < COUNT_OF(replaced); i++)
        if (option_given(asked, replaced[i]))
            o->given[replaced[i]] = asked->given[replaced[i]];
    appearance_renew(s, o, asked);
    job *j = checkpoint_job(s, a, o, asker);
    asked->parameters = o->parameters;
    move_end(j, asked);
    job_plan(j);
    if (strcmp(path, option_text(o, OPT_CHECKPOINT)) != 0)
        strings_add(s, &j->inputs, path);
    const bool same_table = old_table && (!new_table || !strcmp(path_absolute(s, new_table),
                                                                path_absolute(s, old_table)));
    return (o->command == RUN ? continue_orbit : continue_ensemble)(j, a, same_table ? a : NULL);
}
