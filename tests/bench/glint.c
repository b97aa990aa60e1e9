/* glint as its users run it: the program, or the library. */
#include "bench.h"

#include "base/clock.h"
#include "base/json_read.h"
#include "base/process.h"

#include <inttypes.h>

static void delete_tree(void *tree)
{
    cJSON_Delete(tree);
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

result measure_glint(scope *s, const contender *c)
{
    const task t = c->task;
    const char *size = t.size > 0 ? text_of(s, " -p n=%.0f", t.size) : "";
    return run_command(
        s, text_of(s, "./glint run %s%s --step %.17g --until %.17g --every %" PRId64 " %s",
                   t.problem, size, t.step, t.until, task_stride(t), c->settings));
}

result measure_library(scope *s, const contender *c)
{
    glint_error error;
    glint_method *method = glint_method_load(c->method, &error);
    glint_model *model = glint_model_load(c->task.problem, &error);
    glint_integrator *orbit =
        glint_integrator_new(method, model, NULL, 0, NULL, c->task.step, &error);
    const double began = clock_seconds();
    if (!orbit || glint_advance(orbit, task_steps(c->task), &error) != GLINT_OK)
        fail(s, GLINT_FAILED, "%s", error.message);
    const result r = {clock_seconds() - began, NAN, (double)glint_evaluations(orbit)};
    glint_integrator_free(orbit);
    glint_model_free(model);
    glint_method_free(method);
    return r;
}
