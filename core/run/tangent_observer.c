/* Finds the largest Lyapunov exponent from the growth of the tangent vector. */
#include "run/frame.h"
#include "run/observers.h"
#include "run/rows.h"

#include <float.h>
#include <string.h>

/* Uneven steps may be long. */
static int64_t interval(const run_plan *plan)
{
    return !plan->lyapunov ? 0 : plan_is_uneven(plan) ? 1 : TANGENT_INTERVAL;
}

static void begin(run *r)
{
    memcpy(r->solution + r->dim, frame_new(r->scope, r->orbits->instance, 1),
           r->dim * sizeof(double));
    r->tangent = tangent_new(r->scope, &r->plan->method->step, r->solution, r->dim);
}

static void look(run *r, stride last)
{
    bool changed = false;
    if (!last.aside)
        orbit_survives(r, r->orbits, tangent_tend(&r->tangent, run_integrator(r), &changed));
    if (changed && r->course)
        r->course->kind->disturb(r->course);
}

static void open(run *r)
{
    r->tangent.baseline = tangent_growth(&r->tangent, r->solution);
}

static void conclude(run *r, double elapsed)
{
    r->lyapunov = elapsed != 0 ? (tangent_growth(&r->tangent, r->solution) - r->tangent.baseline) /
                                     fabs(elapsed)
                               : (double)NAN;
}

static void archive_peak(archive *a, run *r)
{
    archive_optional(a, "tangent.baseline", &r->tangent.baseline, sizeof r->tangent.baseline);
    ARCHIVE(a, "tangent.peak", r->tangent.peak);
    archive_require(a, r->tangent.peak > -DBL_MAX_EXP && r->tangent.peak < DBL_MAX_EXP,
                    "tangent.peak");
}

const observer tangent_observer = {interval, look, begin, conclude, archive_peak, open};
