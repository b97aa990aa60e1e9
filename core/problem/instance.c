#include "problem/instance.h"

#include "base/limits.h"
#include "linear/pattern.h"

#include <string.h>

static void destroy(void *resource)
{
    instance *in = resource;
    in->problem->table.destroy(&in->self);
}

/* The `step` and `until` that belong to the instance's parameters. */
static void set_span(scope *s, problem *p, const instance *in)
{
    double times[] = {p->table.step, p->table.until};
    p->table.span(&in->self, times);
    if (!isfinite(times[0]) || !isfinite(times[1]))
        refuse(s, "with these parameters, the default `step` or `until` is not finite");
    p->table.step = times[0];
    p->table.until = times[1];
}

const instance *instance_new(scope *s, const problem *p, const double *parameters)
{
    const size_t count = p->parameter_names.count;
    parameters = parameters ? scope_copy(s, parameters, count, sizeof *parameters)
                            : problem_default_parameters(s, p);
    for (size_t k = 0; k < count; k++)
        problem_check_parameter(s, p, k, parameters[k]);
    /* Made before `destroy` is deferred, so that it outlives that. */
    problem *own = p->table.span ? scope_copy(s, p, 1, sizeof *p) : NULL;
    instance *in = NEW(s, instance, 1);
    *in = (instance){{p->table.dim, parameters, p->data, p->table.structure}, own ? own : p, 1};

    const char *objection = p->table.create ? p->table.create(&in->self) : NULL;
    if (objection)
        refuse(s, "%s: %s", p->name, objection);
    if (p->table.destroy)
        scope_defer(s, destroy, in);
    scope *at = scope_at(s, p->name);
    if (in->self.dim == 0 || in->self.dim > MAX_DIMENSION)
        refuse(at, "the dimension is %zu; it must be from 1 up to the limit of %d", in->self.dim,
               MAX_DIMENSION);
    pattern_check(at, &in->self.structure, in->self.dim);
    for (size_t i = 0; p->table.state_names && i < in->self.dim; i++)
        if (!p->table.state_names[i])
            refuse(at, "`state_names` has %zu names for %zu components", i, in->self.dim);
    if (own)
        set_span(at, own, in);
    in->halves = partition_new(at, p, &in->self);
    return in;
}

const char *state_name_into(char buffer[LONGEST_STATE_NAME], const instance *in, size_t index)
{
    const glint_problem *table = &in->problem->table;
    if (table->state_names)
        return table->state_names[index];
    buffer[0] = '\0';
    if (table->name_state)
        table->name_state(&in->self, index, buffer, LONGEST_STATE_NAME);
    buffer[LONGEST_STATE_NAME - 1] = '\0';
    if (!buffer[0])
        format_into(buffer, LONGEST_STATE_NAME, "y%zu", index + 1);
    return buffer;
}

const char *state_name(scope *s, const instance *in, size_t index)
{
    char buffer[LONGEST_STATE_NAME];
    return text_of(s, "%s", state_name_into(buffer, in, index));
}

/* In one block, since there may be millions. */
strings state_names(scope *s, const instance *in)
{
    const size_t dim = in->self.dim;
    text all = text_new(s);
    for (size_t i = 0; i < dim; i++) {
        char buffer[LONGEST_STATE_NAME];
        const char *name = state_name_into(buffer, in, i);
        text_append(&all, name, strlen(name) + 1);
    }
    strings names = {NEW(s, const char *, dim + 1), 0, dim + 1};
    for (const char *name = all.bytes; names.count < dim; name += strlen(name) + 1)
        names.items[names.count++] = name;
    return names;
}

double *instance_initial(scope *s, const instance *in)
{
    if (!in->problem->table.initial)
        return NULL;
    double *y = NEW(s, double, in->self.dim);
    in->problem->table.initial(&in->self, y);
    return y;
}

void instance_check_state(scope *s, const instance *in, const double *y)
{
    for (size_t i = 0; i < in->self.dim; i++)
        if (!isfinite(y[i]))
            refuse(s, "the initial value of %s is %s; it must be finite", state_name(s, in, i),
                   format_double(y[i]).text);
}
