#include "watch/resolution.h"

#include "base/hermite.h"
#include "base/random.h"

#include <string.h>

/* An odd horizon, so that an error that alternates has another sign after twice the steps. */
enum { HORIZON = 9, MOST_PARTS = 128, MOST_STIRS = 12, LARGEST_SMALL_SYSTEM = 64, ROWS = 7 };

/* Errors, as shares of the amplitude. */
static const double SUSPECT = 1e-3, INTOLERABLE = 2e-3, GROSS = 1e-2;

struct examiner {
    scope *scope, *side_scope;
    const method *method;
    solver_choice solvers;
    integrator *side;
    double *start, *coarse, *fine, *scatter, *slope, *bulge, *drive;
};

examiner *examiner_new(scope *s, const method *m, solver_choice solvers, size_t dim)
{
    examiner *e = NEW(s, examiner, 1);
    double *rows = NEW(s, double, ROWS *dim);
    *e = (examiner){s,
                    NULL,
                    m,
                    solvers,
                    NULL,
                    rows,
                    rows + dim,
                    rows + 2 * dim,
                    rows + 3 * dim,
                    rows + 4 * dim,
                    rows + 5 * dim,
                    rows + 6 * dim};
    return e;
}

static bool is_alike(const instance *a, const instance *b)
{
    return !memcmp(a->self.parameters, b->self.parameters,
                   a->problem->parameter_names.count * sizeof *a->self.parameters);
}

static integrator *side_for(examiner *e, const subject *o)
{
    if (e->side && is_alike(e->side->main->instance, o->instance))
        return e->side;
    scope_close(e->side_scope);
    e->side = NULL;
    e->side_scope = scope_child(e->scope);
    double *sizes = NEW(e->side_scope, double, o->dim);
    for (size_t k = 0; k < o->dim; k++)
        sizes[k] = subject_size(o, k);
    e->side = integrator_beside(e->side_scope, e->method, o->instance, e->solvers, sizes);
    return e->side;
}

/* A constant says nothing of the others, however large it is. */
static double largest_moving(const subject *o, bool with_offsets)
{
    double largest = 0;
    for (size_t k = 0; k < o->dim; k++)
        if (o->stepper->taken[subject_index(o, k)] != 0)
            largest = MAXIMUM(largest, with_offsets ? subject_size(o, k) : o->amplitudes[k]);
    return largest;
}

double least_amplitude(const subject *o)
{
    return o->dim > LARGEST_SMALL_SYSTEM ? largest_moving(o, false) / 16 : 0;
}

typedef struct discrepancy {
    double share;
    size_t component;
} discrepancy;

/* Noise changes as much with the last digits of the start as with the step. So do steps that are
 * wildly unstable, but noise is small. */
static bool is_noise(const examiner *e, size_t k, double largest)
{
    return fabs(e->coarse[k] - e->fine[k]) <= fmin(1e4 * e->scatter[k], 1e-6 * largest);
}

/* From a value at which it lay, as a high power of t or the foot of a pulse does. No step resolves
 * that, and none needs to. */
static bool is_rising(const examiner *e, const subject *o, size_t k, bool from_zero, double largest)
{
    const double first = subject_initial(o, k), origin = from_zero ? 0 : first,
                 reached = fabs(e->fine[k] - origin), roughly = fabs(e->coarse[k] - origin),
                 far = from_zero ? 4 * subject_size(o, k) : 2 * o->amplitudes[k];
    return reached > far &&
           (reached < largest / 16 || (first == origin && roughly > far && roughly < 2 * reached));
}

static double amplitude_of(const examiner *e, const subject *o, size_t k, double least)
{
    const double reached = amplitude_between(subject_initial(o, k), e->fine[k]);
    return MAXIMUM(MAXIMUM(o->amplitudes[k], reached), least);
}

/* The largest difference of `coarse` from `fine`, as a share of the amplitude. */
static double compare(const examiner *e, const subject *o)
{
    const double least = least_amplitude(o);
    double worst = 0;
    for (size_t k = 0; k < o->dim; k++) {
        const double error = fabs(e->coarse[k] - e->fine[k]),
                     amplitude = amplitude_of(e, o, k, least);
        if (error > worst * amplitude)
            worst = error / amplitude;
    }
    return worst;
}

/* How much of an offset counts toward the amplitude: all of it while the component lies there or
 * rises from there, and otherwise as much as the errors of those that drive it call for. */
static double offset_credited(const examiner *e, const subject *o, size_t k, double widest)
{
    const double first = subject_initial(o, k), offset = fabs(first);
    const bool lies = fabs(e->fine[k] - first) <= 4 * LEAST_MOTION * offset;
    return lies || is_rising(e, o, k, false, widest) ? offset : fmin(offset, e->drive[k]);
}

