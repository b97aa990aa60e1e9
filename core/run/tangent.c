#include "run/tangent.h"

#include "base/norm.h"

enum { USUAL_EXPONENT = -16, LEEWAY = 16 };

static void scale(double *values, size_t count, int exponent)
{
    for (size_t i = 0; i < count; i++)
        values[i] = ldexp(values[i], exponent);
}

int64_t tangent_prepare(double *state, size_t dim)
{
    scale(state + dim, dim, USUAL_EXPONENT);
    return -USUAL_EXPONENT;
}

int64_t tangent_rescale(stepper *st)
{
    const size_t dim = st->dim / 2;
    const double largest = largest_size(stepper_value(st, 0) + dim, dim);
    const int halvings = largest > 0 ? ilogb(largest) - USUAL_EXPONENT : 0;
    if (halvings > -LEEWAY && halvings < LEEWAY)
        return 0;
    for (size_t row = 0; row <= st->scheme->inputs; row++)
        scale(st->rows + row * st->dim + dim, dim, -halvings);
    if (st->predictor)
        predictor_forget(st->predictor);
    return halvings;
}

double tangent_growth(const double *state, size_t dim, int64_t halvings)
{
    double length = 0;
    for (size_t i = dim; i < 2 * dim; i++)
        length = hypot(length, state[i]);
    return log(length) + (double)halvings * M_LN2;
}
