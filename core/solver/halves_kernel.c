/* Fixed-point iteration for a state of momenta and positions. A sweep finds the force, then the
 * momenta, the velocities and the positions, each from the last, and so gains as much as two plain
 * ones. For one stage in second-order form, all but the force and the positions drop out. */
#include "solver/fixed_point.h"
#include "solver/halves_form.h"

#include <string.h>

/* From these on, one orbit's coupled stages are better off in the plain solver's lanes. */
enum { FEWEST_IN_LANES = VECTOR_WIDTH > 2 ? 3 : 5, MOST_PAIRS_IN_LANES = 128 };

static half half_new(scope *s, size_t stages, size_t width)
{
    return (half){NEW(s, double, width), NEW(s, double, stages *width),
                  NEW(s, double, stages *width), NEW(s, double, stages *width)};
}

static void prepare(void *state)
{
    halves *h = state;
    scope *s = h->head.scope;
    const glint_system *system = h->head.system;
    const instance *in = (const instance *)system->instance;
    const size_t stages = h->head.most_stages;
    h->instance = system->instance;
    h->pairs = *in->halves;
    h->width = (h->pairs.count + ORBIT_LANES - 1) / ORBIT_LANES * ORBIT_LANES;
    if (is_second_order(&h->pairs)) {
        h->reduced = half_new(s, 1, h->width);
        h->reduced.gains = NEW(s, double, h->width);
    }
    if (stages > 1 || !is_second_order(&h->pairs)) {
        h->p = half_new(s, stages, h->width);
        h->q = half_new(s, stages, h->width);
    }
    h->notes = NEW(s, double, stages * h->pairs.notes);
    h->kept_slopes = in->lanes > 1 ? NEW(s, double, stages * h->head.dim) : NULL;
    h->plain = in->lanes > 1 ? &KERNEL(bundle_solver) : &KERNEL(fixed_point_solver);
    char message[256];
    h->plain_state = h->plain->create(system, message, sizeof message);
    if (!h->plain_state)
        fail_out_of_memory(s);
    scope_defer(s, h->plain->destroy, h->plain_state);
}

/* These return nonzero if the problem fails. */

SPECIALISED int find_forces(const halves *h, const glint_block *block, shape of)
{
    *h->head.system->evaluations += (int64_t)of.stages;
    if (of.reduced)
        return h->pairs.force.one(h->instance, block->times[0], h->reduced.base, h->reduced.values,
                                  NULL, h->reduced.slopes);
    int failed = 0;
    for (size_t i = 0, row = 0; i < of.stages; i++, row += h->width)
        failed |=
            h->pairs.force.one(h->instance, block->times[i], h->p.values + row, h->q.values + row,
                               h->notes + i * h->pairs.notes, h->p.slopes + row);
    return failed;
}

SPECIALISED int find_velocities(const halves *h, const glint_block *block, shape of)
{
    const double *inverse_masses = h->pairs.inverse_masses;
    const size_t count = of.pairs ? of.pairs : h->pairs.count;
    int failed = 0;
    for (size_t i = 0, row = 0; i < of.stages; i++, row += h->width) {
        const double *restrict p = h->p.values + row;
        double *restrict rate = h->q.slopes + row;
        if (!inverse_masses)
            failed |= h->pairs.velocity.one(h->instance, block->times[i], p, h->q.values + row,
                                            h->notes + i * h->pairs.notes, rate);
        for (size_t k = 0; inverse_masses && k < count; k++)
            rate[k] = inverse_masses[k] * p[k];
    }
    return failed;
}

/* Unless the problem is coupled, the momenta follow from the positions, and their moves do not
 * count. */
SPECIALISED int sweep(const halves *h, const glint_block *block, shape of, motion *m)
{
    motion_clear(m);
    if (find_forces(h, block, of))
        return 1;
    if (!of.reduced) {
        form(h, h->p, block, of, MOVE, m);
        if (!h->pairs.coupled)
            motion_clear(m);
        if (find_velocities(h, block, of))
            return 1;
    }
    form(h, of.reduced ? h->reduced : h->q, block, of, MOVE, m);
    return 0;
}

SPECIALISED void form_all(const halves *h, const glint_block *block, shape of, purpose why,
                          motion *m)
{
    motion_clear(m);
    if (!of.reduced)
        form(h, h->p, block, of, why, m);
    /* Such velocities are better known from the guessed forces than from their own guess. */
    if (!of.reduced && why == MOVE && h->pairs.inverse_masses)
        find_velocities(h, block, of);
    form(h, of.reduced ? h->reduced : h->q, block, of, why, m);
}

/* Returns whether the values have come to rest, or only go round among neighbouring doubles. */
SPECIALISED bool iterate_alone(const halves *h, const glint_block *block, shape of)
{
    motion m;
    form_all(h, block, of, MOVE, &m);
    for (double last = INFINITY, before_last = INFINITY;;) {
        if (sweep(h, block, of, &m))
            return false;
        const double move = motion_total(&m, of);
        if (move == 0)
            return true;
        if (!(move < before_last))
            break;
        before_last = last;
        last = move / 2;
    }
    if (find_forces(h, block, of) || (!of.reduced && find_velocities(h, block, of)))
        return false;
    form_all(h, block, of, BEYOND_ROUNDING, &m);
    return motion_total(&m, of) == 0;
}

