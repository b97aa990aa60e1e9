#include "control/controller.h"

#include "control/null_rules.h"
#include "control/obstacles.h"
#include "problem/stiffness.h"
#include "solver/noise.h"

#include <string.h>

/* An error below 1e-20 hides in the rounding even of a billion steps. */
double default_tolerance(int order)
{
    return fmax(1e-20, pow(1e-3, order + 1));
}

/* A start and a finish belong to one step size. */
static const method *bare(scope *s, const method *m)
{
    method *copy = scope_copy(s, m, 1, sizeof *m);
    copy->start = copy->finish = scheme_copying(s);
    copy->stiff_start = copy->stiff_finish = (scheme){0};
    return copy;
}

/* The row of slopes of a stage that is the step's result, or NULL. */
static const double *find_last_stage(const stepper *st)
{
    const scheme *c = st->scheme;
    for (size_t row = 0; row < c->stages; row++)
        if (!memcmp(c->A + st->stage_at[row] * c->stages, c->B, c->stages * sizeof *c->B))
            return st->slopes + row * st->dim;
    return NULL;
}

/* A reversible choice of step is dear, and of no use to a problem that dissipates. */
static bool may_conserve(const instance *in)
{
    return in->halves || in->problem->invariant_names.count;
}

/* A solver with a memory is taken to be of Newton's kind. */
static bool solves_by_newton(const pilot *p)
{
    return p->stepper->implicit_stages > 0 && p->stepper->solver->memory;
}

/* Newton solves steps so long that their terms do not fall, and their estimate means nothing. */
static double tolerance_in_force(const pilot *p, int order)
{
    return fmin(p->control.tolerance, solves_by_newton(p) ? pow(0.4, order + 1) : (double)INFINITY);
}

static void guide_side_step(const void *context, stepper *st)
{
    const slope_table *table = context;
    table->guess(table, st, st->from, st->step);
}

static void equip(pilot *p, const method *m, solver_choice solvers, method_traits traits)
{
    scope *s = p->scope;
    course *c = &p->course;
    m = bare(s, m);
    c->side = integrator_beside(s, m, p->plan.orbit, solvers, p->plan.initial);
    c->side->guide = guide_side_step;
    c->side->guide_context = &p->table;
    c->integrator = integrator_new(s, m, p->plan.whole, solvers, false);
    integrator_restart(c->integrator, p->plan.from, p->plan.initial, p->plan.direction);
    p->stepper = c->integrator->main;
    stepper_load(p->stepper, p->present.error);
    const double tolerance = tolerance_in_force(p, traits.order);
    p->rules = gait_rules_of(tolerance, traits.order,
                             traits.symmetric && may_conserve(p->plan.orbit), p->control.max_step);
    p->table = slope_table_new(s, p->stepper, traits.order, tolerance);
    p->last_stage = find_last_stage(p->stepper);
    p->meter = noise_meter_new(s, p->stepper);
    slope_table_reset(&p->table, p->present.slope, c->t);
}

static void equip_for_stiffness(pilot *p)
{
    const solver_choice old = p->plan.solvers,
                        solvers = old.fallback ? (solver_choice){.first = old.fallback} : old;
    const method *m = p->control.stiff;
    equip(p, m ? m : p->plan.method, solvers,
          m ? (method_traits){quadrature_order(&m->step), false} : p->control.traits);
}

static void become_stiff(pilot *p)
{
    const course *c = &p->course;
    const int64_t steps = p->stepper->count;
    p->log.evaluations += integrator_evaluations(c->integrator) + integrator_evaluations(c->side);
    p->log.is_stiff = true;
    p->log.calm_until = 0;
    p->log.gait = gait_new(p->log.gait.next);
    equip_for_stiffness(p);
    p->stepper->count = steps;
    pilot_warn(p, NOTE_SOLVER,
               text_of(p->scope, "the problem is stiff from t = %.6g; going on with %s and %s",
                       c->t, c->integrator->method->name, p->stepper->solver->name));
}

