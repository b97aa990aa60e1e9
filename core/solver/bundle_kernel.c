/* The iteration for a bundle of orbits. A lane that has converged exactly is left as it is by
 * further sweeps, and one that has stalled is held still, so no lane's result depends on how many
 * sweeps the others need. */
#include "solver/change.h"
#include "solver/fixed_point.h"
#include "solver/sweep.h"

enum { VECTORS = ORBIT_LANES / VECTOR_WIDTH };

typedef struct bundle_state {
    solver_state head;
    double *values, *moved;
} bundle_state;

static void prepare(void *state)
{
    bundle_state *b = state;
    b->values = NEW(b->head.scope, double, b->head.most_stages * b->head.dim);
    b->moved = NEW(b->head.scope, double, b->head.most_stages * b->head.dim);
}

/* Forms the values of the lanes that are not held, and sums each lane's moves. */
SPECIALISED void form(const glint_block *block, size_t dim, size_t stages, double *restrict values,
                      const mask held[VECTORS], vector moves[VECTORS])
{
    UNROLL
    for (size_t v = 0; v < VECTORS; v++)
        moves[v] = (vector){0};
    for (size_t i = 0; i < stages; i++)
        for (size_t first = 0; first < dim; first += ORBIT_LANES) {
            UNROLL
            for (size_t v = 0; v < VECTORS; v++) {
                const size_t k = first + v * VECTOR_WIDTH;
                const vector before = VECTOR_AT(values + i * dim + k);
                const vector after = stage_vector(block, dim, stages, i, k);
                moves[v] += vector_abs(after - before);
                VECTOR_AT(values + i * dim + k) = vector_select(held[v], before, after);
            }
        }
}

/* Forms the next values in `moved`, and measures each lane's change. */
static void form_moved(const bundle_state *b, const glint_block *block,
                       vector_change changes[VECTORS])
{
    const size_t dim = b->head.dim;
    for (size_t i = 0; i < block->stages; i++)
        for (size_t k = 0; k < dim; k += VECTOR_WIDTH) {
            const vector after = stage_vector(block, dim, block->stages, i, k);
            VECTOR_AT(b->moved + i * dim + k) = after;
            vector_change_add(&changes[k / VECTOR_WIDTH % VECTORS], VECTOR_AT(block->base + k),
                              VECTOR_AT(block->offsets + i * dim + k),
                              VECTOR_AT(b->values + i * dim + k), after);
        }
}

typedef struct lane_progress {
    stall record;
    finding found;
} lane_progress;

static glint_verdict judge_lane(const bundle_state *b, const glint_block *block, size_t lane,
                                lane_progress *progress, double change)
{
    if (progress->found == STILL_FALLING) {
        progress->found = examine_stall(&progress->record, change);
        if (progress->found != FOR_THE_JUDGE)
            return progress->found == ONLY_ROUNDING ? GLINT_CONVERGED
                   : progress->found == NOT_FINITE  ? GLINT_DIVERGED
                                                    : GLINT_GO_ON;
        judge_begin(b->head.system, lane, HAS_STALLED);
    }
    return judge_sweep(b->head.system,
                       &(sweep_record){block, b->values, block->slopes, b->moved, lane});
}

/* Judges one lane's sweep, and moves that lane on. Returns whether it needs another. */
static bool advance_lane(const bundle_state *b, const glint_block *block, size_t lane,
                         lane_progress *progress, const vector_change changes[VECTORS])
{
    const size_t size = block->stages * b->head.dim;
    const double change = change_in_lane(&changes[lane / VECTOR_WIDTH], lane % VECTOR_WIDTH);
    const glint_verdict verdict = judge_lane(b, block, lane, progress, change);
    for (size_t k = lane; verdict != GLINT_CONVERGED && k < size; k += ORBIT_LANES)
        b->values[k] = verdict == GLINT_GO_ON ? b->moved[k] : NAN;
    for (size_t k = lane; verdict == GLINT_DIVERGED && k < size; k += ORBIT_LANES)
        block->slopes[k] = NAN;
    return verdict == GLINT_GO_ON;
}

static void settle(const bundle_state *b, const glint_block *block, const mask stalled[VECTORS])
{
    const size_t dim = b->head.dim;
    lane_progress progress[ORBIT_LANES];
    bool going[ORBIT_LANES], any = true;
    for (size_t lane = 0; lane < ORBIT_LANES; lane++) {
        going[lane] = stalled[lane / VECTOR_WIDTH][lane % VECTOR_WIDTH];
        progress[lane] = (lane_progress){.found = STILL_FALLING};
    }
    for (bool first = true; any; first = false) {
        if (!first)
            glint_stage_slopes(b->head.system, block, b->values, block->slopes);
        vector_change changes[VECTORS] = {0};
        form_moved(b, block, changes);
        any = false;
        for (size_t lane = 0; lane < ORBIT_LANES; lane++)
            if (going[lane])
                any |= going[lane] = advance_lane(b, block, lane, &progress[lane], changes);
    }
    /* A lane that failed stays failed, even where f gives a number for NaN. */
    for (size_t k = 0; k < block->stages * dim; k++)
        block->slopes[k] = isnan(b->values[k]) ? NAN : block->slopes[k];
}

SPECIALISED void iterate(const bundle_state *b, const glint_block *shared, size_t stages)
{
    const glint_block block = *shared;
    const size_t dim = b->head.dim;
    mask stalled[VECTORS] = {0}, any_stalled = {0};
    vector moves[VECTORS], last[VECTORS], before_last[VECTORS];
    UNROLL
    for (size_t v = 0; v < VECTORS; v++)
        last[v] = before_last[v] = (vector){0} + (double)INFINITY;
    form(&block, dim, stages, b->values, stalled, moves);
    for (bool moving = true; moving;) {
        glint_stage_slopes(b->head.system, &block, b->values, block.slopes);
        form(&block, dim, stages, b->values, stalled, moves);
        mask any_moved = {0};
        UNROLL
        for (size_t v = 0; v < VECTORS; v++) {
            const mask moved = ~stalled[v] & (moves[v] != 0);
            stalled[v] |= moved & ~(moves[v] < before_last[v]);
            before_last[v] = last[v];
            last[v] = moves[v] / 2;
            any_moved |= moved;
            any_stalled |= stalled[v];
        }
        moving = mask_any(any_moved);
    }
    if (mask_any(any_stalled))
        settle(b, shared, stalled);
}

static glint_outcome solve(void *state, const glint_block *block)
{
    if (block->stages == 1)
        iterate(state, block, 1);
    else
        iterate(state, block, block->stages);
    return GLINT_SOLVED;
}

static void *create(const glint_system *system, char *message, size_t size)
{
    return solver_state_new(system, sizeof(bundle_state), prepare, message, size);
}

const glint_solver KERNEL(bundle_solver) = {GLINT_SOLVER_HEADER, .name = "fixed-point",
                                            .create = create, .solve = solve,
                                            .destroy = solver_state_free};