/* A lane that has come to rest stays so, and one that stalls is held still, so none depends on how
 * many sweeps the others need. Marks the lanes that are unfinished, and returns whether any is. */
SPECIALISED bool iterate_in_lanes(const halves *h, const glint_block *block, shape of,
                                  mask unfinished[VECTORS])
{
    motion m = {0};
    vector last[VECTORS], before_last[VECTORS];
    mask any_held = {0}, any_unfinished = {0};
    UNROLL
    for (size_t v = 0; v < VECTORS; v++)
        last[v] = before_last[v] = (vector){0} + (double)INFINITY;
    form_all(h, block, of, MOVE, &m);
    for (bool moving = true; moving;) {
        sweep(h, block, of, &m);
        mask any_moved = {0};
        UNROLL
        for (size_t v = 0; v < VECTORS; v++) {
            const mask moved = ~m.held[v] & (m.moves[v] != 0);
            m.held[v] |= moved & ~(m.moves[v] < before_last[v]);
            before_last[v] = last[v];
            last[v] = m.moves[v] / 2;
            any_moved |= moved;
            any_held |= m.held[v];
        }
        moving = mask_any(any_moved);
    }
    if (!mask_any(any_held))
        return false;
    form_all(h, block, of, BEYOND_ROUNDING, &m);
    UNROLL
    for (size_t v = 0; v < VECTORS; v++)
        any_unfinished |= unfinished[v] = m.held[v] & (m.moves[v] != 0);
    return mask_any(any_unfinished);
}

__attribute__((cold)) static void finish_lanes(const halves *h, const glint_block *block,
                                               const mask unfinished[VECTORS])
{
    const size_t size = block->stages * h->head.dim;
    memcpy(h->kept_slopes, block->slopes, size * sizeof *block->slopes);
    h->plain->solve(h->plain_state, block);
    for (size_t k = 0; k < size; k += VECTOR_WIDTH)
        VECTOR_AT(block->slopes + k) =
            vector_select(unfinished[k / VECTOR_WIDTH % VECTORS], VECTOR_AT(block->slopes + k),
                          VECTOR_AT(h->kept_slopes + k));
}

SPECIALISED glint_outcome solve_as(const halves *h, const glint_block *block, shape of)
{
    const size_t count = of.pairs ? of.pairs : h->pairs.count, run = of.bundle ? ORBIT_LANES : 1;
    mask unfinished[VECTORS];
    if (of.reduced)
        gather_reduced(h, block, count, run);
    else
        gather_both(h, block, of.stages, count, run);
    const bool solved =
        of.bundle ? !iterate_in_lanes(h, block, of, unfinished) : iterate_alone(h, block, of);
    if (of.reduced)
        scatter_reduced(h, block, count, run);
    else
        scatter_both(h, block, of.stages, count, run);
    if (solved)
        return GLINT_SOLVED;
    if (!of.bundle)
        return h->plain->solve(h->plain_state, block);
    finish_lanes(h, block, unfinished);
    return GLINT_SOLVED;
}

SPECIALISED glint_outcome solve_for(const halves *h, const glint_block *block, size_t pairs,
                                    bool bundle)
{
    if (pairs && block->stages == 2)
        return solve_as(h, block, (shape){pairs, 2, false, bundle});
    if (block->stages > 1)
        return solve_as(h, block, (shape){0, block->stages, false, bundle});
    return h->reduced.gains ? solve_as(h, block, (shape){pairs, 1, true, bundle})
                            : solve_as(h, block, (shape){0, 1, false, bundle});
}

/* A function for each size, so that none pays for the registers of another. */
#define SOLVER_FOR(pairs)                                                                          \
    __attribute__((noinline)) static glint_outcome solve_##pairs(const halves *h,                  \
                                                                 const glint_block *block)         \
    {                                                                                              \
        return solve_for(h, block, pairs, false);                                                  \
    }
#define EACH_SMALL_COUNT(apply) apply(1) apply(2) apply(3) apply(4)
EACH_SMALL_COUNT(SOLVER_FOR)
SOLVER_FOR(0)

static glint_outcome solve_alone(void *state, const glint_block *block)
{
    const halves *h = state;
    if (block->stages >= FEWEST_IN_LANES && h->pairs.count <= MOST_PAIRS_IN_LANES &&
        h->head.system->problem->rhs_lanes)
        return h->plain->solve(h->plain_state, block);
    switch (h->pairs.count) {
#define WITH_PAIRS(pairs)                                                                          \
    case pairs: return solve_##pairs(h, block);
        EACH_SMALL_COUNT(WITH_PAIRS)
    default: return solve_0(h, block);
    }
}

static glint_outcome solve_bundle(void *state, const glint_block *block)
{
    return solve_for(state, block, 0, true);
}

static void *create(const glint_system *system, char *message, size_t size)
{
    return solver_state_new(system, sizeof(halves), prepare, message, size);
}

const glint_solver KERNEL(halves_solver) = {GLINT_SOLVER_HEADER, .name = "fixed-point",
                                            .create = create, .solve = solve_alone,
                                            .destroy = solver_state_free};

const glint_solver KERNEL(bundle_halves_solver) = {GLINT_SOLVER_HEADER, .name = "fixed-point",
                                                   .create = create, .solve = solve_bundle,
                                                   .destroy = solver_state_free};
