/* One orbit, as those that watch it see it. It may be a lane of a bundle, or the leading part of a
 * variational problem. */
#ifndef GLINT_WATCH_SUBJECT_H
#define GLINT_WATCH_SUBJECT_H

#include "step/stepper.h"

/* As a share of a component's size. */
#define LEAST_MOTION 1e-6

typedef struct subject {
    scope *scope; /* gets the orbit's warnings */
    const instance *instance;
    const stepper *stepper;
    size_t dim, lane;
    const double *initial; /* laid out as the stepper's rows are */
    double *amplitudes;    /* of each component, the largest yet from amplitude_between */
    uint64_t told;         /* a bit for each kind of warning that has been given */
    size_t elapsed_at;     /* under a change of clock, the component that counts time; else 0 */
} subject;

/* Where a component stands in the stepper's rows. */
static inline size_t subject_index(const subject *o, size_t component)
{
    return component * o->stepper->instance->lanes + o->lane;
}

/* The first value, which is the solution or very near it, now or one or two steps ago. */
static inline double subject_value(const subject *o, size_t component, int age)
{
    const stepper *st = o->stepper;
    const size_t k = subject_index(o, component);
    return stepper_value(st, 0)[k] - (age > 0 ? st->taken[k] : 0) - (age > 1 ? st->next[k] : 0);
}

static inline double subject_initial(const subject *o, size_t component)
{
    return o->initial[subject_index(o, component)];
}

/* About the largest size that a component has had. */
static inline double subject_size(const subject *o, size_t component)
{
    return MAXIMUM(o->amplitudes[component], fabs(subject_initial(o, component)));
}

/* The scale of a component that has gone from one value to another. That is its size, unless most
 * of the size is an offset, which must not hide the motion. */
static inline double amplitude_between(double first, double last)
{
    const double size = MAXIMUM(fabs(first), fabs(last)),
                 motion = MAXIMUM(2 * fabs(last - first), LEAST_MOTION * size);
    return MINIMUM(size, motion);
}

static inline void subject_state(const subject *o, int age, double *y)
{
    for (size_t k = 0; k < o->dim; k++)
        y[k] = subject_value(o, k, age);
}

static inline double subject_time(const subject *o, int age)
{
    const stepper *st = o->stepper;
    return st->from + (o->elapsed_at && age < st->count ? subject_value(o, o->elapsed_at, age)
                                                        : (double)(st->count - age) * st->step);
}

/* How much errors in the last few digits of the state would change that component of f. */
double slope_rounding(scope *s, const instance *in, double t, const double *y, size_t component);

/* The same, at the present point. */
double subject_rounding(const subject *o, size_t component);

static inline bool subject_was_told(const subject *o, warning_kind kind)
{
    return o->told >> kind & 1;
}

/* Gives a warning, unless one of its kind has been given. */
#define subject_warn(o, kind, ...)                                                                 \
    (subject_was_told(o, kind) ? (void)0                                                           \
                               : ((o)->told |= 1U << (kind), warn((o)->scope, kind, __VA_ARGS__)))

#endif
