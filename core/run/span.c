#include "run/span.h"

#include "base/format.h"

#include <float.h>

static void check_step(scope *s, double from, double step, double until)
{
    if (step == 0)
        refuse(s, "the step must not be zero");
    if (!isfinite(until - from) || !isfinite(step))
        refuse(s, "the span and the step must be finite");
    const double farthest = fabs(from) > fabs(until) ? from : until;
    if (fabs(step) < 2 * DBL_EPSILON * fabs(farthest))
        refuse(s, "the step %s is too small to move the time at t = %s", format_double(step).text,
               format_double(farthest).text);
}

int64_t span_index(const span *times, double t, bool *on_grid)
{
    const int64_t nearest = llround((t - times->from) / times->step);
    const double miss = t - span_time(times, nearest);
    *on_grid = fabs(miss) <= 2 * DBL_EPSILON * fmax(fabs(times->from), fabs(t));
    return nearest - (!*on_grid && (miss < 0) != (times->step < 0));
}

span span_until(scope *s, double from, double step, double until)
{
    check_step(s, from, step, until);
    span times = {from, until == from ? step : copysign(step, until - from), until, 0, 0};
    bool on_grid;
    times.steps = span_index(&times, until, &on_grid);
    times.off_grid = !on_grid;
    return times;
}

span span_of_steps(scope *s, double from, double step, int64_t steps)
{
    span times = {from, step, 0, steps, 0};
    times.until = span_time(&times, steps);
    check_step(s, from, step, times.until);
    return times;
}

span span_divided(scope *s, double from, double until, int64_t parts)
{
    const double shortest = fmax(8 * DBL_EPSILON * fmax(fabs(from), fabs(until)), DBL_MIN);
    return span_until(s, from,
                      until == from ? fmax(1, shortest)
                                    : fmax(fabs(until - from) / (double)parts, shortest),
                      until);
}
