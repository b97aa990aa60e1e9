#include "bench.h"

#include "base/clock.h"

#include <stdio.h>
#include <stdlib.h>

enum { FEWEST_ROUNDS = 5, MOST_ROUNDS = 25, USUAL_SECONDS = 15 };

const instance *task_instance(scope *s, task t)
{
    const problem *p = problem_load(s, t.problem);
    double *parameters = problem_default_parameters(s, p);
    if (t.size > 0)
        parameters[problem_find_parameter(s, p, "n")] = t.size;
    return instance_new(s, p, parameters);
}

int64_t task_steps(task t)
{
    return (int64_t)(t.until / t.step + 1e-6);
}

/* At least 9, so that a short run of a large problem is not mostly sampling. */
int64_t task_stride(task t)
{
    return MAXIMUM(task_steps(t) / SAMPLES, 9) | 1;
}

void note_error(result *r, const instance *in, const double *y0, const double *y)
{
    const glint_invariant *energy = in->problem->table.invariants;
    const double error = fabs(energy->value(&in->self, 0, y) - energy->value(&in->self, 0, y0));
    r->error = error <= r->error ? r->error : isnan(error) ? (double)INFINITY : error;
}

result measure_once(scope *s, const contender *c)
{
    scope *work = scope_child(s);
    const result r = c->measure(work, c);
    scope_close(work);
    return r;
}

static int by_time(const void *a, const void *b)
{
    const double x = ((const result *)a)->seconds, y = ((const result *)b)->seconds;
    return (x > y) - (x < y);
}

void race(scope *s, const char *title, const contender *ours, const contender *theirs)
{
    const contender *both[] = {ours, theirs};
    result rounds[2][MOST_ROUNDS];
    size_t count = 0;
    for (const double end = clock_seconds() + USUAL_SECONDS;
         count < MOST_ROUNDS && (count < FEWEST_ROUNDS || count % 2 == 0 || clock_seconds() < end);
         count++)
        for (size_t side = 0; side < 2; side++)
            rounds[side][count] = measure_once(s, both[side]);
    for (size_t side = 0; side < 2; side++)
        qsort(rounds[side], count, sizeof(result), by_time);
    printf("%s: ratio %.2f\n", title, rounds[1][count / 2].seconds / rounds[0][count / 2].seconds);
    for (size_t side = 0; side < 2; side++) {
        const result median = rounds[side][count / 2];
        printf("    %8.4f s  %9.3g evaluations  ", median.seconds, median.evaluations);
        if (!isnan(median.error))
            printf("error %8.2e  ", median.error);
        puts(both[side]->settings);
    }
    (void)fflush(stdout);
}