static void watch_stiffness(pilot *p, double length, bool has_failed)
{
    const bool is_implicit = p->stepper->implicit_stages > 0, by_newton = solves_by_newton(p),
               can_change = by_newton
                                ? p->control.stiff != NULL
                                : p->plan.solvers.fallback && (is_implicit || p->control.stiff);
    if (p->log.told >> NOTE_SOLVER & 1 || (by_newton && !can_change) ||
        !proves_stiff(p, length, has_failed))
        return;
    if (can_change)
        become_stiff(p);
    else
        pilot_warn(
            p, NOTE_SOLVER,
            text_of(p->scope,
                    "the problem is stiff from t = %.6g, which keeps the steps short; it may "
                    "be much faster without --method and --solver",
                    p->course.t));
}

/* A share of the shortest time in which something happens. */
static double first_length(pilot *p)
{
    double rate = 0;
    for (size_t k = 0; k < p->table.dim; k++)
        if (p->present.y[k] != 0)
            rate = fmax(rate, fabs(p->present.slope[k] / p->present.y[k]));
    rate = rate > 0 ? rate : find_stiffness(p);
    return fmin(rate > 1e-280 ? fmax(0.1 / rate, 1e-280) : 0x1p-20, p->control.max_step);
}

static const char *set_out(pilot *p)
{
    const char *fault = renew_slope(p, p->course.t, p->present, "at");
    if (fault)
        return fault;
    memcpy(p->previous.slope, p->present.slope, p->table.dim * sizeof *p->present.slope);
    slope_table_reset(&p->table, p->present.slope, p->course.t);
    const double length = first_length(p);
    p->log.gait = gait_new(length);
    const double scale = p->course.t != 0 ? fmin(length, fabs(p->course.t)) : length;
    p->log.shortest = fmax(0x1p-100 * scale, DBL_MIN);
    p->log.noise_due = p->log.noise_wait = 16;
    p->log.mark = p->course.t;
    return NULL;
}

/* Fills `trial`. In a stiff problem the last stage's slope is far less noisy than f. */
static bool solve_step(pilot *p, double step, double end)
{
    stepper *st = p->stepper;
    if (p->log.is_disturbed)
        slope_table_reset(&p->table, p->present.slope, p->course.t);
    p->log.is_disturbed = false;
    p->table.guess(&p->table, st, p->course.t, step);
    if (stepper_attempt(st, p->course.t, step) != STEP_TAKEN)
        return false;
    memcpy(p->trial.error, st->rows, 2 * st->dim * sizeof *st->rows);
    if (!p->last_stage)
        return pilot_find_slope(p, end, p->trial);
    memcpy(p->trial.slope, p->last_stage, st->dim * sizeof *st->slopes);
    return true;
}

static void move_to_trial(pilot *p, double step, double end, bool is_free)
{
    course *c = &p->course;
    const station spare = p->previous;
    p->previous = p->present;
    p->present = p->trial;
    p->trial = spare;
    c->previous = p->previous.y;
    c->previous_t = c->t;
    c->length = step;
    c->t = end;
    if (is_free || !c->greatest_step) {
        const double length = fabs(step);
        c->least_step = c->greatest_step ? MINIMUM(c->least_step, length) : length;
        c->greatest_step = MAXIMUM(c->greatest_step, length);
    }
    check_calm(p, fabs(step));
    if (++p->stepper->count % 32 == 0)
        watch_stiffness(p, fabs(step), false);
}

static const char *step_across(pilot *p, double step, double end, bool is_free)
{
    const char *fault = force_step(p, step);
    if (fault)
        return fault;
    stepper_load(p->stepper, p->trial.error);
    gait_force(&p->log.gait, fabs(step));
    slope_table_reset(&p->table, p->trial.slope, end);
    move_to_trial(p, step, end, is_free);
    return NULL;
}

static gait_verdict judge_step(pilot *p, double step, bool is_free)
{
    const double error =
        excuse_error(p, p->table.estimate(&p->table, p->stepper, p->present, p->trial));
    return gait_judge(&p->log.gait, &p->rules,
                      (attempt){fabs(step), error, error <= HIDDEN_ERROR, is_free,
                                fabs(p->course.t - p->plan.from), p->stepper->count});
}

