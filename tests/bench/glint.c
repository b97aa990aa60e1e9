/* glint as its users run it: the program. And its bare integrator. */
#include "bench.h"

#include "base/clock.h"
#include "base/process.h"
#include "read/json_read.h"
#include "step/integrator.h"

#include <inttypes.h>

static void delete_tree(void *root)
{
    cJSON_Delete(root);
}

static double number(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

static result run_command(scope *s, const char *line)
{
    const process_result ended =
        process_run(s, text_split(s, text_of(s, "%s --json", line), " "), (text){0});
    if (!ended.succeeded)
        return (result){INFINITY, INFINITY, NAN};
    cJSON *summary = cJSON_Parse(ended.output.bytes);
    scope_defer(s, delete_tree, summary);
    const cJSON *invariants = json_member(summary, "invariants");
    return (result){number(summary, "seconds"),
                    number(invariants ? invariants->child : NULL, "max_error"),
                    number(summary, "rhs_evaluations")};
}

result measure_command(scope *s, const contender *c)
{
    return run_command(s, c->settings);
}

const char *glint_command(scope *s, const contender *c)
{
    const task t = c->task;
    const char *size = t.size > 0 ? text_of(s, " -p n=%.0f", t.size) : "";
    return text_of(s, "./glint run %s%s --step %.17g --until %.17g --every %" PRId64 " %s",
                   t.problem, size, t.step, t.until, task_stride(t), c->settings);
}

result measure_glint(scope *s, const contender *c)
{
    return run_command(s, glint_command(s, c));
}

result measure_unwatched(scope *s, const contender *c)
{
    const instance *in = instance_new(s, problem_load(s, c->task.problem), NULL);
    integrator *it =
        integrator_new(s, method_load(s, c->method, false), in, solver_choose(s, "auto"), true);
    integrator_restart(it, 0, instance_initial(s, in), c->task.step);
    const double began = clock_seconds();
    const char *fault = integrator_advance(it, task_steps(c->task));
    if (fault)
        fail(s, GLINT_FAILED, "%s", fault);
    return (result){clock_seconds() - began, NAN, (double)integrator_evaluations(it)};
}
