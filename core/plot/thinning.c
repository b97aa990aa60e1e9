#include "plot/thinning.h"

#include <xxhash.h>

/* The slots that so many points fill, at 2^level points a slot. */
static size_t slots(uint64_t seen, uint64_t level)
{
    return seen ? (size_t)((seen - 1) >> level) + 1 : 0;
}

static bool opens_slot(uint64_t seen, uint64_t level)
{
    return !(seen & ((UINT64_C(1) << level) - 1));
}

static void widen(envelope *e, size_t bin, point p)
{
    if (p.y < e->bins[bin].low.y || isnan(e->bins[bin].low.y))
        e->bins[bin].low = p;
    if (p.y > e->bins[bin].high.y || isnan(e->bins[bin].high.y))
        e->bins[bin].high = p;
}

void envelope_add(envelope *e, double x, double y)
{
    if (e->seen >> e->merges == ENVELOPE_BINS) {
        for (size_t bin = 0; bin < ENVELOPE_BINS / 2; bin++) {
            e->bins[bin] = e->bins[2 * bin];
            widen(e, bin, e->bins[2 * bin + 1].low);
            widen(e, bin, e->bins[2 * bin + 1].high);
        }
        e->merges++;
    }
    const size_t bin = e->seen >> e->merges;
    const point p = {x, y, 0};
    if (opens_slot(e->seen++, e->merges))
        e->bins[bin].low = e->bins[bin].high = p;
    widen(e, bin, p);
}

curve envelope_curve(scope *s, const envelope *e)
{
    const size_t bins = slots(e->seen, e->merges);
    const bool backward = bins && e->bins[bins - 1].low.x < e->bins[0].low.x;
    point *points = NEW(s, point, 2 * bins);
    for (size_t bin = 0; bin < bins; bin++) {
        const bool high_first = (e->bins[bin].high.x < e->bins[bin].low.x) != backward;
        points[2 * bin + high_first] = e->bins[bin].low;
        points[2 * bin + !high_first] = e->bins[bin].high;
    }
    return (curve){.mark = MARK_LINE, .points = points, .count = 2 * bins};
}

/* Both kinds are two counters followed by slots, of which only those in use are saved. */
static void archive_slots(archive *a, const char *name, uint64_t *seen, uint64_t *level,
                          void *items, size_t size, size_t capacity)
{
    uint64_t counters[] = {*seen, *level};
    archive_bytes(a, name, counters, sizeof counters);
    archive_require(a, counters[1] < 48 && slots(counters[0], counters[1]) <= capacity, name);
    *seen = counters[0];
    *level = counters[1];
    archive_bytes(a, text_of(a->scope, "%s.points", name), items, slots(*seen, *level) * size);
}

void envelope_archive(archive *a, const char *name, envelope *e)
{
    archive_slots(a, name, &e->seen, &e->merges, e->bins, sizeof *e->bins, ENVELOPE_BINS);
}

void trail_add(trail *t, point p)
{
    if (t->seen >> t->halvings == TRAIL_POINTS) {
        for (size_t i = 0; i < TRAIL_POINTS / 2; i++)
            t->points[i] = t->points[2 * i];
        t->halvings++;
    }
    if (opens_slot(t->seen, t->halvings))
        t->points[t->seen >> t->halvings] = p;
    t->seen++;
}

static uint64_t lot(uint64_t number, uint64_t round)
{
    return XXH64(&number, sizeof number, round);
}

void trail_scatter(trail *t, point p)
{
    if (t->seen >> t->halvings == TRAIL_POINTS) {
        for (size_t i = 0; i < TRAIL_POINTS / 2; i++)
            t->points[i] = t->points[2 * i + lot(i, t->halvings + 1) % 2];
        t->halvings++;
    }
    const uint64_t earlier = t->seen & ((UINT64_C(1) << t->halvings) - 1);
    if (!earlier || lot(t->seen, 0) % (earlier + 1) == 0)
        t->points[t->seen >> t->halvings] = p;
    t->seen++;
}

void widen_box(point *low, point *high, point p)
{
    *low = (point){fmin(low->x, p.x), fmin(low->y, p.y), 0};
    *high = (point){fmax(high->x, p.x), fmax(high->y, p.y), 0};
}

curve trail_curve(const trail *t)
{
    const size_t count = slots(t->seen, t->halvings);
    point low = t->points[0], high = low, travel = {0, 0, 0};
    for (const point *p = t->points + 1; p < t->points + count; p++) {
        widen_box(&low, &high, *p);
        if (isfinite(p->x - p[-1].x) && isfinite(p->y - p[-1].y))
            travel = (point){travel.x + fabs(p->x - p[-1].x), travel.y + fabs(p->y - p[-1].y), 0};
    }
    const double near = 0.05 * (double)count;
    const bool close =
        count > 1 && travel.x <= near * (high.x - low.x) && travel.y <= near * (high.y - low.y);
    return (curve){.mark = close ? MARK_LINE : MARK_DOTS, .points = t->points, .count = count};
}

void trail_archive(archive *a, const char *name, trail *t)
{
    archive_slots(a, name, &t->seen, &t->halvings, t->points, sizeof *t->points, TRAIL_POINTS);
}

/* A leap is over half the side, and much longer than the moves before and after it. */
static bool leaps(double before, double move, double after, double side)
{
    return fabs(move) > side / 2 && fabs(move) > 3 * fmin(fabs(before), fabs(after));
}

curve curve_broken(scope *s, curve line, bool x_wraps, bool y_wraps)
{
    if (line.count < 3 || (!x_wraps && !y_wraps))
        return line;
    const point *first = line.points, *last = first + line.count - 1;
    point low = *first, high = low, *broken = NEW(s, point, 2 * line.count);
    for (const point *p = first; p <= last; p++)
        widen_box(&low, &high, *p);
    size_t count = 0;
    broken[count++] = *first;
    for (const point *p = first + 1; p <= last; p++) {
        const point *before = p - 1 > first ? p - 1 : p + 1, *after = p < last ? p + 1 : before;
        if ((x_wraps && leaps(before->x - before[-1].x, p->x - p[-1].x, after->x - after[-1].x,
                              high.x - low.x)) ||
            (y_wraps && leaps(before->y - before[-1].y, p->y - p[-1].y, after->y - after[-1].y,
                              high.y - low.y)))
            broken[count++] = (point){NAN, NAN, NAN};
        broken[count++] = *p;
    }
    line.points = broken;
    line.count = count;
    return line;
}
