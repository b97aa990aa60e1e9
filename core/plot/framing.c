#include "plot/framing.h"

#include <string.h>

static const char VIRIDIS[] = "(0 '#440154', 1 '#3B528B', 2 '#21908C', 3 '#5DC863', 4 '#FDE725')";

typedef struct extent {
    double low, high;
} extent;

static bool has_place(const scale *axis, double value)
{
    return isfinite(value) && (!axis->log || value > 0);
}

static bool is_within(const scale *axis, double value)
{
    return !(axis->fixed[0] && value < axis->ends[0]) && !(axis->fixed[1] && value > axis->ends[1]);
}

bool is_drawable(const panel *p, const curve *c, point at)
{
    return has_place(&p->x, at.x) && has_place(&p->y, at.y) &&
           (!c->shaded || has_place(&p->z, at.z));
}

static bool is_shown(const panel *p, const curve *c, point at)
{
    return is_drawable(p, c, at) && is_within(&p->x, at.x) && is_within(&p->y, at.y);
}

bool is_visible(const panel *p, const curve *c)
{
    for (size_t i = 0; i < c->count; i++)
        if (is_shown(p, c, c->points[i]) &&
            (c->mark != MARK_HEAT || has_place(&p->z, c->points[i].z)))
            return true;
    return false;
}

static double along(const panel *p, const scale *axis, point at)
{
    return axis == &p->x ? at.x : axis == &p->y ? at.y : at.z;
}

static extent with_fixed_ends(const scale *axis, extent e)
{
    return (extent){axis->fixed[0] ? axis->ends[0] : e.low,
                    axis->fixed[1] ? axis->ends[1] : e.high};
}

static extent extent_of(const panel *p, const scale *axis)
{
    extent e = {INFINITY, -INFINITY};
    for (const curve *c = p->curves; c < p->curves + p->count; c++)
        for (const point *at = c->points; at < c->points + c->count; at++) {
            const double value = along(p, axis, *at);
            if (is_shown(p, c, *at) && has_place(axis, value))
                e = (extent){fmin(e.low, value), fmax(e.high, value)};
        }
    return with_fixed_ends(axis, e);
}

static double length(extent e)
{
    return e.high - e.low;
}

static bool is_at_equal_scale(const panel *p, extent x, extent y)
{
    const double most_uneven = 100, ratio = length(x) / length(y);
    return p->aspect == ASPECT_EQUAL || (p->aspect == ASPECT_NATURAL && !p->x.log && !p->y.log &&
                                         ratio < most_uneven && ratio > 1 / most_uneven);
}

/* With a margin, and no less than a third of the longer side. */
static extent roomy(const scale *axis, extent e, double longer)
{
    const double room = fmax(0.04 * longer, (longer / 3 - length(e)) / 2);
    return with_fixed_ends(axis, (extent){e.low - room, e.high + room});
}

/* The outer half of a grid's first cell may have no logarithm. */
static extent plain_range(const scale *axis, extent e, bool grid)
{
    return grid && axis->log && length(e) > 0 ? e : with_fixed_ends(axis, (extent){NAN, NAN});
}

/* An end that is not a number is left to gnuplot. */
static void add_range(text *script, const char *axis, extent e)
{
    text_add(script, "set %srange [%s:%s]\n", axis,
             isfinite(e.low) ? format_double(e.low).text : "*",
             isfinite(e.high) ? format_double(e.high).text : "*");
}

