#include "problem/products.h"

#include <string.h>

/* Fewer vectors would leave most of a group's lanes idle. */
enum { GROUP = GLINT_LANE_GROUP, FEWEST_IN_LANES = 4 };

static int by_matrix(const products *p, double t, const double *state, double *rates)
{
    const glint_instance *self = &p->instance->self;
    const size_t dim = self->dim;
    if (!instance_slope(p->instance, t, state, rates) || !jacobian_update(p->jacobian, t, state))
        return 1;
    for (size_t i = 0; i < dim; i++) {
        const pattern_row row = pattern_row_of(&self->structure, dim, i);
        for (size_t first = dim; first <= p->vectors * dim; first += dim) {
            double sum = 0;
            for (size_t k = row.first; k < row.end; k++)
                sum += p->jacobian->values[k] * state[first + pattern_column(&row, k)];
            rates[first + i] = sum;
        }
    }
    return 0;
}

/* The first vector already follows y. */
static int in_turn(const products *p, double t, const double *state, double *rates)
{
    const glint_instance *self = &p->instance->self;
    const size_t dim = self->dim, size = dim * sizeof *state;
    int failed = p->one(self, t, state, rates);
    for (size_t first = 2 * dim; first <= p->vectors * dim && !failed; first += dim) {
        memcpy(p->given, state, size);
        memcpy(p->given + dim, state + first, size);
        failed = p->one(self, t, p->given, p->found);
        memcpy(rates + first, p->found + dim, size);
    }
    return failed;
}

static int in_lanes(const products *p, double t, const double *state, double *rates)
{
    const instance *in = p->instance;
    const size_t dim = in->self.dim;
    double times[GROUP];
    for (size_t lane = 0; lane < GROUP; lane++)
        times[lane] = t;
    for (size_t i = 0; i < dim; i++)
        for (size_t lane = 0; lane < GROUP; lane++)
            p->given[i * GROUP + lane] = state[i];
    for (size_t done = 0; done < p->vectors; done += GROUP) {
        const size_t count = MINIMUM(GROUP, p->vectors - done), first = (1 + done) * dim;
        for (size_t lane = 0; lane < count; lane++)
            for (size_t i = 0; i < dim; i++)
                p->given[(dim + i) * GROUP + lane] = state[first + lane * dim + i];
        in->problem->variational.rhs_lanes(&in->self, &(glint_lanes){GROUP, times, p->parameters},
                                           p->given, p->found);
        for (size_t lane = 0; lane < count; lane++)
            for (size_t i = 0; i < dim; i++)
                rates[first + lane * dim + i] = p->found[(dim + i) * GROUP + lane];
    }
    for (size_t i = 0; i < dim; i++)
        rates[i] = p->found[i * GROUP];
    return 0;
}

products products_new(scope *s, const instance *in, size_t vectors)
{
    const problem *owner = in->problem;
    const glint_kernel kernel = owner->variational;
    const size_t lanes = kernel.rhs_lanes && vectors >= FEWEST_IN_LANES ? GROUP : 1,
                 width = 2 * in->self.dim * lanes, parameters = owner->parameter_names.count;
    const products p = {!kernel.rhs  ? by_matrix
                        : lanes == 1 ? in_turn
                                     : in_lanes,
                        in,
                        vectors,
                        in->lanes == 1 ? jacobian_new(s, &owner->table, &in->self) : NULL,
                        kernel.rhs,
                        NEW(s, double, width),
                        NEW(s, double, width),
                        NEW(s, double, parameters *lanes)};
    for (size_t k = 0; k < parameters * lanes; k++)
        p.parameters[k] = in->self.parameters[k / lanes];
    return p;
}
