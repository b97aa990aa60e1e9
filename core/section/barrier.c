#include "section/barrier.h"

#include <float.h>
#include <string.h>

/* The first of the marks outside brackets, or NULL. */
static const char *find_outer(const char *c, const char *marks)
{
    for (int depth = 0; *c; c++) {
        depth += (*c == '(') - (*c == ')');
        if (depth <= 0 && strchr(marks, *c))
            return c;
    }
    return NULL;
}

/* Without brackets round the whole. */
static const char *unwrapped(scope *s, const char *source)
{
    const char *whole = text_trim(s, source);
    const size_t length = strlen(whole);
    return *whole == '(' && find_outer(whole, ")") == whole + length - 1
               ? text_slice(s, whole + 1, length - 2)
               : whole;
}

static const char *only_relation(scope *s, const char *source)
{
    const char *relation = find_outer(source, "<>");
    if (!relation || find_outer(source, "=<>") != relation ||
        find_outer(relation + 1 + (relation[1] == '='), "=<>"))
        refuse(s, "give one comparison, or join inequalities by & or |, as in '0<x & x<1'");
    return relation;
}

/* A function that is positive in the region, and continuous at its edge, so that a brief visit
 * shows as two crossings. Clears `closed` unless the whole edge belongs to the region. */
static const char *margin_of(scope *s, const char *source, int depth, bool *closed)
{
    enum { DEEPEST = 64 };
    if (depth > DEEPEST)
        refuse(s, "the condition has more than %d levels", DEEPEST);
    const char *inner = unwrapped(s, source), *either = find_outer(source, "|"),
               *joint = either ? either : find_outer(source, "&");
    if (strlen(inner) < strlen(source))
        return margin_of(s, inner, depth + 1, closed);
    if (joint)
        return text_of(
            s, "%s(%s, %s)", either ? "max" : "min",
            margin_of(s, text_slice(s, source, (size_t)(joint - source)), depth + 1, closed),
            margin_of(s, joint + 1 + (joint[1] == *joint), depth + 1, closed));
    const char *relation = only_relation(s, source);
    *closed &= relation[1] == '=';
    return text_of(s, "%s((%.*s) - (%s))", *relation == '<' ? "-" : "", (int)(relation - source),
                   source, relation + 1 + (relation[1] == '='));
}

barrier barrier_parse(scope *s, const char *source, const instance *in, strings added)
{
    const char *bare = unwrapped(s, source);
    if (find_outer(bare, "&|")) {
        observable_parse(s, source, in, added); /* so that a fault is placed in the user's text */
        bool closed = true;
        const char *margin = margin_of(s, bare, 0, &closed);
        return (barrier){source, section_parse(s, margin, in, added), 1, closed};
    }
    if (!find_outer(bare, "<>"))
        return (barrier){source, section_parse(s, source, in, added)};
    const char *relation = only_relation(s, bare);
    char *equation = text_of(s, "%s", bare);
    equation[relation - bare] = '=';
    const barrier b = {source, section_parse(s, equation, in, added), *relation == '>' ? 1 : -1,
                       relation[1] == '='};
    if (b.surface.period)
        refuse(s, "'mod' goes with '=', not with '%c'", *relation);
    return b;
}

barrier_watch barrier_watch_new(scope *s, const barrier *b, const instance *in, double from,
                                bool long_steps)
{
    const size_t dim = in->self.dim;
    return (barrier_watch){b,
                           section_watch_new(s, &b->surface, in, from, long_steps),
                           meter_new(s, &b->surface.g, in),
                           dim,
                           .y = NEW(s, double, dim),
                           .trial = NEW(s, double, dim),
                           .inside = NEW(s, double, dim)};
}

static bool holds(const barrier *b, double g)
{
    return b->side * g > 0 || (b->closed && g == 0);
}

static void move_to(barrier_watch *w, double t, const double *y)
{
    w->t = t;
    memcpy(w->y, y, w->dim * sizeof *y);
}

void barrier_watch_set(barrier_watch *w, double t, const double *y)
{
    section_watch_set(w->watch, t, y);
    move_to(w, t, y);
    w->met = holds(w->barrier, section_watch_value(w->watch));
}

/* The first crossing of a step. */
typedef struct meeting {
    barrier_watch *watch;
    double t;
} meeting;

static void keep_first(void *context, double t, const double *y)
{
    meeting *first = context;
    if (first->watch->met)
        return;
    first->watch->met = true;
    first->t = t;
    memcpy(first->watch->inside, y, first->watch->dim * sizeof *y);
}

/* An orbit can enter a region with no crossing: by a jump of g, or from a start on its edge. It is
 * in the region at `*t`, with the state `inside`; bisection moves both back to the entry. */
static const char *find_entry(barrier_watch *w, integrator *side, double *t)
{
    const double length = *t - w->t;
    double out = 0, in = 1;
    while (in - out > DBL_EPSILON) {
        const double middle = (out + in) / 2, time = w->t + middle * length;
        const char *fault = integrator_jump(side, w->t, w->y, middle * length, w->trial);
        if (fault)
            return fault;
        const bool entered = holds(w->barrier, meter_read(&w->meter, time, w->trial));
        *(entered ? &in : &out) = middle;
        if (entered) {
            *t = time;
            memcpy(w->inside, w->trial, w->dim * sizeof *w->trial);
        }
    }
    return NULL;
}

/* Whether the orbit was in the region half way to a crossing, which is then its way out. */
static bool entered_unseen(barrier_watch *w, integrator *side, double *t)
{
    const double length = (*t - w->t) / 2;
    if (integrator_jump(side, w->t, w->y, length, w->trial) ||
        !holds(w->barrier, meter_read(&w->meter, w->t + length, w->trial)))
        return false;
    *t = w->t + length;
    memcpy(w->inside, w->trial, w->dim * sizeof *w->trial);
    return true;
}

watch_report barrier_watch_step(barrier_watch *w, integrator *side, double length, double t,
                                const double *y)
{
    meeting first = {w, t};
    watch_report report =
        section_watch_step(w->watch, side, length, t, y, (crossing_sink){keep_first, &first});
    if (report.fault)
        return report;
    if (w->met ? w->barrier->side && entered_unseen(w, side, &first.t)
               : holds(w->barrier, section_watch_value(w->watch))) {
        keep_first(&first, t, y);
        report = (watch_report){find_entry(w, side, &first.t)};
    }
    move_to(w, first.t, w->met ? w->inside : y);
    return report;
}
