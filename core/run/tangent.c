#include "run/tangent.h"

#include "base/norm.h"
#include "step/parasites.h"

#include <string.h>

enum { USUAL_EXPONENT = -16, LEEWAY = 16, MOST_SHRINKING = 3 };

static void scale(double *values, size_t count, int exponent)
{
    for (size_t i = 0; i < count; i++)
        values[i] = ldexp(values[i], exponent);
}

tangent tangent_new(scope *s, const scheme *step, double *state, size_t dim)
{
    scale(state + dim, dim, USUAL_EXPONENT);
    return (tangent){-USUAL_EXPONENT, USUAL_EXPONENT, find_parasites(s, step).degree > 0, dim};
}

static void halve(tangent *d, stepper *st, int times)
{
    const size_t dim = st->dim / 2;
    for (size_t row = 0; row <= st->scheme->inputs; row++)
        scale(st->rows + row * st->dim + dim, dim, -times);
    if (st->predictor)
        predictor_forget(st->predictor);
    d->halvings += times;
    d->peak -= times;
}

/* A parasitic component does not shrink with the vector, and would soon be all that is left of it.
 * A finish and a new start remove it. The orbit's own values stay. */
static const char *start_afresh(integrator *it, size_t dim, double *work)
{
    const char *fault = integrator_solution(it, work);
    fault = fault ? fault : integrator_apply_start(it, work);
    for (size_t row = 0; !fault && row <= it->main->scheme->inputs; row++)
        memcpy(it->main->rows + row * it->dim + dim, it->start->rows + row * it->dim + dim,
               dim * sizeof *work);
    return fault;
}

const char *tangent_tend(tangent *d, integrator *it, bool *changed)
{
    const size_t dim = it->dim / 2;
    const double largest = largest_size(stepper_value(it->main, 0) + dim, dim);
    const int exponent = largest > 0 ? ilogb(largest) : USUAL_EXPONENT;
    const bool shrunk = d->has_parasites && exponent + MOST_SHRINKING <= d->peak;
    d->peak = shrunk ? exponent : MAXIMUM(d->peak, exponent);
    const bool strayed = exponent <= USUAL_EXPONENT - LEEWAY || exponent >= USUAL_EXPONENT + LEEWAY;
    if (strayed)
        halve(d, it->main, exponent - USUAL_EXPONENT);
    *changed = strayed || shrunk;
    if (shrunk && !d->work)
        d->work = NEW(it->main->scope, double, it->dim);
    return shrunk ? start_afresh(it, dim, d->work) : NULL;
}

double tangent_growth(const tangent *d, const double *state)
{
    double length = 0;
    for (size_t i = d->dim; i < 2 * d->dim; i++)
        length = hypot(length, state[i]);
    return log(length) + (double)d->halvings * M_LN2;
}
