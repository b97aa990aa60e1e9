#include "periodic/mover.h"

#include "problem/variational.h"
#include "run/pace.h"

#include <float.h>
#include <string.h>

typedef struct passage {
    scope *scope;
    mover *mover;
    leg leg;
    run_plan plan;
    run *run;
} passage;

mover *mover_new(scope *s, const run_plan *plan, const instance *in, const double *y,
                 const volatile sig_atomic_t *stop)
{
    mover *m = NEW(s, mover, 1);
    *m = (mover){s,    {.method = plan->method, .solvers = plan->solvers, .control = plan->control},
                 in,   variational_new(s, in, y, in->self.dim),
                 stop, NEW(s, double, 3 * in->self.dim)};
    return m;
}

static run_plan plan_of(scope *s, run_plan plan, const leg *l)
{
    plan.span = span_divided(s, l->from, l->until, l->finer ? 2 * l->steps : l->steps);
    plan.every = l->low ? 1 + !plan_is_uneven(&plan) * (l->steps / 16) : INT64_MAX / 8;
    plan.chaos.lyapunov = l->seeks_jumps; /* a run looks out for them on a tangent's behalf */
    if (l->finer) {
        plan.control.tolerance /= 16;
        plan.control.max_step = fmin(plan.control.max_step, fabs(l->until - l->from)) / 2;
    }
    return plan;
}

static void widen(void *context, const row *r)
{
    const passage *p = context;
    for (size_t i = 0; p->leg.low && i < p->mover->orbit->self.dim; i++) {
        p->leg.low[i] = fmin(p->leg.low[i], r->y[i]);
        p->leg.high[i] = fmax(p->leg.high[i], r->y[i]);
    }
}

static void limit_steps(void *context, double seconds)
{
    const passage *p = context;
    (void)seconds;
    if (plan_is_uneven(&p->plan) && p->mover->step_limit &&
        run_steps(p->run) > p->mover->step_limit)
        fail(p->scope, GLINT_FAILED, "the steps grow too short near t = %.6g", run_time(p->run));
}

static void integrate(void *context)
{
    passage *p = context;
    const leg *l = &p->leg;
    const size_t dim = p->mover->orbit->self.dim;
    const instance *in = l->derivative ? p->mover->varied : p->mover->orbit;
    double *initial = memcpy(NEW(p->scope, double, in->self.dim), l->start, dim * sizeof *initial);
    for (size_t j = 0; l->derivative && j < dim; j++)
        initial[dim + j * dim + j] = l->scales[j];
    p->plan = plan_of(p->scope, p->mover->plan, l);
    run *r = p->run = run_new(p->scope, &p->plan, &(entrant){p->scope, in, initial}, 1, 1);
    r->on_row = widen;
    r->context = p;
    if (!pace_run(r, p->mover->stop, limit_steps, p) || !run_finish(r))
        fail(p->scope, GLINT_FAILED, "%s", r->failures ? r->orbits->failure : "interrupted");
    p->mover->longest = MAXIMUM(p->mover->longest, run_steps(r));
    memcpy(l->end, r->orbits->y, dim * sizeof *l->end);
    for (size_t i = 0; l->derivative && i < dim; i++)
        for (size_t j = 0; j < dim; j++)
            l->derivative[i * dim + j] = r->orbits->y[dim + j * dim + i] / l->scales[j];
}

static void note_jump(void *context, warning_kind kind, const char *message)
{
    (void)message;
    ((mover *)context)->met_jump |= kind == DOUBT_JUMP;
}

static bool pass(mover *m, leg l)
{
    passage p = {scope_listening(m->scope, note_jump, m, true), m, l};
    const bool arrived = scope_try(m->scope, integrate, &p, &m->fault);
    m->evaluations += p.run ? run_evaluations(p.run) : 0;
    scope_close(p.scope);
    if (*m->stop)
        fail(m->scope, GLINT_FAILED, "interrupted in the search for a periodic orbit");
    return arrived;
}

/* One-sided and of second order, so that no component changes its sign. A finer leg takes a
 * shorter distance, which makes the error show. */
static bool find_differences(mover *m, leg l)
{
    const size_t dim = m->orbit->self.dim;
    const double share = cbrt(fmax(m->plan.control.tolerance, DBL_EPSILON)) / (l.finer ? 2 : 1);
    double *moved = memcpy(m->work, l.start, dim * sizeof *moved), *ends = moved + dim;
    for (size_t j = 0; j < dim; j++) {
        const double distance = l.start[j] + copysign(share * l.scales[j], l.start[j]) - l.start[j];
        for (size_t k = 0; k < 2; k++) {
            moved[j] = l.start[j] + (double)(k + 1) * distance;
            if (!pass(m, (leg){l.from, l.until, l.steps, l.finer, .start = moved,
                               .end = ends + k * dim}))
                return false;
        }
        moved[j] = l.start[j];
        for (size_t i = 0; i < dim; i++)
            l.derivative[i * dim + j] =
                (4 * (ends[i] - l.end[i]) - (ends[dim + i] - l.end[i])) / (2 * distance);
    }
    return true;
}

/* Without a Jacobian, a tangent's components that start at zero are mostly noise, which error
 * control would try to follow. Differences of whole legs have none. */
bool mover_follow(mover *m, leg l)
{
    if (!l.derivative || m->orbit->problem->table.jacobian || !plan_is_uneven(&m->plan))
        return pass(m, l);
    leg plain = l;
    plain.derivative = NULL;
    return pass(m, plain) && find_differences(m, l);
}