/* The least of 2, 5, 10, 20 and so on that is no less. */
static double round_spacing(double least)
{
    const double unit = pow(10, floor(log10(least)));
    return unit * (least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
}

/* gnuplot's own choice of up to eleven labels makes long ones run into each other. 0 leaves it to
 * gnuplot all the same. */
static double tic_spacing(const scale *axis, extent e, double side)
{
    const double least = side / 7;
    return axis->log || !isnormal(least / 10) || least < 1e-12 * fabs(e.high)
               ? 0
               : round_spacing(least);
}

/* Enough to tell neighbours apart, on an axis that lies far from zero. */
static int tic_digits(extent e, double spacing)
{
    const double largest = fmax(fabs(e.low), fabs(e.high)) + spacing;
    return spacing == 0 ? 6 : (int)fmax(6, floor(log10(largest)) - floor(log10(spacing)) + 1);
}

static void add_tics(text *script, const char *name, const scale *axis, extent e, double spacing)
{
    text_add(script, "set format %s '%%.%dg'\n", name, tic_digits(e, spacing));
    if (axis->log)
        text_add(script, "set logscale %s\n", name);
    if (spacing == 0)
        text_add(script, "set %stics autofreq\n", name);
    else
        text_add(script, "set %stics %g\n", name, spacing);
}

/* In characters. */
static size_t widest_tic(scope *s, extent e, double spacing)
{
    size_t widest = spacing == 0 ? strlen("-1.5e-10") : 1;
    for (int k = 0; spacing > 0 && k <= length(e) / spacing; k++)
        widest = MAXIMUM(widest, strlen(text_of(s, "%.*g", tic_digits(e, spacing),
                                                (ceil(e.low / spacing) + k) * spacing)));
    return widest;
}

/* Labels that stand side by side may need more room. At least two remain. */
static double row_spacing(scope *s, const scale *axis, extent e, double side)
{
    const double characters = 46, spacing = tic_spacing(axis, e, side);
    if (spacing == 0)
        return 0;
    const double wider = round_spacing(1.5 * spacing),
                 width = (double)widest_tic(s, e, spacing) + 1;
    return width * side / spacing > characters && side > 1.99 * wider ? wider : spacing;
}

static bool has_colours(const panel *p)
{
    return p->count && (p->curves->shaded || p->curves->mark == MARK_HEAT);
}

static bool has_whole_colours(const panel *p)
{
    for (const curve *c = p->curves; c < p->curves + p->count; c++)
        for (const point *at = c->points; at < c->points + c->count; at++)
            if (floor(at->z) < at->z)
                return false;
    return true;
}

/* gnuplot needs a range of colours that is not empty. Returns the width of their numbers. */
static size_t add_colours(text *script, const panel *p)
{
    const bool region = p->count && p->curves->mark == MARK_REGION;
    extent e = region ? (extent){0, 1} : extent_of(p, &p->z);
    if (!(length(e) > 0)) {
        const double end = p->z.fixed[1]     ? e.high
                           : isfinite(e.low) ? e.low
                                             : 1,
                     room = end == 0 ? 1 : fabs(end) / 2;
        e = with_fixed_ends(&p->z, (extent){end - room, end + room});
    }
    add_range(script, "cb", e);
    double spacing = tic_spacing(&p->z, e, length(e));
    if (spacing > 0 && spacing < 1 && length(e) >= 1 && has_whole_colours(p))
        spacing = 1;
    add_tics(script, "cb", &p->z, e, spacing);
    text_add(script, "%sset colorbox\nset palette defined %s\n", region ? "un" : "",
             region ? "(0 'white', 1 '#56B4E9')" : VIRIDIS);
    return widest_tic(script->owner, e, spacing);
}

void add_scales(text *script, const panel *p, bool square_pixels)
{
    const extent x = extent_of(p, &p->x), y = extent_of(p, &p->y);
    const bool grid = p->count && is_grid(p->curves),
               equal = square_pixels && is_at_equal_scale(p, x, y);
    const double longer = fmax(length(x), length(y));
    const bool framed = equal && !grid && longer > 1e-9 * fmax(fabs(x.high), fabs(y.high));
    text_add(script, "unset logscale\nset size %s\n", equal ? "ratio -1" : "noratio");
    add_range(script, "x", framed ? roomy(&p->x, x, longer) : plain_range(&p->x, x, grid));
    add_range(script, "y", framed ? roomy(&p->y, y, longer) : plain_range(&p->y, y, grid));
    if (grid)
        text_add(script, "set autoscale xfix\nset autoscale yfix\n");
    const double across = row_spacing(script->owner, &p->x, x, framed ? longer : length(x));
    add_tics(script, "x", &p->x, x, across);
    add_tics(script, "y", &p->y, y, tic_spacing(&p->y, y, framed ? longer : length(y)));
    const size_t widest = add_colours(script, p);
    if (square_pixels) /* room for the colours' numbers and label, or for the last number of x */
        text_add(script, "set rmargin %zu\n",
                 has_colours(p) ? widest + 3
                                : MAXIMUM(4, widest_tic(script->owner, x, across) / 2));
}
