#include "control/obstacles.h"

#include "problem/stiffness.h"
#include "watch/jumps.h"

#include <string.h>

static double stiffness_at(pilot *p, double t, const double *y)
{
    p->stepper->evaluations += STIFFNESS_EVALUATIONS;
    return estimate_stiffness(p->plan.orbit, t, y, p->spare_rows);
}

double find_stiffness(pilot *p)
{
    return stiffness_at(p, p->course.t, p->present.y);
}

/* The mean, over the components that move, of the relative change in a step. */
static double mean_change(const pilot *p, double length)
{
    double sum = 0, moving = 0;
    for (size_t k = 0; k < p->plan.orbit->self.dim; k++) {
        const double change = length * fabs(p->present.slope[k]);
        sum += change > 0 ? 1 / (1 + (fabs(p->present.y[k]) + LEAST_SIZE) / change) : 0;
        moving += change > 0;
    }
    return moving > 0 ? sum / moving : 0;
}

static bool is_calm(const pilot *p, double length)
{
    return mean_change(p, length) < 1.0 / 32;
}

/* The fast modes of H = T + V are oscillations, which a stiff method would damp. Any orbit can be
 * calm for a step, at a turning point, so one look is proof only if t cannot resolve those modes.
 */
bool proves_stiff(pilot *p, double length, bool has_failed)
{
    enum { CALM_STEPS = 16 };
    const partition *halves = p->plan.orbit->halves;
    if ((halves && !halves->coupled) || !is_calm(p, length))
        return false;
    const double stiffness = find_stiffness(p);
    if (!(length * stiffness > (has_failed ? 0.75 : 2)))
        return false;
    if (!p->log.calm_until)
        p->log.calm_until = p->stepper->count + CALM_STEPS;
    return stiffness * fabs(p->course.t) > 0x1p40 || p->stepper->count >= p->log.calm_until;
}

/* A large angle seems to stand still, but the time scale changes as it turns. */
static bool has_changed_pace(pilot *p, double length)
{
    if (mean_change(p, length) < 0x1p-24)
        return false;
    const double now = find_stiffness(p),
                 before = stiffness_at(p, p->course.previous_t, p->previous.y);
    return fabs(now - before) > fmax(now, before) / 2;
}

void check_calm(pilot *p, double length)
{
    if (p->log.calm_until && (!is_calm(p, length) || has_changed_pace(p, length)))
        p->log.calm_until = 0;
}

static double estimate_again(pilot *p)
{
    return p->table.estimate(&p->table, p->stepper, p->present, p->trial);
}

static bool is_all_noise(const pilot *p, size_t k, double noise)
{
    return fabs(p->present.slope[k]) < 16 * noise;
}

static double steepest(const pilot *p, size_t k)
{
    return fmax(fabs(p->present.slope[k]), fabs(p->trial.slope[k]));
}

/* A reading holds until the next. Noise that is only the last bits of a slope is left out, and
 * then readings become rarer. A slope that is all noise keeps its highest, since it is flat here
 * and there. */
static double without_noise(pilot *p)
{
    enum { SHORT_WAIT = 8, MIDDLING_WAIT = 32, LONG_WAIT = 4096 };
    logbook *log = &p->log;
    double *const noise = p->table.noise, *const old = p->spare_rows;
    const size_t dim = p->table.dim;
    const double length = fabs(p->table.length), stiffness = find_stiffness(p);
    memcpy(old, noise, dim * sizeof *noise);
    memset(noise, 0, dim * sizeof *noise);
    const double with = estimate_again(p);
    noise_meter_read(p->meter, &p->table, p->present, stiffness, p->stepper->solver->memory);
    for (size_t k = 0; k < dim; k++)
        noise[k] = fmax(noise[k], is_all_noise(p, k, old[k]) ? old[k] : 0);
    const double without = estimate_again(p);
    const bool matters = without < with - 1 && with > p->rules.target - p->rules.power;
    int64_t wait = matters ? SHORT_WAIT : MINIMUM(2 * log->noise_wait, LONG_WAIT);
    for (size_t k = 0; k < dim && !matters; k++)
        if (is_all_noise(p, k, noise[k]) || noise[k] > 64 * DBL_EPSILON * steepest(p, k))
            wait = MINIMUM(wait, MIDDLING_WAIT);
        else
            noise[k] = 0;
    log->noise_wait = wait;
    log->noise_due = p->stepper->count + wait;
    log->noise_length =
        matters || !log->noise_length ? length / 16 : MINIMUM(log->noise_length, length / 16);
    return estimate_again(p);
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
        if (p->present.y[k] == 0 && p->table.least[k] == LEAST_SIZE &&
            fabs(p->present.slope[k]) <= fabs(p->trial.slope[k]))
            p->table.least[k] = p->table.sizes[k];
    return estimate_again(p);
}

/* Noise may be far louder within a step than at its start, as in x / (1 - exp(-x)) near 0. Shorter
 * steps would only close in on that place. Newton's iteration damps the noise of a stiff f. */
