/* The methods, models and integrators of glint.h. */
#include "library/call.h"
#include "run/span.h"
#include "watch/watch.h"

#include <inttypes.h>

struct glint_method {
    scope *scope;
    const method *method;
    const journal *journal;
    text warnings;
};

struct glint_model {
    scope *scope;
    const journal *journal;
    const problem *problem;
    double *parameters;
    size_t dim;
};

struct glint_integrator {
    scope *scope;
    const method *method;
    const instance *instance;
    solver_choice solvers;
    integrator *main, *side;
    watch *watch;
    journal *journal;
    warning_list warnings;
};

/* The arguments and the result of a call, on their way through scope_try. */
typedef struct call {
    scope *scope;
    const char *name;
    const glint_problem *table;
    const glint_method *method;
    const glint_model *model;
    void *data, *object;
    const double *y0;
    double *y, t, h, value;
    int64_t steps;
} call;

static glint_status attempt(void (*job)(void *), call *c, glint_error *error)
{
    return call_attempt(c->scope, job, c, error);
}

static void *create(void (*job)(void *), call c, glint_error *error)
{
    return call_create(&c.scope, job, &c, error) ? c.object : NULL;
}

const char *glint_version(void)
{
    return PACKAGE_VERSION;
}

static void load_method(void *context)
{
    call *c = context;
    glint_method *m = NEW(c->scope, glint_method, 1);
    *m = (glint_method){c->scope, NULL, journal_new(c->scope, true), text_new(c->scope)};
    c->object = m;
    if (!c->name)
        refuse(c->scope, "no method was named");
    m->method = method_load(m->journal->scope, c->name, false);
    for (size_t i = 0; i < m->journal->count; i++)
        text_add(&m->warnings, "%s\n", m->journal->entries[i].message);
}

glint_method *glint_method_load(const char *name_or_file, glint_error *error)
{
    return create(load_method, (call){.name = name_or_file}, error);
}

const char *glint_method_warnings(const glint_method *m)
{
    return m->warnings.bytes;
}

void glint_method_free(glint_method *m)
{
    scope_close(m ? m->scope : NULL);
}

static size_t dimension_with(scope *s, const problem *p, const double *parameters)
{
    scope *trial = scope_child(s);
    const size_t dim = instance_new(trial, p, parameters)->self.dim;
    scope_close(trial);
    return dim;
}

static void make_model(void *context)
{
    call *c = context;
    if (!c->name && !c->table)
        refuse(c->scope, "no problem was given");
    const journal *warnings = journal_new(c->scope, true);
    const problem *p = c->name ? problem_load(warnings->scope, c->name)
                               : problem_from_table(c->scope, c->table, "the problem", c->data);
    glint_model *model = NEW(c->scope, glint_model, 1);
    *model = (glint_model){c->scope, warnings, p, problem_default_parameters(c->scope, p),
                           dimension_with(c->scope, p, NULL)};
    c->object = model;
}

glint_model *glint_model_load(const char *name_or_file, glint_error *error)
{
    return create(make_model, (call){.name = name_or_file}, error);
}

glint_model *glint_model_new(const glint_problem *table, void *data, glint_error *error)
{
    return create(make_model, (call){.table = table, .data = data}, error);
}

static void set_parameter(void *context)
{
    const call *c = context;
    glint_model *model = c->object;
    scope *work = c->scope;
    const size_t index = problem_find_parameter(work, model->problem, c->name ? c->name : "");
    double *trial =
        scope_copy(work, model->parameters, model->problem->parameter_names.count, sizeof *trial);
    trial[index] = c->value;
    const problem *resized = problem_resized(model->scope, model->problem, trial);
    model->dim = dimension_with(work, resized, trial);
    model->problem = resized;
    model->parameters[index] = c->value;
}

static void open_child(void *context)
{
    call *c = context;
    c->scope = scope_child(c->scope);
}

/* For a job that keeps nothing, even if it fails. */
static glint_status attempt_apart(void (*job)(void *), call *c, glint_error *error)
{
    if (attempt(open_child, c, error) != GLINT_OK)
        return GLINT_FAILED;
    const glint_status status = attempt(job, c, error);
    scope_close(c->scope);
    return status;
}

glint_status glint_model_set(glint_model *model, const char *parameter, double value,
                             glint_error *error)
{
    return attempt_apart(
        set_parameter,
        &(call){.scope = model->scope, .object = model, .name = parameter, .value = value}, error);
}

size_t glint_model_dim(const glint_model *model)
{
    return model->dim;
}

void glint_model_free(glint_model *model)
{
    scope_close(model ? model->scope : NULL);
}

