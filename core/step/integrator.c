#include "step/integrator.h"

#include "base/norm.h"
#include "problem/stiffness.h"

#include <string.h>

static bool is_partly_explicit(const stepper *st)
{
    return st && st->implicit_stages < st->scheme->stages;
}

integrator *integrator_new(scope *s, const method *m, const instance *in, solver_choice solvers,
                           bool continues)
{
    integrator *it = NEW(s, integrator, 1);
    it->method = m;
    it->solvers = solvers;
    it->dim = in->self.dim;
    it->main = stepper_new(s, &m->step, in, solvers, continues);
    it->start = stepper_new(s, &m->start, in, solvers, false);
    if (!scheme_is_copy(&m->finish))
        it->finish = stepper_new(s, &m->finish, in, solvers, false);
    it->initial = NEW(s, double, it->dim);
    if (in->lanes == 1 && it->main->implicit_stages &&
        (is_partly_explicit(it->start) || is_partly_explicit(it->finish)))
        it->stiffness_work = NEW(s, double, STIFFNESS_ROWS * it->dim);
    it->may_be_stiff = !solvers.in_lanes;
    return it;
}

static void place_at(integrator *it, double from, const double *y, double step)
{
    memcpy(it->initial, y, it->dim * sizeof *y);
    stepper_reset(it->main, from, step, 0);
}

void integrator_restart(integrator *it, double from, const double *y, double step)
{
    it->main->system.scale = it->start->system.scale = largest_size(y, it->dim);
    if (it->finish)
        it->finish->system.scale = it->main->system.scale;
    place_at(it, from, y, step);
}

integrator *integrator_beside(scope *s, const method *m, const instance *in, solver_choice solvers,
                              const double *initial)
{
    integrator *side = integrator_new(s, m, in, solvers, false);
    integrator_restart(side, 0, initial, 0);
    return side;
}

/* How many times too long the step is for an explicit start or finish.
 * Above 1, the problem is stiff, and they magnify its fast components. While fixed point serves, it
 * is 0. */
static double overreach_at(integrator *it, double t, const double *y)
{
    stepper *main = it->main;
    if (!it->stiffness_work || !(it->may_be_stiff || main->switched_at))
        return 0;
    main->evaluations += STIFFNESS_EVALUATIONS;
    return fabs(main->step) * estimate_stiffness(main->instance, t, y, it->stiffness_work) / 2;
}

static stepper *stand_in(integrator *it, stepper **made, const scheme *c)
{
    if (!*made)
        *made = stepper_new(it->main->scope, c, it->main->instance, it->solvers, false);
    (*made)->system.scale = it->start->system.scale;
    return *made;
}

static double present_time(const stepper *st)
{
    return st->from + (double)st->count * st->step;
}

static bool needs_stiff_start(integrator *it, double t, const double *y)
{
    return it->method->stiff_start.stages && overreach_at(it, t, y) > 1;
}

static const char *apply_start(integrator *it, const double *y, bool stiff)
{
    stepper *start = stiff ? stand_in(it, &it->stiff_start, &it->method->stiff_start) : it->start;
    stepper_reset(start, it->main->from, it->main->step, it->main->count);
    memset(start->rows, 0, it->dim * sizeof *start->rows);
    memcpy(stepper_value(start, 0), y, it->dim * sizeof *y);
    const char *fault = stepper_advance(start, start->count + 1);
    if (stiff)
        memcpy(it->start->rows, start->rows, (1 + start->scheme->outputs) * it->dim * sizeof *y);
    return fault;
}

const char *integrator_apply_start(integrator *it, const double *y)
{
    return apply_start(it, y, needs_stiff_start(it, present_time(it->main), y));
}

/* A start, or a stage of the first step, may reach behind the initial point, where f need not be
 * defined. That explains a failure if f is sound at the point itself, and not just behind it. */
static bool fails_behind(const integrator *it)
{
    const stepper *main = it->main;
    scope *work = scope_child(main->scope);
    double *slope = NEW(work, double, it->dim), *y = NEW(work, double, it->dim);
    bool sound[2];
    for (int behind = 0; behind < 2; behind++) {
        const double length = -behind * main->step / 4;
        for (size_t k = 0; k < it->dim; k++)
            y[k] = it->initial[k] + length * slope[k];
        sound[behind] = instance_slope(main->instance, main->from + length, y, slope);
        for (size_t k = 0; k < it->dim; k++)
            sound[behind] &= isfinite(slope[k]);
    }
    scope_close(work);
    return sound[0] && !sound[1];
}

static bool reaches_behind(const scheme *c)
{
    bool behind = false;
    for (size_t i = 0; i < c->stages; i++)
        behind |= c->abscissae[i] < 0;
    return behind;
}

static const char *explain_first_step(const integrator *it, const char *fault)
{
    const bool by_start = !it->method->stiff_start.stages && reaches_behind(it->start->scheme);
    if (!(by_start || reaches_behind(it->main->scheme)) || !fails_behind(it))
        return fault;
    return text_of(it->main->scope,
                   "%s; the %s of %s steps backward from the initial point, to where f is not "
                   "defined: use a method that does not, such as gauss8 or radau5",
                   fault, by_start ? "start" : "first step", it->method->name);
}

/* A start that is a copy need not pass through rows of its own. */
static const char *load_first_values(integrator *it, bool stiff)
{
    if (scheme_is_copy(it->start->scheme)) {
        memset(it->main->rows, 0, it->dim * sizeof *it->initial);
        memcpy(stepper_value(it->main, 0), it->initial, it->dim * sizeof *it->initial);
        return NULL;
    }
    const char *fault = apply_start(it, it->initial, stiff);
    stepper_load(it->main, it->start->rows);
    return fault;
}

