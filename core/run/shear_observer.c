/* Doubts the indicators of chaos where uneven steps may have made them up.
 *
 * The tangent vectors hold the steps still, so they are not quite the derivative of the orbit.
 * Regular orbits shear apart at some rate S, and a relative error e splits that double exponent 0
 * into ±sqrt(e w S), real or imaginary, where w is the rate at which the orbit turns. Now and then
 * a step is taken again in halves, which shows e and w. */
#include "run/observers.h"
#include "run/rows.h"

enum { STEPS_BETWEEN = 31 };

static int64_t interval(const run_plan *plan)
{
    return plan_is_uneven(plan) && chaos_vectors(&plan->chaos) ? STEPS_BETWEEN : 0;
}

static double present_growth(const run *r)
{
    tangent_measure(r->tangent, r->solution, run_width(r), 0, 1);
    return tangent_growth(r->tangent, 0, 0);
}

static void look(run *r, stride last)
{
    (void)last;
    const course *c = r->course;
    const double half = c->length / 2, *first = c->previous, *end = r->orbits->y;
    double *y = r->between, path = 0, bend = 0, error = 0;
    update_solutions(r);
    if (!run_is_going(r) || integrator_jump(c->side, c->previous_t, first, half, y))
        return;
    for (size_t i = 0; i < r->dim; i++) {
        path = fmax(path, fabs(end[i] - first[i]));
        bend = fmax(bend, fabs((end[i] - y[i]) - (y[i] - first[i])));
    }
    if (path == 0 || integrator_jump(c->side, c->previous_t + half, y, half, y))
        return;
    for (size_t i = 0; i < r->dim; i++)
        error = fmax(error, fabs(y[i] - end[i]));
    shear_sums *sums = &r->orbits->shear;
    sums->time += fabs(c->length);
    sums->angle += fmin(4 * bend / path, M_PI);
    sums->path += path;
    sums->error += error;
    sums->top_speed = fmax(sums->top_speed, path / fabs(c->length));
    sums->peak = fmax(sums->peak, present_growth(r));
}

/* S / w, generously. An eccentric orbit shears as much more as its speed varies. */
static double most_shear(const shear_sums *sums)
{
    return fmax(32, 4 * sums->top_speed * sums->time / sums->path);
}

/* The errors are harmless until the growth has magnified them to 1, and cannot explain a growth
 * that is far beyond their own exponent. */
static void conclude(run *r, double elapsed)
{
    const orbit *o = r->orbits;
    if (o->failure || o->shear.path == 0)
        return;
    const double error = o->shear.error / o->shear.path,
                 angle = o->shear.angle / o->shear.time * fabs(elapsed),
                 false_growth = angle * sqrt(error * most_shear(&o->shear));
    if (log(error * angle) + o->shear.peak > 0 &&
        present_growth(r) < false_growth + log(most_shear(&o->shear) * angle))
        subject_warn(o->subject, DOUBT_RESOLUTION,
                     "uneven steps this long can fake or hide an exponent of up to %.1g, so the "
                     "indicators of chaos are in doubt; use a smaller %s, or a plain fixed step",
                     false_growth / fabs(elapsed),
                     r->plan->control.tolerance != 0 ? "tolerance" : "step");
}

static void keep(archive *a, run *r)
{
    archive_optional(a, "shear", &r->orbits->shear, sizeof r->orbits->shear);
}

const observer shear_observer = {interval, look, NULL, conclude, keep, .waits = true};