static double without_inner_noise(pilot *p, double error)
{
    const double loudest = 0x1p-24;
    slope_table *table = &p->table;
    const size_t size = table->dim * sizeof *table->noise;
    if (p->stepper->splitter ||
        !(table->residuals[roughest_component(table, table->dim)] < loudest * loudest))
        return error;
    const double damping =
        p->stepper->solver->memory ? fmax(1, fabs(table->length) * find_stiffness(p)) : 1;
    memcpy(p->spare_rows, table->noise, size);
    memset(table->noise, 0, size);
    noise_meter_read_within(p->meter, table, p->stepper, p->present, p->trial);
    for (size_t k = 0; k < table->dim; k++)
        table->noise[k] = fmax(p->spare_rows[k], table->noise[k] / damping);
    const double without = estimate_again(p);
    memcpy(table->noise, p->spare_rows, size);
    return without;
}

double excuse_error(pilot *p, double error)
{
    const logbook *log = &p->log;
    const int64_t rejections = log->gait.rejections;
    if (p->stepper->count >= log->noise_due || fabs(p->table.length) < log->noise_length ||
        (rejections % 4 == 1 && error > p->rules.target + p->rules.power))
        error = without_noise(p);
    if (error > p->rules.target + p->rules.power / 4)
        error = without_inner_noise(p, error);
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

#define SMOOTH_THE_JUMP "smooth the jump, as tanh(x/0.001) does for sign(x)"

/* As a power of the time since it left, which the rounding of t makes coarse at first. A power has
 * y y'' < y'^2, unlike a blow-up. */
static bool is_leaving_zero(const pilot *p, size_t k, double step)
{
    const double slope = p->present.slope[k], growth = p->trial.slope[k] / slope - 1,
                 steps_away = p->present.y[k] / (step * slope);
    return steps_away >= 0 && steps_away < 0x1p16 && growth >= 0 && steps_away * growth < 0.99;
}

/* As the level in a tank does, which empties in a finite time. */
static bool is_coming_to_zero(const pilot *p, size_t k, double length)
{
    const double rate = fabs(p->present.slope[k]);
    return rate < fabs(p->previous.slope[k]) && fabs(p->present.y[k]) <= 128 * length * rate;
}

/* Whether the least step is long only because t is large. The first step has no past to tell a jump
 * from a change that is merely fast. */
static bool is_time_too_coarse(const pilot *p, size_t k, double length, double error)
{
    const double size = fabs(p->present.y[k]);
    return length > 2 * p->log.shortest &&
           (length > 0x1p-16 * fabs(p->plan.until - p->plan.from) ||
            (!p->stepper->count && size > 0 && error > 0x1p-20 * size));
}

/* Before a jump f is flat, and before a singularity it is not. A jump may take a few steps. */
static const char *check_crossing(pilot *p, size_t k, double length, const char *t)
{
    enum { MOST_STEPS = 256 };
    const double before = p->present.slope[k], leap = fabs(p->trial.slope[k] - before);
    if (length * leap <= 0x1p-33 * (fabs(p->present.y[k]) + length * fabs(before)) + LEAST_SIZE)
        return NULL;
    if (is_time_too_coarse(p, k, length, length * leap))
        return text_of(p->scope,
                       "t is too large to resolve the change of %s: at t = %s no step can be "
                       "shorter than %.2g, so count the time from the start of the run",
                       state_name(p->scope, p->plan.whole, k), t, length);
    if (is_leaving_zero(p, k, p->plan.direction * length))
        return NULL;
    logbook *log = &p->log;
    const int64_t steps = p->stepper->count;
    if (log->jump_end && fabs(p->course.t - log->jump_time) < 4 * MOST_STEPS * length)
        return steps < log->jump_end
                   ? NULL
                   : text_of(p->scope,
                             "the orbit slides along a jump of f, in the equation for "
                             "%s; " SMOOTH_THE_JUMP,
                             state_name(p->scope, p->plan.whole, k));
    if (fabs(before - p->previous.slope[k]) > 0x1p-20 * leap && !is_coming_to_zero(p, k, length))
        return text_of(p->scope,
                       "the solution is singular at t = %s, as in a blow-up or a collision: %s is "
                       "%.3g and its rate %.3g, and no step is short enough",
                       t, state_name(p->scope, p->plan.whole, k), p->present.y[k], before);
    log->jump_time = p->course.t;
    log->jump_end = steps + MOST_STEPS;
    return NULL;
}

const char *renew_slope(pilot *p, double t, station at, const char *when)
{
    const numeral now = format_double(p->course.t);
    if (!pilot_find_slope(p, t, at))
        return text_of(p->scope, "f reports a failure %s t = %s", when, now.text);
    for (size_t k = 0; k < p->table.dim; k++) {
        if (!isfinite(at.y[k]))
            return text_of(p->scope, "the component %s overflows %s t = %s",
                           state_name(p->scope, p->plan.whole, k), when, now.text);
        if (!isfinite(at.slope[k]))
            return text_of(p->scope, "f is %s in the component %s, %s t = %s",
                           format_double(at.slope[k]).text, state_name(p->scope, p->plan.whole, k),
                           when, now.text);
    }
    return NULL;
}

const char *force_step(pilot *p, double step)
{
    for (size_t k = 0; k < p->table.dim; k++) {
        p->trial.error[k] = 0;
        p->trial.y[k] = p->present.y[k] + (p->present.error[k] + step * p->present.slope[k]);
    }
    const numeral t = format_double(p->course.t);
    const char *fault = renew_slope(p, p->course.t + step, p->trial, "just after");
    for (size_t k = 0; k < p->table.dim && !fault; k++)
        fault = check_crossing(p, k, fabs(step), t.text);
    return fault;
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
                            "along a jump of f, " SMOOTH_THE_JUMP,
                            format_double(t).text, mean)
                  : NULL;
}
