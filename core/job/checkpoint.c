#include "job/checkpoint.h"

#include "base/clock.h"
#include "base/console.h"
#include "base/file.h"
#include "job/stepping.h"

#include <string.h>

/* The options that hold files. A solver or a problem may be a name, which stays as it is. */
static const option_id FILE_OPTIONS[] = {OPT_OUTPUT, OPT_PLOT, OPT_INITIAL, OPT_SOLVER};

static const char *extension(const char *path)
{
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot : "";
}

/* The extension says what a file is, so a link to a name with another is not followed. */
static const char *whole_path(scope *s, const char *path)
{
    const char *target = path_absolute(s, path);
    return strcmp(extension(path), extension(target)) == 0
               ? target
               : text_of(s, "%s/%s", path_absolute(s, path_folder(s, path)), path_name(path));
}

/* A file under the checkpoint's folder is stored from there, so that the folder can be moved. */
static const char *stored_path(scope *s, const char *path, const char *checkpoint)
{
    if (console_is_at(s, path))
        return "/dev/stdout";
    const char *whole = whole_path(s, path),
               *folder = text_of(s, "%s/", path_folder(s, path_absolute(s, checkpoint)));
    return strncmp(whole, folder, strlen(folder)) == 0 ? text_of(s, "./%s", whole + strlen(folder))
                                                       : whole;
}

static const char *restored_path(scope *s, const char *stored, const char *checkpoint)
{
    if (!strcmp(stored, "/dev/stdout"))
        return console_path(s);
    return strncmp(stored, "./", 2) == 0
               ? text_of(s, "%s/%s", path_folder(s, path_absolute(s, checkpoint)), stored + 2)
               : stored;
}

static void save_options(archive *a, const job *j)
{
    scope *s = a->scope;
    options o = *j->options;
    const char *checkpoint = option_text(&o, OPT_CHECKPOINT), *name = command_names[o.command];
    const problem *p = j->instance->problem;
    if (!p->shipped && !is_problem_text(o.operand))
        o.operand = stored_path(s, p->path, checkpoint);
    for (const option_id *id = FILE_OPTIONS; id < FILE_OPTIONS + COUNT_OF(FILE_OPTIONS); id++) {
        const char *value = option_text(&o, *id);
        const bool is_file =
            *id == OPT_SOLVER ? value == j->plan.solvers.path : value && strcmp(value, "-") != 0;
        if (is_file && !o.arrays[*id])
            option_set(s, &o, *id, stored_path(s, value, checkpoint));
    }
    option_set(s, &o, OPT_CHECKPOINT, NULL);
    option_set(s, &o, OPT_JSON, NULL);
    option_set(s, &o, OPT_THREADS, NULL);
    archive_string(a, "command", &name);
    options_archive(a, &o);
}

options *checkpoint_options(archive *a, const char *path)
{
    scope *s = a->scope;
    const char *name = NULL;
    archive_string(a, "command", &name);
    options *o = NEW(s, options, 1);
    o->command = strcmp(name, command_names[RUN]) == 0 ? RUN : ENSEMBLE;
    archive_require(a, !strcmp(name, command_names[o->command]), "command");
    options_archive(a, o);
    o->operand = restored_path(s, o->operand, path);
    for (const option_id *id = FILE_OPTIONS; id < FILE_OPTIONS + COUNT_OF(FILE_OPTIONS); id++)
        if (option_given(o, *id) && !o->arrays[*id])
            option_set(s, o, *id, restored_path(s, option_text(o, *id), path));
    option_set(s, o, OPT_CHECKPOINT, path);
    return o;
}

/* f at the initial state. It shows a change that no file's content does, as in a shipped problem.
 */
static double *probe(scope *s, const job *j)
{
    double *slope = NEW(s, double, j->instance->self.dim);
    if (!j->y0 || !instance_slope(j->instance, j->plan.span.from, j->y0, slope))
        memset(slope, 0, j->instance->self.dim * sizeof *slope);
    return slope;
}

