#include "problem/bundle.h"

#include "problem/bundle_calls.h"

static const partition *halves_of(scope *s, const instance *const *members, size_t count,
                                  size_t lanes, const bundle_calls *calls)
{
    const partition *first = members[0]->halves;
    if (!partition_is_batched(first))
        return NULL;
    const size_t pairs = first->count * lanes;
    partition *all = NEW(s, partition, 1);
    *all = (partition){pairs,
                       NEW(s, uint32_t, pairs),
                       NEW(s, uint32_t, pairs),
                       first->inverse_masses ? NEW(s, double, pairs) : NULL,
                       {calls->force},
                       {first->velocity.one ? calls->velocity : NULL},
                       first->notes * lanes,
                       first->coupled};
    for (size_t k = 0; k < pairs; k++) {
        const size_t i = k / lanes, lane = k % lanes;
        all->momenta[k] = (uint32_t)(first->momenta[i] * lanes + lane);
        all->positions[k] = (uint32_t)(first->positions[i] * lanes + lane);
        if (all->inverse_masses)
            all->inverse_masses[k] = members[MINIMUM(lane, count - 1)]->halves->inverse_masses[i];
    }
    return all;
}

const instance *bundle_new(scope *s, const instance *const *members, size_t count, size_t lanes)
{
    const problem *p = members[0]->problem;
    double *parameters = NEW(s, double, p->parameter_names.count *lanes);
    for (size_t k = 0; k < p->parameter_names.count; k++)
        for (size_t lane = 0; lane < lanes; lane++)
            parameters[k * lanes + lane] = members[MINIMUM(lane, count - 1)]->self.parameters[k];
    bundle *b = NEW(s, bundle, 1);
    b->lanes = (glint_lanes){lanes, b->times, parameters};
    b->parameters = parameters;
    b->parameter_count = p->parameter_names.count * lanes;
    b->rhs_lanes = p->table.rhs_lanes;
    b->variational_lanes = p->variational.rhs_lanes;
    b->halves = members[0]->halves;
    b->first = &members[0]->self;

    const bundle_calls *calls = KERNEL_FOR(p->simd, calls_in_lanes)();
    const glint_problem table = {GLINT_PROBLEM_HEADER, .dim = b->first->dim * lanes,
                                 .rhs = calls->rhs,
                                 .variational = b->variational_lanes ? calls->variationals : NULL};
    instance *whole = NEW(s, instance, 1);
    *whole = *instance_new(s, problem_from_table(s, &table, p->name, b), NULL);
    whole->lanes = lanes;
    whole->members = scope_copy(s, members, count, sizeof(const instance *));
    whole->member_count = count;
    whole->halves = halves_of(s, members, count, lanes, calls);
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
