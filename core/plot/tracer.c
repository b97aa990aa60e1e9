#include "plot/tracer.h"

#include <string.h>

enum { MOST_SPLITS = 7 };

/* How far a line may stray from the orbit, as a part of the picture's side. */
static const double SAG = 1e-3;

struct tracer {
    const run *run;
    axes *axes;
    trail *trails;
    struct {
        uint64_t given_up;
        double reached;
        point low, high;
    } now;
    double *last, *middles; /* states; one middle for each split */
};

/* Thinning coarsens a line, which matters less where it has every step of a fine grid. */
static uint64_t most_points(const run *r)
{
    return (r->course ? 2 : 8) * (uint64_t)TRAIL_POINTS;
}

static void judge_length(tracer *t)
{
    const run *r = t->run;
    t->now.given_up |= t->trails->seen > most_points(r) ||
                       (!r->course && (uint64_t)r->plan->span.steps > most_points(r));
}

tracer *tracer_new(const run *r, axes *a)
{
    scope *s = r->scope;
    tracer *t = NEW(s, tracer, 1);
    *t = (tracer){r,
                  a,
                  NEW(s, trail, a->count),
                  {.low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}},

                  NEW(s, double, r->dim),
                  NEW(s, double, MOST_SPLITS * r->dim)};
    judge_length(t);
    return t;
}

bool tracer_is_following(const tracer *t)
{
    return !t->now.given_up;
}

static point seen_at(tracer *t, size_t index, double time, const double *y)
{
    const point p = axes_point(t->axes, index, time, y);
    if (isfinite(p.x) && isfinite(p.y))
        widen_box(&t->now.low, &t->now.high, p);
    return p;
}

static void mark_point(tracer *t, double time, const double *y)
{
    for (size_t i = 0; i < t->axes->count; i++)
        trail_add(&t->trails[i], seen_at(t, i, time, y));
    t->now.reached = time;
    memcpy(t->last, y, t->run->dim * sizeof *y);
}

/* Rounding error is no bend. */
static bool sags(double start, double middle, double end, double side)
{
    return fabs((start + end) / 2 - middle) > SAG * side + 1e-11 * fabs(middle);
}

static bool bends(tracer *t, double halfway, const double *middle, double time, const double *y)
{
    bool bent = false;
    for (size_t i = 0; i < t->axes->count; i++) {
        const point a = seen_at(t, i, t->now.reached, t->last), b = seen_at(t, i, halfway, middle),
                    c = seen_at(t, i, time, y);
        bent |= sags(a.x, b.x, c.x, t->now.high.x - t->now.low.x) ||
                sags(a.y, b.y, c.y, t->now.high.y - t->now.low.y);
    }
    return bent;
}

/* Halves the way until its pieces are straight. The ends that are still to be reached are a stack.
 */
static void reach(tracer *t, double time, const double *y)
{
    const run *r = t->run;
    struct {
        double time;
        const double *y;
        int splits;
    } ends[MOST_SPLITS + 1] = {{time, y, r->course ? 0 : MOST_SPLITS}};
    for (size_t count = 1; count;) {
        const size_t top = count - 1;
        const double from = t->now.reached, half = (ends[top].time - from) / 2;
        double *middle = t->middles + top * r->dim;
        if (ends[top].splits < MOST_SPLITS &&
            !integrator_jump(r->course->side, from, t->last, half, middle) &&
            bends(t, from + half, middle, ends[top].time, ends[top].y)) {
            ends[count].time = from + half;
            ends[count].y = middle;
            ends[count++].splits = ++ends[top].splits;
        } else {
            mark_point(t, ends[top].time, ends[top].y);
            count--;
        }
    }
    judge_length(t);
}

void tracer_add(tracer *t, double time, const double *y)
{
    if (t->now.given_up)
        return;
    if (!t->trails->seen)
        mark_point(t, time, y);
    else if (time != t->now.reached)
        reach(t, time, y);
}

curve tracer_curve(const tracer *t, size_t index)
{
    curve c = trail_curve(&t->trails[index]);
    if (t->run->course && c.count > 1)
        c.mark = MARK_LINE;
    return c;
}

void tracer_archive(archive *a, tracer *t)
{
    if (!archive_has(a, "plot.tracer")) {
        t->now.given_up = true;
        return;
    }
    ARCHIVE(a, "plot.tracer", t->now);
    if (t->now.given_up)
        return;
    archive_bytes(a, "plot.tracer.last", t->last, t->run->dim * sizeof *t->last);
    for (size_t i = 0; i < t->axes->count; i++)
        trail_archive(a, axes_record(a, "plot.line", i), &t->trails[i]);
    judge_length(t);
}
