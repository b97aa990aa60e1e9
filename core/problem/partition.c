#include "problem/partition.h"

static glint_half_kernel best_of(const glint_half_kernel *kernels, glint_simd allowed)
{
    glint_half_kernel best = {0};
    for (const glint_half_kernel *each = kernels; each && each->one; each++)
        if (each->simd <= allowed && each->simd >= best.simd)
            best = *each;
    return best;
}

static void find_pairs(scope *s, partition *halves, const problem *p, const glint_instance *self)
{
    scope *work = scope_child(s);
    bool *taken = NEW(work, bool, self->dim);
    for (size_t i = 0; i < halves->count; i++) {
        glint_pair pair = {i, halves->count + i, 1};
        if (p->table.pair)
            p->table.pair(self, i, &pair);
        if (pair.momentum >= self->dim || pair.position >= self->dim ||
            pair.momentum == pair.position || taken[pair.momentum] || taken[pair.position])
            refuse(s, "`pair` %zu names a component twice, or one that is not in the state", i);
        taken[pair.momentum] = taken[pair.position] = true;
        halves->momenta[i] = (uint32_t)pair.momentum;
        halves->positions[i] = (uint32_t)pair.position;
        if (halves->inverse_masses)
            halves->inverse_masses[i] = pair.inverse_mass;
    }
    scope_close(work);
}

const partition *partition_new(scope *s, const problem *p, const glint_instance *self)
{
    if (!p->table.force)
        return NULL;
    const size_t count = self->dim / 2;
    partition *halves = NEW(s, partition, 1);
    *halves = (partition){count,
                          NEW(s, uint32_t, count),
                          NEW(s, uint32_t, count),
                          p->table.velocity ? NULL : NEW(s, double, count),
                          best_of(p->table.force, p->simd),
                          best_of(p->table.velocity, p->simd),
                          p->table.notes,
                          p->table.coupled};
    if (self->dim % 2)
        refuse(s, "a problem with a `force` has momenta and positions in pairs, not %zu components",
               self->dim);
    if (!halves->force.one || (p->table.velocity && !halves->velocity.one))
        refuse(s, "`force` and `velocity` each need a kernel for GLINT_BASELINE");
    if (halves->notes && !(halves->coupled && p->table.velocity))
        refuse(s, "`notes` need `coupled` and a `velocity`");
    find_pairs(s, halves, p, self);
    return halves;
}