static const char *try_first_step(integrator *it, bool stiff)
{
    const char *fault = load_first_values(it, stiff);
    return fault ? fault : stepper_advance(it->main, 1);
}

/* Stiffness may show only in the attempt: when fixed point fails, or when a problem such as
 * Robertson's has begun to move. */
static bool has_proved_stiff(integrator *it)
{
    const stepper *main = it->main;
    return (!it->may_be_stiff && needs_stiff_start(it, main->from, it->initial)) ||
           needs_stiff_start(it, present_time(main), stepper_value(main, 0));
}

/* The stiff start also serves where the other fails, for it looks only ahead. */
static const char *take_first_step(integrator *it)
{
    stepper *main = it->main;
    const bool stiff = needs_stiff_start(it, main->from, it->initial);
    const char *fault = try_first_step(it, stiff);
    if (!stiff && it->method->stiff_start.stages && (fault || has_proved_stiff(it))) {
        stepper_reset(main, main->from, main->step, 0);
        if (it->guide && main->steered)
            it->guide(it->guide_context, main);
        fault = try_first_step(it, true);
    }
    return fault ? explain_first_step(it, fault) : NULL;
}

const char *integrator_advance(integrator *it, int64_t target)
{
    const char *fault = it->main->count == 0 && target > 0 ? take_first_step(it) : NULL;
    return fault || it->main->count >= target ? fault : stepper_advance(it->main, target);
}

static stepper *fitting_finish(integrator *it)
{
    const stepper *main = it->main;
    const bool stiff = it->method->stiff_finish.stages &&
                       overreach_at(it, present_time(main), stepper_value(main, 0)) > 1;
    return stiff ? stand_in(it, &it->stiff_finish, &it->method->stiff_finish) : it->finish;
}

const char *integrator_solution(integrator *it, double *y)
{
    const stepper *main = it->main;
    const double *solution = main->count ? stepper_value(main, 0) : it->initial;
    if (main->count && it->finish) {
        stepper *finish = fitting_finish(it);
        stepper_reset(finish, main->from, main->step, main->count);
        stepper_load(finish, main->rows);
        const char *fault = stepper_advance(finish, main->count + 1);
        if (fault)
            return fault;
        solution = stepper_value(finish, 0);
    }
    memcpy(y, solution, it->dim * sizeof *y);
    return NULL;
}

/* The same, but only for a start or finish that nothing stands in for. */
static double harmful_overreach_at(integrator *it, double t, const double *y)
{
    const method *m = it->method;
    const bool exposed = (is_partly_explicit(it->start) && !m->stiff_start.stages) ||
                         (is_partly_explicit(it->finish) && !m->stiff_finish.stages);
    return exposed ? overreach_at(it, t, y) : 0;
}

const char *integrator_doubt(scope *s, integrator *it)
{
    const stepper *main = it->main;
    double overreach = harmful_overreach_at(it, main->from, it->initial);
    if (overreach <= 1 && main->count)
        overreach = harmful_overreach_at(it, main->from + main->step, stepper_value(main, 0));
    return overreach > 1
               ? text_of(s,
                         "the problem is stiff and the method's start is explicit, so the first "
                         "steps are in doubt; use a step below %.2g, an implicit \"start\", or a "
                         "Runge-Kutta method",
                         fabs(main->step) / overreach)
               : NULL;
}

const char *integrator_jump(integrator *it, double from, const double *y, double step,
                            double *result)
{
    place_at(it, from, y, step);
    it->main->steered = it->guide != NULL;
    if (it->guide)
        it->guide(it->guide_context, it->main);
    const char *fault = integrator_advance(it, step != 0);
    const double overreach = step != 0 ? harmful_overreach_at(it, from, it->initial) : 0,
                 parts = ceil(4 * overreach);
    if (parts > 1e7)
        return "the problem is too stiff for a side step with this method's explicit start";
    if (overreach > 1) {
        stepper_reset(it->main, from, step / parts, 0);
        fault = integrator_advance(it, (int64_t)parts);
    }
    return fault ? fault : integrator_solution(it, result);
}

const char *integrator_leap(integrator *it, double from, const double *y, double step,
                            int64_t count, double *result)
{
    place_at(it, from, y, step);
    const char *fault = integrator_advance(it, count);
    if (!fault && harmful_overreach_at(it, from, it->initial) > 1)
        fault = "the problem is too stiff for this method's explicit start";
    return fault ? fault : integrator_solution(it, result);
}

static int64_t evaluations_of(const stepper *st)
{
    return st ? st->evaluations : 0;
}

int64_t integrator_evaluations(const integrator *it)
{
    return it->start->evaluations + it->main->evaluations + evaluations_of(it->finish) +
           evaluations_of(it->stiff_start) + evaluations_of(it->stiff_finish);
}

void integrator_archive(archive *a, integrator *it)
{
    archive_bytes(a, "integrator.initial", it->initial, it->dim * sizeof *it->initial);
    stepper_archive(a, it->main);
}

void integrator_copy_lane(integrator *to, const integrator *from, lane_move move)
{
    copy_lane(move, to->initial, from->initial, from->dim);
    stepper_copy_lane(to->main, from->main, move);
    if (to->finish)
        stepper_copy_lane(to->finish, from->finish, move);
}
