#include "run/integrator.h"

#include <string.h>

integrator *integrator_new(scope *s, const method *m, const instance *in, solver_choice solvers,
                           bool continues)
{
    integrator *it = NEW(s, integrator, 1);
    it->dim = in->self.dim;
    it->main = stepper_new(s, &m->step, in, solvers, continues);
    it->start = stepper_new(s, &m->start, in, solvers, false);
    if (!scheme_is_copy(&m->finish))
        it->finish = stepper_new(s, &m->finish, in, solvers, false);
    it->initial = NEW(s, double, it->dim);
    return it;
}

void integrator_restart(integrator *it, double from, const double *y, double step)
{
    memcpy(it->initial, y, it->dim * sizeof *y);
    stepper_reset(it->main, from, step, 0);
}

static const char *make_values(integrator *it)
{
    stepper *start = it->start;
    stepper_reset(start, it->main->from, it->main->step, 0);
    memset(start->rows, 0, it->dim * sizeof *start->rows);
    memcpy(stepper_value(start, 0), it->initial, it->dim * sizeof *it->initial);
    const char *fault = stepper_advance(start, 1);
    stepper_load(it->main, start->rows);
    return fault;
}

const char *integrator_advance(integrator *it, int64_t target)
{
    const char *fault = it->main->count == 0 && target > 0 ? make_values(it) : NULL;
    return fault ? fault : stepper_advance(it->main, target);
}

const char *integrator_solution(integrator *it, double *y)
{
    const stepper *main = it->main;
    const double *solution = main->count ? stepper_value(main, 0) : it->initial;
    if (main->count && it->finish) {
        stepper_reset(it->finish, main->from, main->step, main->count);
        stepper_load(it->finish, main->rows);
        const char *fault = stepper_advance(it->finish, main->count + 1);
        if (fault)
            return fault;
        solution = stepper_value(it->finish, 0);
    }
    memcpy(y, solution, it->dim * sizeof *y);
    return NULL;
}

const char *integrator_jump(integrator *it, double from, const double *y, double step,
                            double *result)
{
    integrator_restart(it, from, y, step);
    const char *fault = integrator_advance(it, step != 0);
    return fault ? fault : integrator_solution(it, result);
}

int64_t integrator_evaluations(const integrator *it)
{
    return it->start->evaluations + it->main->evaluations +
           (it->finish ? it->finish->evaluations : 0);
}

void integrator_archive(archive *a, integrator *it)
{
    archive_bytes(a, "integrator.initial", it->initial, it->dim * sizeof *it->initial);
    stepper_archive(a, it->main);
}
