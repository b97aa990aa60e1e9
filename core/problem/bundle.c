#include "problem/bundle.h"

typedef struct bundle {
    double times[ORBIT_LANES];
    glint_lanes lanes;
    glint_rhs_lanes *rhs_lanes, *variational_lanes;
    double *parameters; /* those of `lanes` */
    size_t parameter_count;
    const glint_instance *first;
    const partition *halves; /* of the first member */
} bundle;

static const bundle *bundle_at(const glint_instance *self, double t)
{
    bundle *b = self->data;
    /* The same for each sweep of a stage. */
    if (b->times[0] != t) {
#pragma GCC unroll ORBIT_LANES
        for (size_t lane = 0; lane < ORBIT_LANES; lane++)
            b->times[lane] = t;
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

static const partition *halves_of(scope *s, const instance *const *members, size_t count)
{
    const partition *first = members[0]->halves;
    if (!partition_is_batched(first))
        return NULL;
    const size_t pairs = first->count * ORBIT_LANES;
    partition *all = NEW(s, partition, 1);
    *all = (partition){pairs,
                       NEW(s, uint32_t, pairs),
                       NEW(s, uint32_t, pairs),
                       first->inverse_masses ? NEW(s, double, pairs) : NULL,
                       {force},
                       {first->velocity.one ? velocity : NULL},
                       first->notes * ORBIT_LANES,
                       first->coupled};
    for (uint32_t k = 0; k < pairs; k++) {
        const uint32_t i = k / ORBIT_LANES, lane = k % ORBIT_LANES;
        all->momenta[k] = first->momenta[i] * ORBIT_LANES + lane;
        all->positions[k] = first->positions[i] * ORBIT_LANES + lane;
        if (all->inverse_masses)
            all->inverse_masses[k] = members[MINIMUM(lane, count - 1)]->halves->inverse_masses[i];
    }
    return all;
}

const instance *bundle_new(scope *s, const instance *const *members, size_t count)
{
    const problem *p = members[0]->problem;
    double *parameters = NEW(s, double, p->parameter_names.count *ORBIT_LANES);
    for (size_t k = 0; k < p->parameter_names.count; k++)
        for (size_t lane = 0; lane < ORBIT_LANES; lane++)
            parameters[k * ORBIT_LANES + lane] =
                members[MINIMUM(lane, count - 1)]->self.parameters[k];
    bundle *b = NEW(s, bundle, 1);
    b->lanes = (glint_lanes){ORBIT_LANES, b->times, parameters};
    b->parameters = parameters;
    b->parameter_count = p->parameter_names.count * ORBIT_LANES;
    b->rhs_lanes = p->table.rhs_lanes;
    b->variational_lanes = p->variational.rhs_lanes;
    b->halves = members[0]->halves;
    b->first = &members[0]->self;

    static const glint_kernel variationals[] = {{variational}, {0}};
    const glint_problem table = {GLINT_PROBLEM_HEADER, .dim = b->first->dim * ORBIT_LANES,
                                 .rhs = rhs,
                                 .variational = b->variational_lanes ? variationals : NULL};
    instance *whole = NEW(s, instance, 1);
    *whole = *instance_new(s, problem_from_table(s, &table, p->name, b), NULL);
    whole->lanes = ORBIT_LANES;
    whole->members = scope_copy(s, members, count, sizeof(const instance *));
    whole->member_count = count;
    whole->halves = halves_of(s, members, count);
    return whole;
}

void bundle_copy_lane(const instance *to, const instance *from, lane_move move)
{
    const bundle *target = to->self.data, *source = from->self.data;
    copy_lane(move, target->parameters, source->parameters, source->parameter_count);
    if (to->halves && to->halves->inverse_masses)
        copy_lane(move, to->halves->inverse_masses, from->halves->inverse_masses,
                  to->halves->count);
}