/* As `compare`, of what has no excuse. It takes `scatter` and `drive`. */
static discrepancy compare_leniently(const examiner *e, const subject *o)
{
    const double least = least_amplitude(o), largest = largest_moving(o, true),
                 widest = largest_moving(o, false);
    discrepancy worst = {0, 0};
    for (size_t k = 0; k < o->dim; k++) {
        const double error = fabs(e->coarse[k] - e->fine[k]),
                     amplitude =
                         amplitude_of(e, o, k, fmax(least, offset_credited(e, o, k, widest)));
        if (error > worst.share * amplitude && !is_noise(e, k, largest) &&
            !is_rising(e, o, k, true, largest))
            worst = (discrepancy){error / amplitude, k};
    }
    return worst;
}

/* The integral of f along the cubic through a step's ends should give the step back. Lobatto's rule
 * thus clears, with four evaluations, nearly every step that is resolved. But on a linear problem
 * it clears any step of a method like gauss4, whose ends that very cubic joins. So the cubic must
 * also be near the solution: the part of its defect that the rule cancels gives the bulge between
 * them, and half of that is about the error of a step of order 4 that is just suspect. */
static double defect_of(const examiner *e, const subject *o, int age)
{
    static const double inner_nodes[] = {0.27639320225002103, 0.72360679774997897};
    static const double half_bulge_per_defect = 0.0873; /* of an error like x^2 (1 - x)^2 */
    const double t = subject_time(o, age + 1), h = o->stepper->step;
    double *first = e->scatter, *last = e->fine, *sum = e->coarse, *y = e->start;
    subject_state(o, age + 1, y);
    bool sound = instance_slope(o->instance, t, y, first);
    subject_state(o, age, y);
    sound &= instance_slope(o->instance, t + h, y, last);
    for (size_t k = 0; k < o->dim; k++) {
        sum[k] = subject_value(o, k, age + 1) + h / 12 * (first[k] + last[k]);
        e->bulge[k] = (inner_nodes[1] - inner_nodes[0]) * (last[k] - first[k]);
    }
    for (size_t i = 0; i < COUNT_OF(inner_nodes); i++) {
        const double x = inner_nodes[i];
        for (size_t k = 0; k < o->dim; k++)
            y[k] = hermite(x, subject_value(o, k, age + 1), subject_value(o, k, age), h * first[k],
                           h * last[k]);
        sound &= instance_slope(o->instance, t + x * h, y, e->slope);
        for (size_t k = 0; k < o->dim; k++) {
            sum[k] += 5 * h / 12 * e->slope[k];
            e->bulge[k] += i ? -e->slope[k] : e->slope[k];
            sound &= isfinite(sum[k]);
        }
    }
    if (!sound)
        return INFINITY;
    subject_state(o, age, e->fine);
    const double defect = compare(e, o);
    for (size_t k = 0; k < o->dim; k++)
        e->coarse[k] = e->fine[k] + half_bulge_per_defect * h * e->bulge[k];
    const double bulge = compare(e, o);
    return bulge > SUSPECT ? fmax(bulge, defect) : defect;
}

/* Steps from the state in `start`. */
typedef struct stretch {
    double t, step;
    int64_t count;
} stretch;

static bool take(examiner *e, const subject *o, stretch span, const double *y, int parts,
                 double *result)
{
    return !integrator_leap(side_for(e, o), span.t, y, span.step / parts, parts * span.count,
                            result);
}

/* Stage equations that were solved for a step far too long may not be for half of it. */
static bool take_finer(examiner *e, const subject *o, stretch span)
{
    for (int parts = 2; parts <= MOST_PARTS; parts *= 8)
        if (take(e, o, span, e->start, parts, e->fine))
            return true;
    return false;
}

static void doubt_step(subject *o, double t, const char *outcome)
{
    subject_warn(o, DOUBT_RESOLUTION,
                 "the step %s does not resolve the solution near t = %.6g, where shorter steps %s; "
                 "from there on the result is in doubt, so take a smaller step, or let --tolerance "
                 "choose the steps",
                 format_double(fabs(o->stepper->step)).text, t, outcome);
}

static void pass_verdict(const examiner *e, subject *o, double t, double tolerated)
{
    const discrepancy worst = compare_leniently(e, o);
    if (worst.share > tolerated)
        doubt_step(o, t,
                   text_of(o->scope, "change %s by %.2g of its amplitude",
                           state_name(o->scope, o->instance, worst.component), worst.share));
}

static double nudged(double x, uint64_t *seed)
{
    return x * (1 + 0x1p-40 * random_signed(seed));
}

/* Takes the coarse steps with other last digits, and widens `scatter` by what that changes. */
static void stir(examiner *e, const subject *o, stretch span, uint64_t *seed)
{
    for (size_t k = 0; k < o->dim; k++)
        e->slope[k] = nudged(e->start[k], seed);
    span.step = nudged(span.step, seed);
    if (take(e, o, span, e->slope, 1, e->slope))
        for (size_t k = 0; k < o->dim; k++)
            e->scatter[k] = fmax(e->scatter[k], fabs(e->slope[k] - e->coarse[k]));
}

