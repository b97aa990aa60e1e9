#include "job/agreement.h"

#include "base/file.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

/* These options shape no result, or are compared by what they come to. Any other is compared as it
 * was written. */
static const bool UNCOMPARED[OPTION_COUNT] = {
    [OPT_METHOD] = true,  [OPT_SOLVER] = true,     [OPT_STEP] = true,
    [OPT_FROM] = true,    [OPT_UNTIL] = true,      [OPT_STEPS] = true,
    [OPT_Y0] = true,      [OPT_PARAM] = true,      [OPT_INITIAL] = true,
    [OPT_THREADS] = true, [OPT_OUTPUT] = true,     [OPT_PLOT] = true,
    [OPT_AXES] = true,    [OPT_CHECKPOINT] = true, [OPT_CHECKPOINT_EVERY] = true,
    [OPT_JSON] = true,    [OPT_COLUMNS] = true};

uint64_t hash_sheet(const sheet *rows)
{
    const uint64_t layout = XXH64(rows->meanings, rows->columns * sizeof *rows->meanings, 0);
    return XXH64(rows->values, rows->rows * rows->columns * sizeof *rows->values, layout);
}

static uint64_t hash_string(const char *string, uint64_t seed)
{
    return XXH64(string, strlen(string), seed);
}

static uint64_t hash_numbers(const double *values, size_t count)
{
    return values ? XXH64(values, count * sizeof *values, 0) : 0;
}

static uint64_t hash_option(const options *o, option_id id)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < o->given[id].count; i++)
        hash = hash_string(o->given[id].items[i], hash);
    return hash;
}

static uint64_t hash_method(scope *s, method m)
{
    archive *a = archive_new(s);
    method_archive(a, "method", &m);
    return XXH64(a->content.bytes, a->content.length, 0);
}

static uint64_t hash_solver(scope *s, const job *j)
{
    if (!j->plan.solvers.path)
        return hash_string(option_text(j->options, OPT_SOLVER), 0);
    const text content = file_read(s, j->plan.solvers.path, SIZE_MAX / 2);
    return XXH64(content.bytes, content.length, 0);
}

static void agree(scope *s, const job *j, const cluster *ranks, const ensemble *e, int64_t first)
{
    const instance *in = j->instance;
    const span *times = &j->plan.span;
    const double grid[] = {times->from,
                           times->step,
                           times->until,
                           (double)times->steps,
                           j->plan.control.tolerance,
                           j->plan.clock.step};
    const job_term settled[] = {
        {"glint's version", hash_string(glint_version(), 0)},
        {"the problem", in->problem->content_hash},
        {"the parameters", hash_numbers(in->self.parameters, in->problem->parameter_names.count)},
        {"the initial state", hash_numbers(j->y0, in->self.dim)},
        {"the method", hash_method(s, *j->plan.method)},
        {"the solver", hash_solver(s, j)},
        {"the step or the span", hash_numbers(grid, COUNT_OF(grid))},
        {"the rows of --initial", hash_sheet(&e->roster->sheet)},
        {"the number of orbits", (uint64_t)e->roster->count},
        {"the use of lanes", (uint64_t)e->width},
        {"the orbit to resume from", (uint64_t)first}};
    _Static_assert(COUNT_OF(settled) + OPTION_COUNT <= MOST_TERMS, "a message holds every term");
    job_term terms[MOST_TERMS];
    size_t count = COUNT_OF(settled);
    memcpy(terms, settled, sizeof settled);
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (!UNCOMPARED[id])
            terms[count++] =
                (job_term){text_of(s, "--%s", option_name(id)), hash_option(j->options, id)};
    cluster_agree(s, ranks, terms, count);
}

static bool holds_number(const char *path, long number)
{
    for (char *end; (path = strpbrk(path, "0123456789")); path = end)
        if (strtol(path, &end, 10) == number)
            return true;
    return false;
}

/* A task cannot see the others' commands, but a name with its own number in it is surely its own.
 */
static void require_own_files(const job *j, long task)
{
    static const option_id written[] = {OPT_OUTPUT, OPT_PLOT, OPT_CHECKPOINT};
    const char *advice =
        "to share the orbits, use mpirun or 'srun --mpi=pmix'; for separate ensembles, put "
        "$SLURM_PROCID in the files' names, or unset SLURM_STEP_NUM_TASKS";
    bool separate = false;
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        const char *path = option_text(j->options, written[i]);
        if (!path || !strcmp(path, "-"))
            continue;
        separate = holds_number(path, task);
        if (!separate)
            refuse(j->scope,
                   "srun started several tasks without MPI, so each would run all the orbits and "
                   "write %s; %s",
                   path, advice);
    }
    if (!separate)
        warn(j->scope, NOTE_MACHINE,
             "srun started several tasks without MPI, so each runs all the orbits; %s", advice);
}

cluster join_in_agreement(const job *j, const ensemble *e, int64_t first)
{
    if (!j->caller->process)
        return (cluster){0, 1, NULL};
    const long task = cluster_isolated_task();
    if (task >= 0)
        require_own_files(j, task);
    const cluster ranks = cluster_join(j->scope);
    if (ranks.size > 1) {
        scope *work = scope_child(j->scope);
        agree(work, j, &ranks, e, first);
        scope_close(work);
    }
    return ranks;
}
