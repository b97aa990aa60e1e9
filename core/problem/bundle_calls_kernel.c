#include "problem/bundle_calls.h"

#include "base/kernel.h"

/* The times are stored as wide as the plugin will load them, or it would have to wait. */
static const bundle *bundle_at(const glint_instance *self, double t)
{
    bundle *b = self->data;
    const size_t count = b->times[0] == t ? 0 : b->lanes.count;
    for (double *group = b->times; group < b->times + count; group += ORBIT_LANES) {
        UNROLL
        for (size_t lane = 0; lane < ORBIT_LANES; lane += VECTOR_WIDTH)
            VECTOR_AT(group + lane) = t - (vector){0};
    }
    return b;
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    const bundle *b = bundle_at(self, t);
    b->rhs_lanes(b->first, &b->lanes, y, dydt);
    return 0;
}

static int variational(const glint_instance *self, double t, const double *y, double *dydt)
{
    const bundle *b = bundle_at(self, t);
    b->variational_lanes(b->first, &b->lanes, y, dydt);
    return 0;
}

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    const bundle *b = bundle_at(self, t);
    b->halves->force.lanes(b->first, &b->lanes, p, q, notes, rate);
    return 0;
}

static int velocity(const glint_instance *self, double t, const double *p, const double *q,
                    double *notes, double *rate)
{
    const bundle *b = bundle_at(self, t);
    b->halves->velocity.lanes(b->first, &b->lanes, p, q, notes, rate);
    return 0;
}

const bundle_calls *KERNEL(calls_in_lanes)(void)
{
    static const bundle_calls calls = {rhs, force, velocity, {{variational}}};
    return &calls;
}
