#include "report/periodic.h"

#include "report/grid.h"
#include "report/json_write.h"

static const char *const VERDICTS[] = {
    [ATTRACTING] = "asymptotically stable", [NEUTRAL] = "linearly stable", [UNSTABLE] = "unstable"};

static void put_floquet(json object, const floquet *f, size_t dim)
{
    const json rows = json_put_array(object, "monodromy");
    for (size_t i = 0; i < dim; i++)
        json_put_numbers(rows, NULL, f->monodromy + i * dim, dim);
    const json list = json_put_array(object, "multipliers");
    for (const multiplier *m = f->multipliers; m < f->multipliers + dim; m++) {
        const json one = json_put_object(list, NULL);
        json_put_number(one, "re", creal(m->value));
        json_put_number(one, "im", cimag(m->value));
        json_put_number(one, "error", m->error);
    }
    json_put_bool(object, "stable", f->stability != UNSTABLE);
    json_put_string(object, "stability", VERDICTS[f->stability]);
}

text periodic_json(const job *j, const periodic_orbit *found)
{
    const glint_instance *self = &j->instance->self;
    const problem *p = j->instance->problem;
    const json object = json_new_object(j->scope);
    json_put_string(object, "problem", p->name);
    const json parameters = json_put_object(object, "parameters");
    for (size_t k = 0; k < p->parameter_names.count; k++)
        json_put_number(parameters, p->parameter_names.items[k], self->parameters[k]);
    json_put_string(object, "method", j->plan.method->name);
    if (plan_is_uneven(&j->plan))
        json_put_number(object, "tolerance", j->plan.control.tolerance);
    else
        json_put_number(object, "step", j->plan.span.step);
    json_put_number(object, "from", j->plan.span.from);
    json_put_bool(object, "forced", found->forced);
    json_put_string(object, "held", found->held.name);
    json_put_number(object, "iterations", found->iterations);
    json_put_number(object, "rhs_evaluations", (double)found->evaluations);
    json_put_number(object, "residual", found->residual);
    json_put_numbers(object, "y", found->y, self->dim);
    json_put_number(object, "period", found->period);
    json_put_number(object, "least_period", found->least_period);
    json_put_bool(object, "equilibrium", found->at_rest);
    put_floquet(object, &found->floquet, self->dim);
    json_put_warnings(object, j->warnings);
    return json_printed(object);
}

static const char *multiplier_text(scope *s, const multiplier *m)
{
    const double re = creal(m->value), im = cimag(m->value);
    return im == 0 ? text_of(s, "%.12g (error %.0e)", re, m->error)
                   : text_of(s, "%.12g %c %.12gi (size %.12g, error %.0e)", re, im < 0 ? '-' : '+',
                             fabs(im), cabs(m->value), m->error);
}

text periodic_text(const job *j, const periodic_orbit *found)
{
    scope *s = j->scope;
    const instance *in = j->instance;
    grid g = {s};
    grid_pair(&g, "search",
              text_of(s, "%s: %d iteration%s, to a relative gap of %.1e", job_title(j),
                      found->iterations, found->iterations == 1 ? "" : "s", found->residual));
    grid_pair(&g, "period",
              text_of(s, "%s%s", format_double(found->period).text,
                      found->forced ? ", as the problem is forced" : ""));
    if (found->held.name)
        grid_pair(&g, "held",
                  found->held.meter ? found->held.name
                                    : text_of(s, "%s = %s", found->held.name,
                                              format_double(found->held.level).text));
    for (size_t i = 0; i < in->self.dim; i++)
        grid_pair(&g, i ? "" : "y",
                  text_of(s, "%s = %s", state_name(s, in, i), format_double(found->y[i]).text));
    for (size_t i = 0; i < in->self.dim; i++)
        grid_pair(&g, i ? "" : "multipliers", multiplier_text(s, &found->floquet.multipliers[i]));
    grid_pair(&g, "stability", VERDICTS[found->floquet.stability]);
    if (journal_doubt(j->warnings))
        grid_pair(&g, "doubtful", "yes: see the warnings");
    text out = text_new(s);
    grid_print(&g, &out, 0);
    return out;
}
