#include "support/orbits.h"

const instance *instance_of(scope *s, glint_problem table)
{
    table.version = GLINT_PLUGIN_VERSION;
    table.size = sizeof table;
    return instance_new(s, problem_from_table(s, &table, "test", NULL), NULL);
}

const instance *shipped_instance(scope *s, const char *name)
{
    return instance_new(s, problem_load(s, name), NULL);
}

method_file method_from(scope *s, const char *json)
{
    return method_file_parse(s, "test.json", json_from(s, "%s", json));
}

integrator *integrate(scope *s, const method *m, const instance *in, const char *solver,
                      const double *y0, double step, int64_t steps)
{
    integrator *it = integrator_new(s, m, in, solver_choose(s, solver), true);
    integrator_restart(it, 0, y0 ? y0 : instance_initial(s, in), step);
    const char *fault = integrator_advance(it, steps);
    if (fault)
        fail(s, GLINT_FAILED, "%s", fault);
    return it;
}

double *solution_of(scope *s, integrator *it)
{
    double *y = NEW(s, double, it->dim);
    const char *fault = integrator_solution(it, y);
    if (fault)
        fail(s, GLINT_FAILED, "%s", fault);
    return y;
}

/* q'' = -q - 3 sin 2t, with the solution q = sin 2t. */
static int forced_oscillator(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = -y[1] - 3 * sin(2 * t);
    dydt[1] = y[0];
    return 0;
}

double observed_order(scope *s, const method *m, bool forced)
{
    const bool coarse = m->step.inputs == 1 && m->step.stages >= 6 && m->step.A[1] != 0;
    const double end = coarse ? 6 : 1.5;
    const instance *in = forced
                             ? instance_of(s, (glint_problem){.dim = 2, .rhs = forced_oscillator})
                             : shipped_instance(s, "kepler");
    const double *y0 = forced ? (const double[]){2, 0} : (const double[]){0, 1, 1, 0};
    const double *exact = forced ? (const double[]){2 * cos(2 * end), sin(2 * end)}
                                 : (const double[]){-sin(end), cos(end), cos(end), sin(end)};
    double order = NAN, last = NAN;
    for (int64_t steps = coarse ? 2 : 8; steps < 2000; steps *= 2) {
        const double error = largest_difference(
            solution_of(s, integrate(s, m, in, "auto", y0, end / (double)steps, steps)), exact,
            in->self.dim);
        if (error < (coarse ? 1e-14 : 1e-12))
            break;
        order = log2(last / error);
        last = error;
    }
    return order;
}
