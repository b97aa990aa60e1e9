#include "base/random.h"
#include "problem/jacobian.h"
#include "problem/verify.h"

#include <float.h>
#include <string.h>

/* Of a large problem, the columns at both ends and a random sample are tested. */
enum { MOST_COLUMNS = 400, END_COLUMNS = 8, MOST_WORK = 4000000 };

typedef struct comparison {
    scope *scope;
    const probes *at;
    size_t point, dim;
    const double *values;
    double *moved, *slopes[2], *estimate, *doubt, *row_size;
} comparison;

/* NULL outside the structure. */
static const double *entry_at(const comparison *c, size_t i, size_t j)
{
    const pattern_row row = pattern_row_of(&c->at->instance->self.structure, c->dim, i);
    size_t k = row.columns ? row.first : row.first + (j - row.first_column);
    while (row.columns && k < row.end && row.columns[k] < j)
        k++;
    return k >= row.first && k < row.end && pattern_column(&row, k) == j ? c->values + k : NULL;
}

static bool central_difference(comparison *c, size_t j, double distance, double *quotients)
{
    const double *y = c->at->y[c->point], ends[] = {y[j] + distance, y[j] - distance};
    bool defined = true;
    for (int side = 0; side < 2; side++) {
        c->moved[j] = ends[side];
        defined &= instance_slope(c->at->instance, c->at->t[c->point], c->moved, c->slopes[side]);
    }
    c->moved[j] = y[j];
    for (size_t i = 0; defined && i < c->dim; i++)
        quotients[i] = (c->slopes[0][i] - c->slopes[1][i]) / (ends[0] - ends[1]);
    return defined;
}

/* Two step sizes give an estimate of order 4, and a bound on its error. */
static bool estimate_column(comparison *c, size_t j)
{
    const double distance = 1e-5 * c->at->scale[j];
    if (!central_difference(c, j, distance, c->estimate) ||
        !central_difference(c, j, 2 * distance, c->doubt))
        return false;
    for (size_t i = 0; i < c->dim; i++) {
        const double gap = c->estimate[i] - c->doubt[i];
        c->estimate[i] += gap / 3;
        c->doubt[i] = 4 * fabs(gap) + 1e-6 * fabs(c->estimate[i]) +
                      64 * DBL_EPSILON * c->row_size[i] / distance;
    }
    return true;
}

static bool differs(const comparison *c, size_t row, const double *entry)
{
    const double claimed = entry ? *entry : 0;
    return isfinite(c->doubt[row]) && !(fabs(claimed - c->estimate[row]) <= c->doubt[row]);
}

static bool fits_transposed(comparison *c)
{
    for (size_t j = 0; j < MINIMUM(c->dim, MOST_COLUMNS); j++)
        for (size_t i = estimate_column(c, j) ? 0 : c->dim; i < c->dim; i++)
            if (differs(c, i, entry_at(c, j, i)))
                return false;
    return true;
}

static const char *column_fault(comparison *c, size_t j)
{
    const instance *in = c->at->instance;
    const bool given = in->problem->table.jacobian;
    for (size_t i = estimate_column(c, j) ? 0 : c->dim; i < c->dim; i++) {
        const double *entry = entry_at(c, i, j), estimate = c->estimate[i];
        if ((entry && !given) || !differs(c, i, entry))
            continue;
        return text_of(
            c->scope,
            "entry [%zu][%zu], the derivative of %s' by %s, is %s, but differences give %.8g%s", i,
            j, state_name(c->scope, in, i), state_name(c->scope, in, j),
            entry ? text_of(c->scope, "%.8g", *entry) : "outside the structure", estimate,
            given && fits_transposed(c) ? "; the transpose fits, so exchange rows and columns"
                                        : "");
    }
    return NULL;
}

/* The size of the terms that make up each component of f, which sets its rounding error. */
static void measure_rows(comparison *c)
{
    for (size_t i = 0; i < c->dim; i++) {
        const pattern_row row = pattern_row_of(&c->at->instance->self.structure, c->dim, i);
        c->row_size[i] = fabs(c->at->slope[c->point][i]);
        for (size_t k = row.first; k < row.end; k++)
            if (isfinite(c->values[k]))
                c->row_size[i] += fabs(c->values[k]) * c->at->scale[pattern_column(&row, k)];
    }
}

static size_t tested_columns(size_t dim)
{
    const size_t affordable = MAXIMUM(3 * (size_t)END_COLUMNS, MOST_WORK / dim);
    return MINIMUM(dim, MINIMUM(MOST_COLUMNS, affordable));
}

static const char *point_fault(comparison *c, uint64_t *seed)
{
    const size_t columns = tested_columns(c->dim);
    memcpy(c->moved, c->at->y[c->point], c->dim * sizeof *c->moved);
    measure_rows(c);
    for (size_t n = 0; n < columns; n++) {
        const size_t j = columns == c->dim || n < END_COLUMNS ? n
                         : n < 2 * (size_t)END_COLUMNS        ? c->dim - 1 - (n - END_COLUMNS)
                                                              : random_bits(seed) % c->dim;
        const char *fault = column_fault(c, j);
        if (fault)
            return fault;
    }
    return NULL;
}

check verify_jacobian(scope *s, const probes *at)
{
    const instance *in = at->instance;
    const size_t dim = in->self.dim;
    const bool given = in->problem->table.jacobian;
    if (!given && in->self.structure.layout == GLINT_DENSE)
        return (check){"Jacobian", CHECK_SKIPPED, "none given; Newton will use differences"};
    jacobian *J = jacobian_new(s, &in->problem->table, &in->self);
    comparison c = {.scope = s,
                    .at = at,
                    .dim = dim,
                    .values = J->values,
                    .moved = NEW(s, double, dim),
                    .slopes = {NEW(s, double, dim), NEW(s, double, dim)},
                    .estimate = NEW(s, double, dim),
                    .doubt = NEW(s, double, dim),
                    .row_size = NEW(s, double, dim)};
    uint64_t seed = 3;
    /* The initial state is left out if it can be: it often sits on a kink. */
    for (c.point = at->count > 1; c.point < at->count; c.point++) {
        if (!jacobian_update(J, at->t[c.point], at->y[c.point]) && given)
            return (check){"Jacobian", CHECK_FAILED, "the callback fails where f does not"};
        const char *fault = point_fault(&c, &seed);
        if (fault)
            return (check){"Jacobian", CHECK_FAILED, fault};
    }
    const char *finding = given ? "agrees with differences" : "the structure covers f";
    return (check){"Jacobian", CHECK_PASSED,
                   tested_columns(dim) == dim
                       ? finding
                       : text_of(s, "%s, in %zu of the %zu columns at each state", finding,
                                 tested_columns(dim), dim)};
}