static void make_integrator(void *context)
{
    call *c = context;
    scope *s = c->scope;
    if (!c->method || !c->model)
        refuse(s, "an integrator needs a method and a model");
    const span grid = span_of_steps(s, c->t, c->h, 1);
    const instance *in = instance_new(s, c->model->problem, c->model->parameters);
    const double *y0 = c->y0 ? c->y0 : instance_initial(s, in);
    if (!y0)
        refuse(s, "%s has no initial state of its own; give y0", in->problem->name);
    instance_check_state(s, in, y0);
    glint_integrator *orbit = NEW(s, glint_integrator, 1);
    *orbit = (glint_integrator){
        s, c->method->method, in, solver_choose(s, c->name ? c->name : "auto"), NULL, NULL};
    orbit->main = integrator_new(s, orbit->method, in, orbit->solvers, true);
    integrator_restart(orbit->main, grid.from, y0, grid.step);
    orbit->journal = journal_new(s, true);
    journal_inherit(orbit->journal, c->method->journal);
    journal_inherit(orbit->journal, c->model->journal);
    orbit->watch =
        watch_new(s, orbit->main, &(entrant){orbit->journal->scope, in, y0}, 1, INT64_MAX);
    c->object = orbit;
}

glint_integrator *glint_integrator_new(const glint_method *m, const glint_model *model,
                                       const char *solver, double t0, const double *y0, double h,
                                       glint_error *error)
{
    return create(make_integrator,
                  (call){.method = m, .model = model, .name = solver, .t = t0, .y0 = y0, .h = h},
                  error);
}

static void report(const glint_integrator *orbit, const char *fault)
{
    if (fault)
        fail(orbit->scope, GLINT_FAILED, "step %" PRId64 ", from t = %s: %s",
             orbit->main->main->count + 1, format_double(glint_time(orbit)).text, fault);
}

static void advance(void *context)
{
    const call *c = context;
    const glint_integrator *orbit = c->object;
    if (c->steps < 0 || c->steps > INT64_MAX - orbit->main->main->count)
        refuse(orbit->scope, "cannot take %" PRId64 " steps; a negative h goes backward", c->steps);
    report(orbit, watch_advance(orbit->watch, orbit->main->main->count + c->steps));
}

glint_status glint_advance(glint_integrator *orbit, int64_t steps, glint_error *error)
{
    return attempt(advance, &(call){.scope = orbit->scope, .object = orbit, .steps = steps}, error);
}

double glint_time(const glint_integrator *orbit)
{
    const stepper *st = orbit->main->main;
    return st->from + (double)st->count * st->step;
}

static void read_solution(void *context)
{
    const call *c = context;
    glint_integrator *orbit = c->object;
    const double now = glint_time(orbit);
    if (!(fabs(c->t - now) <= 1.001 * fabs(orbit->main->main->step)))
        refuse(orbit->scope, "t = %s is more than one step from %s", format_double(c->t).text,
               format_double(now).text);
    report(orbit, integrator_solution(orbit->main, c->y));
    if (c->t == now)
        return;
    if (!orbit->side)
        orbit->side = integrator_beside(orbit->scope, orbit->method, orbit->instance,
                                        orbit->solvers, orbit->main->initial);
    report(orbit, integrator_jump(orbit->side, now, c->y, c->t - now, c->y));
}

glint_status glint_solution_at(glint_integrator *orbit, double t, double *y, glint_error *error)
{
    return attempt(read_solution, &(call){.scope = orbit->scope, .object = orbit, .t = t, .y = y},
                   error);
}

glint_status glint_solution(glint_integrator *orbit, double *y, glint_error *error)
{
    return glint_solution_at(orbit, glint_time(orbit), y, error);
}

static void gather_warnings(void *context)
{
    const call *c = context;
    glint_integrator *orbit = c->object;
    double *y = NEW(c->scope, double, orbit->main->dim);
    if (!integrator_solution(orbit->main, y))
        watch_conclude(orbit->watch, 0, y, 0);
    warning_list_update(orbit->scope, &orbit->warnings, orbit->journal);
}

const glint_warning *glint_warnings(glint_integrator *orbit)
{
    static const glint_warning unknown[] = {{"machine", "out of memory", 1}, {0}};
    const glint_status status =
        attempt_apart(gather_warnings, &(call){.scope = orbit->scope, .object = orbit}, NULL);
    return status == GLINT_OK ? orbit->warnings.items : unknown;
}

int64_t glint_evaluations(const glint_integrator *orbit)
{
    return integrator_evaluations(orbit->main) +
           (orbit->side ? integrator_evaluations(orbit->side) : 0);
}

void glint_integrator_free(glint_integrator *orbit)
{
    scope_close(orbit ? orbit->scope : NULL);
}