/* The step is a difference of two times, so the time has no rounding error. */
static const char *make_attempt(pilot *p, double end, bool is_free, bool is_least)
{
    const double step = end - p->course.t;
    const bool solved = solve_step(p, step, end);
    const gait_verdict ruling = solved ? judge_step(p, step, is_free) : REJECT_STEP;
    if (ruling == TAKE_STEP) {
        move_to_trial(p, step, end, is_free);
        return NULL;
    }
    stepper_load(p->stepper, p->present.error);
    if (ruling == REFINE_STEP)
        return NULL;
    p->course.rejected++;
    if (solved)
        look_for_jump(p);
    else
        gait_fail(&p->log.gait, fabs(step));
    if (!solved || p->log.gait.next < fabs(step) / 4)
        slope_table_reset(&p->table, p->present.slope, p->course.t);
    if (is_least)
        return step_across(p, step, end, is_free);
    if (!solved)
        watch_stiffness(p, fabs(step), true);
    return NULL;
}

static const char *advance(course *c, int64_t target, double time)
{
    pilot *p = (pilot *)c;
    const double direction = p->plan.direction, until = p->plan.until;
    c->arrived |= c->t == until;
    const char *fault = p->log.shortest || c->arrived ? NULL : set_out(p);
    for (const int64_t start = p->stepper->count;
         !fault && !c->arrived && p->stepper->count < target &&
         (p->stepper->count == start || direction * (time - c->t) > 0);) {
        const double least = MAXIMUM(2 * DBL_EPSILON * fabs(c->t), p->log.shortest),
                     length = MAXIMUM(p->log.gait.next, least);
        double end = c->t + direction * length;
        if (fabs(end - c->t) > p->control.max_step && length > least)
            end = nextafter(end, c->t);
        const bool passes = direction * (end - until) > 0;
        c->arrived = passes && !c->closing;
        if (c->arrived)
            break;
        p->log.longest = MAXIMUM(p->log.longest, length);
        fault = make_attempt(p, passes ? until : end, !passes,
                             length == least || fabs(until - c->t) <= least);
        c->arrived = c->t == until;
        if (!fault && ++p->log.attempts % PACE_INTERVAL == 0)
            fault = check_pace(p);
    }
    return fault;
}

static const char *solution(course *c, double *y)
{
    const pilot *p = (pilot *)c;
    memcpy(y, p->present.y, p->table.dim * sizeof *y);
    return NULL;
}

static void disturb(course *c)
{
    pilot *p = (pilot *)c;
    memcpy(p->present.error, p->stepper->rows, 2 * p->table.dim * sizeof *p->present.y);
    pilot_find_slope(p, c->t, p->present);
    p->log.is_disturbed = true;
}

static int64_t evaluations(const course *c)
{
    return ((const pilot *)c)->log.evaluations + integrator_evaluations(c->integrator);
}

static void keep(archive *a, course *c)
{
    pilot *p = (pilot *)c;
    ARCHIVE(a, "control.log", p->log);
    archive_require(a, !p->log.shortest || (p->log.gait.next > 0 && p->log.shortest > 0),
                    "control.log");
    if (a->restoring && p->log.is_stiff)
        equip_for_stiffness(p);
    ARCHIVE(a, "control.t", c->t);
    ARCHIVE(a, "control.rejected", c->rejected);
    ARCHIVE(a, "control.least_step", c->least_step);
    ARCHIVE(a, "control.greatest_step", c->greatest_step);
    const size_t size = 3 * p->table.dim * sizeof(double);
    archive_bytes(a, "control.previous", p->previous.error, size);
    archive_bytes(a, "control.present", p->present.error, size);
    slope_table_archive(a, &p->table);
    stepper_archive(a, p->stepper);
}

course *controller_new(scope *s, const course_plan *plan, const control_plan *control)
{
    static const course_kind kind = {advance, solution, disturb, evaluations, keep};
    const size_t dim = plan->whole->self.dim;
    pilot *p = NEW(s, pilot, 1);
    *p = (pilot){{&kind, .t = plan->from, .previous_t = plan->from},
                 s,
                 *plan,
                 *control,
                 .previous = station_new(s, dim),
                 .present = station_new(s, dim),
                 .trial = station_new(s, dim),
                 .spare_rows = noise_rows(s, STIFFNESS_ROWS, dim)};
    memcpy(p->present.y, plan->initial, dim * sizeof *plan->initial);
    p->course.previous = memcpy(p->previous.y, plan->initial, dim * sizeof *plan->initial);
    equip(p, plan->method, plan->solvers, control->traits);
    return &p->course;
}