/* How far a step would carry each component, if the state were off by its amplitudes. */
static void measure_drive(examiner *e, const subject *o, stretch span)
{
    const double share = 0x1p-12;
    scope *work = scope_child(e->scope);
    double *moved = NEW(work, double, o->dim), *slope = NEW(work, double, o->dim);
    memset(e->drive, 0, o->dim * sizeof *e->drive);
    const bool sound = instance_slope(o->instance, span.t, e->start, e->slope);
    for (uint64_t seed = 1, round = 0; sound && round < 4; round++) {
        for (size_t k = 0; k < o->dim; k++)
            moved[k] = e->start[k] + share * o->amplitudes[k] * random_signed(&seed);
        if (instance_slope(o->instance, span.t, moved, slope))
            for (size_t k = 0; k < o->dim; k++)
                e->drive[k] = fmax(e->drive[k], fabs(span.step * (slope[k] - e->slope[k])) / share);
    }
    scope_close(work);
}

/* Returns whether there was a verdict. Noise has few values, so one stir often leaves it alone. */
static bool confirm(examiner *e, subject *o, stretch span, double tolerated)
{
    if (!take(e, o, span, e->start, 1, e->coarse) || !take_finer(e, o, span))
        return false;
    memset(e->scatter, 0, o->dim * sizeof *e->scatter);
    measure_drive(e, o, span);
    for (uint64_t seed = 1, i = 0; i < MOST_STIRS && compare_leniently(e, o).share > tolerated; i++)
        stir(e, o, span, &seed);
    pass_verdict(e, o, span.t, tolerated);
    return true;
}

/* A large error may be that of a stiff transient, which the next steps wipe out. Returns the error
 * of a step, or NaN if the steps cannot be taken again. */
static double examine(examiner *e, subject *o, stretch span, int64_t remaining)
{
    if (!take(e, o, span, e->start, 1, e->coarse))
        return NAN;
    if (!take_finer(e, o, span)) {
        doubt_step(o, span.t, "fail");
        return SUSPECT;
    }
    const double error = compare(e, o) / (double)span.count;
    const stretch further = {span.t, span.step, MINIMUM(span.count + remaining, HORIZON)};
    if (error > SUSPECT && !confirm(e, o, further, error > INTOLERABLE ? INTOLERABLE : GROSS))
        confirm(e, o, span, GROSS);
    return error;
}

/* The orbit's own last steps stand in for those that cannot be taken again without a good guess. */
static double examine_as_taken(examiner *e, subject *o, stretch span)
{
    subject_state(o, 0, e->coarse);
    memset(e->scatter, 0, o->dim * sizeof *e->scatter);
    measure_drive(e, o, span);
    if (take(e, o, span, e->start, 2, e->fine))
        pass_verdict(e, o, span.t, GROSS);
    return SUSPECT;
}

double examine_steps(examiner *e, subject *o, int steps, int64_t remaining)
{
    double defect = 0;
    for (int age = 0; age < steps; age++)
        defect = fmax(defect, defect_of(e, o, age));
    if (defect <= SUSPECT)
        return defect;
    subject_state(o, steps, e->start);
    const stretch span = {subject_time(o, steps), o->stepper->step, steps};
    const double error = examine(e, o, span, remaining);
    return isnan(error) ? examine_as_taken(e, o, span) : error;
}

void examine_step_from(examiner *e, subject *o, double t, const double *y, double step)
{
    memcpy(e->start, y, o->dim * sizeof *y);
    examine(e, o, (stretch){t, step, 1}, 0);
}

/* A start that is at rest but for its last digits has no transient worth a warning. */
static double transient_scale(const subject *o, size_t k, double least)
{
    return fmax(fmax(o->amplitudes[k], 1e-2 * subject_size(o, k)), least);
}

/* Such a component makes f far larger than the steps show. A sliver of a step, in which f would
 * carry the state by a tenth of its amplitude, then tells how large the component is. */
void examine_damping(examiner *e, subject *o)
{
    const double t = subject_time(o, 0), h = o->stepper->step, least = least_amplitude(o);
    subject_state(o, 0, e->start);
    if (!instance_slope(o->instance, t, e->start, e->fine))
        return;
    discrepancy pace = {0, 0};
    for (size_t k = 0; k < o->dim; k++) {
        const double amplitude = transient_scale(o, k, least);
        if (amplitude > 0 && fabs(h * e->fine[k]) > pace.share * amplitude)
            pace = (discrepancy){fabs(h * e->fine[k]) / amplitude, k};
    }
    const size_t k = pace.component;
    const bool rising = fabs(e->start[k]) > 2 * fabs(subject_value(o, k, 1));
    if (pace.share < 100 || rising ||
        integrator_leap(side_for(e, o), t, e->start, h / pace.share / 10, 1, e->fine))
        return;
    if (fabs(e->fine[k] - e->start[k]) > GROSS * transient_scale(o, k, least))
        subject_warn(o, DOUBT_RESOLUTION,
                     "the step %s does not resolve a fast change of %s, which the method has not "
                     "damped by t = %.6g; the result is in doubt, so take a smaller step, or a "
                     "method for stiff problems, such as radau5",
                     format_double(fabs(h)).text, state_name(o->scope, o->instance, k), t);
}
