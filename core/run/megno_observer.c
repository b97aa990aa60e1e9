/* Finds the mean MEGNO of Cincotta and Simó. If the first tangent vector's length is exp L(t), then
 *
 *     Y(t) = (2 / t) int s L'(s) ds = 2 (L(t) - the mean of L so far),
 *
 * and the indicator is the mean of Y. Both means are by the trapezoidal rule on the same times, so
 * a bias from sampling L coarsely cancels. */
#include "run/observers.h"

static int64_t interval(const run_plan *plan)
{
    return plan->chaos.megno ? tangent_observer.interval(plan) : 0;
}

static megno_sums extended(const run *r, size_t lane, const double *values, size_t width, double t)
{
    const megno_sums old = r->orbits[lane].megno;
    if (t == old.t)
        return old;
    tangent_measure(r->tangent, values, width, lane, 1);
    megno_sums now = {t, tangent_growth(r->tangent, lane, 0)};
    now.growth_integral = old.growth_integral + (t - old.t) * (old.growth + now.growth) / 2;
    now.y = 2 * (now.growth - now.growth_integral / t);
    now.y_integral = old.y_integral + (t - old.t) * (old.y + now.y) / 2;
    return now;
}

static void look(run *r, stride last)
{
    const stepper *st = run_integrator(r)->main;
    for (size_t lane = 0; lane < r->count && !last.aside; lane++)
        r->orbits[lane].megno =
            extended(r, lane, stepper_value(st, 0), st->dim, fabs(last.t - r->opened_at));
}

static void conclude(run *r, double elapsed)
{
    for (size_t lane = 0; lane < r->count && elapsed != 0; lane++)
        r->orbits[lane].indicators[megno_place(&r->plan->chaos)] =
            extended(r, lane, r->solution, run_width(r), fabs(elapsed)).y_integral / fabs(elapsed);
}

static void keep(archive *a, run *r)
{
    ARCHIVE(a, "megno", r->orbits->megno);
}

const observer megno_observer = {interval, look, NULL, conclude, keep, .waits = true};
