/* Tends the tangent vectors, and finds the Lyapunov exponents and SALI from them. */
#include "base/norm.h"
#include "problem/products.h"
#include "problem/stiffness.h"
#include "run/observers.h"
#include "run/rows.h"

#include <stdlib.h>
#include <string.h>

/* Uneven steps may be long. */
static int64_t interval(const run_plan *plan)
{
    return !chaos_vectors(&plan->chaos) ? 0 : plan_is_uneven(plan) ? 1 : TANGENT_INTERVAL;
}

static void begin(run *r)
{
    r->tangent = tangent_new(r->scope, &r->plan->method->step, r->orbits->instance,
                             chaos_vectors(&r->plan->chaos), r->lanes, r->solution);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++) {
        o->indicators = NEW(r->scope, double, chaos_width(&r->plan->chaos));
        for (size_t k = 0; k < chaos_width(&r->plan->chaos); k++)
            o->indicators[k] = NAN;
    }
}

static void open(run *r)
{
    for (size_t lane = 0; lane < r->count; lane++) {
        tangent_measure(r->tangent, r->solution, run_width(r), lane, r->tangent->vectors);
        tangent_open(r->tangent, lane);
    }
}

static void doubt_spectrum(const run *r, const orbit *o, const char *reason, const char *remedy)
{
    subject_warn(o->subject, DOUBT_RESOLUTION,
                 "%s at t = %.6g, so the smallest Lyapunov exponents are in doubt; use %s", reason,
                 run_time(r), remedy);
}

static void look(run *r, stride last)
{
    if (last.aside)
        return;
    bool changed = false;
    const bool whole = !r->course || !r->course->closing;
    const char *fault = tangent_tend(r->tangent, run_integrator(r), whole, &changed);
    for (size_t i = 0; i < r->count; i++)
        if (orbit_survives(r, &r->orbits[i], fault) && r->tangent->drowned[i] &&
            r->plan->chaos.exponents > 1)
            doubt_spectrum(r, &r->orbits[i], "a tangent vector is lost in the rounding of others",
                           "shorter steps, or units in which the components are of like size");
    if (changed && r->course)
        r->course->kind->disturb(r->course);
}

/* How fast the first vector changes, as it was last measured. */
static double first_rate(const run *r, const orbit *o)
{
    const size_t dim = r->dim, size = dim * sizeof *o->y;
    double *state = memcpy(NEW(r->scope, double, 4 * dim), o->y, size), *rates = state + 2 * dim;
    memcpy(state + dim, r->tangent->basis.units, size);
    const products p = products_new(r->scope, o->instance, 1);
    return p.apply(&p, run_time(r), state, rates) ? 0 : largest_size(rates + dim, dim);
}

/* A step can suit the orbit, and still be too long for the fastest directions. Unless the method
 * damps those, the first vector ends up among them. */
static void check_stiffness(const run *r, const orbit *o)
{
    const double step = fabs(r->course ? r->course->length : r->plan->span.step);
    double *work = NEW(r->scope, double, STIFFNESS_ROWS * r->dim);
    if (step * estimate_stiffness(o->instance, run_time(r), o->y, work) <= 2)
        return;
    if (step * first_rate(r, o) > 1)
        subject_warn(o->subject, DOUBT_RESOLUTION,
                     "the step does not resolve the tangent vector at t = %.6g, so the indicators "
                     "of chaos are in doubt; use a smaller step, or --tolerance",
                     run_time(r));
    else if (r->plan->chaos.exponents > 1)
        doubt_spectrum(r, o, "the step is longer than the problem's fastest time",
                       "a smaller step, or --tolerance");
}

static int descending(const void *one, const void *other)
{
    const double a = *(const double *)one, b = *(const double *)other;
    return (a < b) - (a > b);
}

/* Over a finite time, exponents that are nearly equal may come in either order. */
static void find_exponents(const run *r, size_t lane, double elapsed)
{
    const chaos_plan *asked = &r->plan->chaos;
    double *largest = r->orbits[lane].indicators, *spectrum = largest + 1;
    for (size_t k = 0; k < asked->exponents; k++)
        spectrum[k] = tangent_growth(r->tangent, lane, k) / fabs(elapsed);
    qsort(spectrum, asked->exponents, sizeof *spectrum, descending);
    *largest = asked->exponents ? *spectrum : tangent_growth(r->tangent, lane, 0) / fabs(elapsed);
}

static void conclude(run *r, double elapsed)
{
    const chaos_plan *asked = &r->plan->chaos;
    const tangent *d = r->tangent;
    for (size_t lane = 0; lane < r->count && elapsed != 0; lane++) {
        orbit *o = &r->orbits[lane];
        tangent_measure(d, r->solution, run_width(r), lane, d->vectors);
        if (!isfinite(d->basis.lengths[d->vectors - 1]))
            orbit_survives(r, o, "a tangent vector is not finite");
        if (o->failure)
            continue;
        if (asked->lyapunov)
            find_exponents(r, lane, elapsed);
        if (r->plan->control.tolerance == 0)
            check_stiffness(r, o);
        if (asked->sali)
            o->indicators[sali_place(asked)] = tangent_alignment(d, lane);
    }
}

static void keep(archive *a, run *r)
{
    tangent_archive(a, r->tangent);
}

const observer tangent_observer = {interval, look, begin, conclude, keep, open};
