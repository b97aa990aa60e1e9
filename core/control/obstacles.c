#include "control/obstacles.h"

#include "problem/stiffness.h"
#include "watch/jumps.h"

#include <string.h>

double find_stiffness(pilot *p)
{
    p->stepper->evaluations += STIFFNESS_EVALUATIONS;
    return estimate_stiffness(p->plan.orbit, p->course.t, p->present.y, p->stiffness_work);
}

/* The mean, over the components that move, of the relative change in a step. */
static double mean_change(const pilot *p, double length)
{
    double sum = 0, moving = 0;
    for (size_t k = 0; k < p->plan.orbit->self.dim; k++) {
        const double change = length * fabs(p->present.slope[k]);
        sum += change > 0 ? change / (fabs(p->present.y[k]) + change) : 0;
        moving += change > 0;
    }
    return moving > 0 ? sum / moving : 0;
}

/* The fast modes of H = T + V are oscillations, which a stiff method would damp. */
bool proves_stiff(pilot *p, double length, bool has_failed)
{
    const partition *halves = p->plan.orbit->halves;
    return (!halves || halves->coupled) && mean_change(p, length) < 1.0 / 32 &&
           length * find_stiffness(p) > (has_failed ? 0.75 : 2);
}

static double estimate_again(pilot *p)
{
    return p->table.estimate(&p->table, p->stepper, p->present, p->trial);
}

/* A reading holds for a few steps. While noise makes no difference, readings become rarer. */
static double without_noise(pilot *p)
{
    enum { SHORTEST_WAIT = 8, LONGEST_WAIT = 4096 };
    logbook *log = &p->log;
    const double length = fabs(p->table.length);
    memset(p->table.noise, 0, p->table.dim * sizeof *p->table.noise);
    const double with = estimate_again(p),
                 damping = p->stepper->solver->memory ? fmax(1, length * find_stiffness(p)) : 1;
    noise_meter_read(p->meter, &p->table, p->present, damping);
    const double without = estimate_again(p);
    const bool matters = without < with - 1 && with > p->rules.target - p->rules.power;
    if (!matters)
        memset(p->table.noise, 0, p->table.dim * sizeof *p->table.noise);
    log->noise_wait = matters ? SHORTEST_WAIT : MINIMUM(4 * log->noise_wait, LONGEST_WAIT);
    log->noise_due = p->stepper->count + log->noise_wait;
    log->noise_length =
        matters || !log->noise_length ? length / 16 : MINIMUM(log->noise_length, length / 16);
    return matters ? without : with;
}

/* A component that leaves zero as a high power of the time has the same relative error at any step.
 * Once that is plain, its error is taken relative to the tiny size that it has reached. */
static double without_rest(pilot *p, double error)
{
    const gait *g = &p->log.gait;
    if (fabs(p->table.length) > 0x1p-16 * g->first || !g->tried ||
        fabs(error - p->rules.target - g->miss) > 0.1)
        return error;
    for (size_t k = 0; k < p->table.dim; k++)
        if (p->present.y[k] == 0 && p->table.least[k] == LEAST_SIZE)
            p->table.least[k] = p->table.sizes[k];
    return estimate_again(p);
}

double excuse_error(pilot *p, double error)
{
    const logbook *log = &p->log;
    const int64_t rejections = log->gait.rejections;
    if (p->stepper->count >= log->noise_due || fabs(p->table.length) < log->noise_length ||
        (rejections % 4 == 1 && error > p->rules.target + p->rules.power))
        error = without_noise(p);
    return rejections ? without_rest(p, error) : error;
}

void look_for_jump(pilot *p)
{
    const instance *in = p->plan.orbit;
    if (in == p->plan.whole || p->log.told >> DOUBT_JUMP & 1)
        return;
    const chord step = {in, p->course.t, p->table.length, p->present.y, p->trial.y};
    const char *found = describe_jump(p->scope, &step, roughest_component(&p->table, in->self.dim));
    if (found)
        pilot_warn(p, DOUBT_JUMP, found);
}

/* Before a jump f is flat, and before a singularity it is not. */
static bool may_cross(const pilot *p, size_t k, double length)
{
    const double before = p->present.slope[k], after = p->trial.slope[k],
                 leap = fabs(after - before), size = fabs(p->present.y[k]) + length * fabs(before);
    return length * leap <= 0x1p-33 * size || fabs(before - p->previous.slope[k]) <= 0x1p-20 * leap;
}

const char *force_step(pilot *p, double step)
{
    const instance *in = p->plan.whole;
    const char *t = text_of(p->scope, "%s", format_double(p->course.t).text);
    for (size_t k = 0; k < in->self.dim; k++) {
        p->trial.error[k] = 0;
        p->trial.y[k] = p->present.y[k] + (p->present.error[k] + step * p->present.slope[k]);
    }
    if (!pilot_find_slope(p, p->course.t + step, p->trial))
        return text_of(p->scope, "f reports a failure just after t = %s", t);
    for (size_t k = 0; k < in->self.dim; k++) {
        const char *name = state_name(p->scope, in, k);
        if (!isfinite(p->trial.y[k]))
            return text_of(p->scope, "the component %s overflows just after t = %s", name, t);
        if (!isfinite(p->trial.slope[k]))
            return text_of(p->scope, "f is %s in the component %s, just after t = %s",
                           format_double(p->trial.slope[k]).text, name, t);
        if (!may_cross(p, k, fabs(step)))
            return text_of(p->scope,
                           "the solution is singular at t = %s, as in a blow-up or a collision: "
                           "%s is %.3g and its rate %.3g, and no step is short enough",
                           t, name, p->present.y[k], p->present.slope[k]);
    }
    return NULL;
}

/* Steps that are a billionth of the longest, are not growing, and would never reach the end. */
const char *check_pace(pilot *p)
{
    logbook *log = &p->log;
    const double t = p->course.t, stretch = fabs(t - log->mark), mean = stretch / PACE_INTERVAL;
    const bool stalls = stretch < 1.5 * log->stretch && mean < 1e-9 * log->longest &&
                        mean < 1e-11 * fabs(p->plan.until - t);
    log->mark = t;
    log->stretch = stretch;
    return stalls ? text_of(p->scope,
                            "the steps have stalled at t = %s, at about %.2g; if the orbit slides "
                            "along a jump of f, smooth the jump, as tanh(x/0.001) does for sign(x)",
                            format_double(t).text, mean)
                  : NULL;
}