static void save_job(archive *a, job *j)
{
    const problem *p = j->instance->problem;
    size_t dim = j->instance->self.dim, parameters = p->parameter_names.count,
           initial = j->y0 ? dim : 0;
    uint64_t hash = p->content_hash;
    save_options(a, j);
    journal_archive(a, j->warnings);
    stepping_archive(a, &j->plan);
    ARCHIVE(a, "problem.hash", hash);
    archive_array(a, "problem.parameters", j->instance->self.parameters, &parameters,
                  sizeof(double));
    archive_array(a, "problem.initial", j->y0, &initial, sizeof(double));
    archive_array(a, "problem.probe", probe(a->scope, j), &dim, sizeof(double));
}

static void require_same(archive *a, bool same, const problem *p, const char *what)
{
    if (!same)
        refuse(a->scope, "the problem %s has changed since the checkpoint: %s", p->path, what);
}

static bool nearly_equal(const double *a, const double *b, size_t count)
{
    double size = 0, distance = 0;
    for (size_t i = 0; i < count; i++) {
        size = fmax(size, fabs(a[i]));
        distance = fmax(distance, fabs(a[i] - b[i]));
    }
    return distance <= 1e-9 * size;
}

job *checkpoint_job(scope *s, archive *a, options *o, const caller *asker)
{
    run_plan plan = {0};
    uint64_t hash = 0;
    size_t parameter_count = 0, initial_count = 0, dim = 0;
    stepping_archive(a, &plan);
    ARCHIVE(a, "problem.hash", hash);
    const double *parameters =
        archive_array(a, "problem.parameters", NULL, &parameter_count, sizeof(double));
    const double *initial =
        archive_array(a, "problem.initial", NULL, &initial_count, sizeof(double));
    const double *slope = archive_array(a, "problem.probe", NULL, &dim, sizeof(double));
    archive_require(a, !initial_count || initial_count == dim, "problem.initial");

    journal *warnings = journal_new(s, false);
    const problem *p = job_load_problem(warnings->scope, asker, o);
    require_same(a, p->content_hash == hash, p, "its file, or one that it includes, differs");
    require_same(a, parameter_count <= p->parameter_names.count, p, "it has fewer parameters");
    double *all =
        memcpy(problem_default_parameters(s, p), parameters, parameter_count * sizeof *all);
    job *j = job_of(warnings, o, asker, p, all);
    require_same(a, j->instance->self.dim == dim, p, "its dimension differs");
    j->y0 = initial_count ? initial : NULL;
    j->plan = plan;
    require_same(a, nearly_equal(slope, probe(s, j), dim), p, "its right-hand side differs");
    journal_archive(a, warnings);
    return j;
}

checkpointer checkpointer_new(job *j, progress_archiver *archive_progress, void *context)
{
    const double interval = option_number(j->scope, j->options, OPT_CHECKPOINT_EVERY);
    if (interval < 0)
        refuse(j->scope, "--checkpoint-every must not be negative");
    return (checkpointer){j, archive_progress, context, interval, clock_seconds() + interval};
}

void checkpoint_save(checkpointer *c)
{
    const char *path = option_text(c->job->options, OPT_CHECKPOINT);
    if (!path)
        return;
    scope *work = scope_child(c->job->scope);
    archive *a = archive_new(work);
    save_job(a, c->job);
    c->archive_progress(a, c->context);
    const text sealed = archive_seal(a);
    file_replace(work, path, sealed.bytes, sealed.length);
    scope_close(work);
    c->due = clock_seconds() + c->interval;
}

void checkpoint_save_if_due(checkpointer *c)
{
    if (clock_seconds() >= c->due)
        checkpoint_save(c);
}

void fail_interrupted(const job *j, const char *where)
{
    const char *path = option_text(j->options, OPT_CHECKPOINT);
    fail(j->scope, GLINT_FAILED, "interrupted %s%s%s", where,
         path ? "; 'glint resume' goes on from " : "", path ? path : "");
}
