/* The indicators of chaos that a run is asked for. An orbit has them as numbers in this order. */
#ifndef GLINT_RUN_CHAOS_H
#define GLINT_RUN_CHAOS_H

#include "base/text.h"

typedef struct chaos_plan {
    bool lyapunov;    /* the largest exponent */
    size_t exponents; /* in the spectrum, or 0 for none */
    bool megno, sali;
} chaos_plan;

/* At the time t since the transient. See megno_observer.c. */
typedef struct megno_sums {
    double t, growth, growth_integral, y, y_integral;
} megno_sums;

/* Over a sample of uneven steps. See shear_observer.c. */
typedef struct shear_sums {
    double time, angle, path, error, top_speed;
    double peak; /* of the first vector's logarithmic growth */
} shear_sums;

static inline size_t chaos_vectors(const chaos_plan *c)
{
    const size_t others = c->sali ? 2 : c->lyapunov || c->megno;
    return MAXIMUM(c->exponents, others);
}

static inline size_t megno_place(const chaos_plan *c)
{
    return c->lyapunov + c->exponents;
}

static inline size_t sali_place(const chaos_plan *c)
{
    return megno_place(c) + c->megno;
}

static inline size_t chaos_width(const chaos_plan *c)
{
    return sali_place(c) + c->sali;
}

void chaos_add_names(scope *s, const chaos_plan *c, strings *names);

/* Whether some plan has an indicator of this name. */
bool is_chaos_name(const char *name);

#endif
