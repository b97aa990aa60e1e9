/* The iteration for one orbit, in three layouts: a single stage of a small problem, in scalars;
 * coupled stages of a modest one, with a stage in each lane; and anything else, row by row. */
#include "solver/change.h"
#include "solver/fixed_point.h"
#include "solver/shortcut.h"
#include "solver/stage_lanes.h"
#include "solver/sweep.h"

/* The fewest stages that are worth a whole group of lanes, and the largest problem that is. */
enum {
    FEWEST_IN_LANES = VECTOR_WIDTH == 8   ? 2
                      : VECTOR_WIDTH == 4 ? 3
                                          : 5,
    LARGEST_IN_LANES = 256
};

typedef struct fixed_point {
    solver_state head;
    glint_rhs *rhs;
    const glint_instance *instance;
    bool shortcuts;
    double *values, *moved;
    stage_lanes *in_lanes; /* for each block; unused where lanes.count is 0 */
} fixed_point;

static void prepare(void *state)
{
    fixed_point *fp = state;
    const glint_system *system = fp->head.system;
    fp->rhs = system->problem->rhs;
    fp->instance = system->instance;
    fp->values = NEW(fp->head.scope, double, fp->head.most_stages * fp->head.dim);
    fp->moved = NEW(fp->head.scope, double, fp->head.most_stages * fp->head.dim);
    fp->in_lanes = NEW(fp->head.scope, stage_lanes, system->block_count);
    if (system->problem->rhs_lanes && fp->head.dim <= LARGEST_IN_LANES)
        for (size_t b = 0; b < system->block_count; b++)
            if (system->blocks[b]->stages >= FEWEST_IN_LANES)
                fp->in_lanes[b] = stage_lanes_new(&fp->head, system->blocks[b]);
}

/* Each `form` writes the stage values that the slopes imply, and returns the sum of their moves. */

SPECIALISED double form_scalars(const fixed_point *fp, const glint_block *block, size_t dim,
                                size_t stages)
{
    (void)stages;
    const double diagonal = block->matrix[0] * block->weights[0];
    const double *base = block->base, *offsets = block->offsets, *slopes = block->slopes;
    double *values = fp->values, moves[2] = {0, 0};
    UNROLL
    for (size_t k = 0; k < dim; k++) {
        const double value = base[k] + (offsets[k] + diagonal * slopes[k]),
                     move = fabs(value - values[k]);
        moves[k % 2] = k < 2 ? move : moves[k % 2] + move;
        values[k] = value;
    }
    return moves[0] + moves[1];
}

SPECIALISED double form_rows_of(const glint_block *shared, size_t dim, size_t stages,
                                double *restrict values)
{
    const glint_block block = *shared;
    vector moves = {0};
    double last_moves = 0;
    for (size_t i = 0; i < stages; i++, values += dim) {
        size_t k = 0;
        for (; k + VECTOR_WIDTH <= dim; k += VECTOR_WIDTH) {
            const vector value = stage_vector(&block, dim, stages, i, k);
            moves += vector_abs(value - VECTOR_AT(values + k));
            VECTOR_AT(values + k) = value;
        }
        for (; k < dim; k++) {
            double sum = block.offsets[i * dim + k];
            for (size_t j = 0; j < stages; j++)
                sum +=
                    block.matrix[i * stages + j] * (block.weights[j] * block.slopes[j * dim + k]);
            last_moves += fabs(block.base[k] + sum - values[k]);
            values[k] = block.base[k] + sum;
        }
    }
    return vector_sum(moves) + last_moves;
}

static double form_rows_in(const glint_block *block, size_t dim, double *values)
{
    return block->stages == 1 ? form_rows_of(block, dim, 1, values)
                              : form_rows_of(block, dim, block->stages, values);
}

SPECIALISED double form_rows(const fixed_point *fp, const glint_block *block, size_t dim,
                             size_t stages)
{
    (void)stages;
    return form_rows_in(block, dim, fp->values);
}

SPECIALISED double form_lanes(const fixed_point *fp, const glint_block *block, size_t dim,
                              size_t stages)
{
    return form_in_lanes(&fp->in_lanes[block->index], block->base, dim, stages, lanes_for(stages));
}

/* Each `evaluate` writes f at the stage values, and returns nonzero if it fails. */

SPECIALISED int evaluate_one(const fixed_point *fp, const glint_block *block)
{
    ++*fp->head.system->evaluations;
    return fp->rhs(fp->instance, block->times[0], fp->values, block->slopes);
}

SPECIALISED int evaluate_rows(const fixed_point *fp, const glint_block *block)
{
    return glint_stage_slopes(fp->head.system, block, fp->values, block->slopes);
}

SPECIALISED int evaluate_lanes(const fixed_point *fp, const glint_block *block)
{
    const stage_lanes *l = &fp->in_lanes[block->index];
    *fp->head.system->evaluations += (int64_t)block->stages;
    fp->head.system->problem->rhs_lanes(fp->instance, &l->lanes, l->values, l->slopes);
    return 0;
}

typedef enum ending { EXACT, STALLED, F_FAILED } ending;

typedef double former(const fixed_point *fp, const glint_block *block, size_t dim, size_t stages);
typedef int evaluator(const fixed_point *fp, const glint_block *block);

/* From values that are formed. In Hamiltonian problems the move often falls only every second
 * sweep. */
SPECIALISED ending iterate(const fixed_point *fp, const glint_block *block, size_t dim,
                           size_t stages, former *form, evaluator *evaluate)
{
    for (double last = INFINITY, before_last = INFINITY;;) {
        if (evaluate(fp, block))
            return F_FAILED;
        const double move = form(fp, block, dim, stages);
        if (move == 0)
            return EXACT;
        if (!(move < before_last))
            return STALLED;
        before_last = last;
        last = move / 2;
    }
}

/* Each `measured` sweep keeps the values that it started from, and returns its relative change. */

SPECIALISED double measured_in_rows(fixed_point *fp, const glint_block *block, size_t stages)
{
    (void)stages;
    if (evaluate_rows(fp, block))
        return INFINITY;
    double *before = fp->values;
    fp->values = fp->moved;
    fp->moved = before;
    form_rows_in(block, fp->head.dim, fp->values);
    return measure_change(block, fp->head.dim, before, fp->values);
}

SPECIALISED double measured_in_lanes(fixed_point *fp, const glint_block *block, size_t stages)
{
    evaluate_lanes(fp, block);
    stage_lanes *l = &fp->in_lanes[block->index];
    double *before = l->values;
    l->values = l->moved;
    l->moved = before;
    form_lanes(fp, block, fp->head.dim, stages);
    return measure_change_in_lanes(l, block->base, fp->head.dim, lanes_for(stages));
}

typedef double measured_sweep(fixed_point *fp, const glint_block *block, size_t stages);

SPECIALISED finding settle(fixed_point *fp, const glint_block *block, size_t stages,
                           measured_sweep *sweep)
{
    stall record = {0};
    finding found = STILL_FALLING;
    while (found == STILL_FALLING)
        found = examine_stall(&record, sweep(fp, block, stages));
    return found;
}

/* Goes on in rows, from the slopes of the sweep that took `moved` to `values`. */
static glint_outcome ask_judge(fixed_point *fp, const glint_block *block)
{
    judge_begin(fp->head.system, 0, HAS_STALLED);
    for (;;) {
        const glint_verdict verdict = judge_sweep(
            fp->head.system, &(sweep_record){block, fp->moved, block->slopes, fp->values, 0});
        if (verdict != GLINT_GO_ON)
            return verdict == GLINT_CONVERGED ? GLINT_SOLVED : GLINT_UNSOLVED;
        if (measured_in_rows(fp, block, block->stages) > DBL_MAX)
            return GLINT_UNSOLVED;
    }
}

SPECIALISED glint_outcome act_on(fixed_point *fp, const glint_block *block, finding found)
{
    return found == ONLY_ROUNDING ? GLINT_SOLVED
           : found == NOT_FINITE  ? GLINT_UNSOLVED
                                  : ask_judge(fp, block);
}

static glint_outcome settle_in_rows(fixed_point *fp, const glint_block *block)
{
    form_rows_in(block, fp->head.dim, fp->values);
    return act_on(fp, block, settle(fp, block, block->stages, measured_in_rows));
}

SPECIALISED glint_outcome conclude(fixed_point *fp, const glint_block *block, ending end)
{
    return end == EXACT     ? GLINT_SOLVED
           : end == STALLED ? settle_in_rows(fp, block)
                            : GLINT_UNSOLVED;
}

SPECIALISED glint_outcome solve_in_lanes(fixed_point *fp, const glint_block *block, size_t stages)
{
    const stage_lanes *l = &fp->in_lanes[block->index];
    const size_t dim = fp->head.dim, count = lanes_for(stages);
    spread_over_lanes(block->times, 1, stages, count, l->times);
    spread_over_lanes(block->weights, 1, stages, count, l->weights);
    spread_over_lanes(block->offsets, dim, stages, count, l->offsets);
    spread_over_lanes(block->slopes, dim, stages, count, l->slopes);
    form_lanes(fp, block, dim, stages);
    const finding found = iterate(fp, block, dim, stages, form_lanes, evaluate_lanes) == EXACT
                              ? ONLY_ROUNDING
                              : settle(fp, block, stages, measured_in_lanes);
    gather_from_lanes(l->slopes, dim, stages, count, block->slopes);
    if (found == FOR_THE_JUDGE) {
        gather_from_lanes(l->moved, dim, block->stages, count, fp->moved);
        gather_from_lanes(l->values, dim, block->stages, count, fp->values);
    }
    return act_on(fp, block, found);
}

#define EACH_USUAL_STAGE_COUNT(apply) apply(2) apply(3) apply(4) apply(6) apply(8)

__attribute__((noinline)) static glint_outcome solve_many(fixed_point *fp, const glint_block *block)
{
    if (!fp->in_lanes[block->index].lanes.count) {
        form_rows(fp, block, fp->head.dim, block->stages);
        return conclude(fp, block,
                        iterate(fp, block, fp->head.dim, block->stages, form_rows, evaluate_rows));
    }
    switch (block->stages) {
#define WITH_STAGES(stages)                                                                        \
    case stages: return solve_in_lanes(fp, block, stages);
        EACH_USUAL_STAGE_COUNT(WITH_STAGES)
    default: return solve_in_lanes(fp, block, block->stages);
    }
}

/* A sweep that keeps the values that it started from. Returns NaN if f fails. */
SPECIALISED double sweep_from(const fixed_point *fp, const glint_block *block, size_t dim,
                              double *before)
{
    UNROLL
    for (size_t k = 0; k < dim; k++)
        before[k] = fp->values[k];
    return evaluate_one(fp, block) ? (double)NAN : form_scalars(fp, block, dim, 1);
}

/* The first move tells how many sweeps are to come, and so whether a Jacobian will pay. The moves
 * are then stretched until only the last digits are left. Returns the last move. */
SPECIALISED double take_shortcut(const fixed_point *fp, const glint_block *block, size_t dim)
{
    double before[LARGEST_SHORTCUT], size = 0, move = sweep_from(fp, block, dim, before);
    UNROLL
    for (size_t k = 0; k < dim; k++)
        size += fabs(block->base[k]);
    small_matrix stretch;
    if (!(move > 0x1p-26 * size) || !find_stretch(fp->head.system, block, before, dim, &stretch))
        return move;
    for (double last = INFINITY; move < last / 4;) {
        stretch_move(&stretch, before, fp->values, dim);
        if (move <= 0x1p-36 * size)
            break;
        last = move;
        move = sweep_from(fp, block, dim, before);
    }
    return move;
}

SPECIALISED ending iterate_on_scalars(const fixed_point *fp, const glint_block *block, size_t dim)
{
    form_scalars(fp, block, dim, 1);
    if (dim <= LARGEST_SHORTCUT && fp->shortcuts && take_shortcut(fp, block, dim) == 0)
        return EXACT;
    return iterate(fp, block, dim, 1, form_scalars, evaluate_one);
}

static glint_outcome solve(void *state, const glint_block *block)
{
    fixed_point *fp = state;
    switch (block->stages == 1 ? fp->head.dim : 0) {
#define WITH_DIMENSION(dim)                                                                        \
    case dim: return conclude(fp, block, iterate_on_scalars(fp, block, dim));
        EACH_SMALL_DIMENSION(WITH_DIMENSION)
    default: return solve_many(fp, block);
    }
}

static void *create(const glint_system *system, char *message, size_t size)
{
    return solver_state_new(system, sizeof(fixed_point), prepare, message, size);
}

static void *create_with_shortcuts(const glint_system *system, char *message, size_t size)
{
    fixed_point *fp = create(system, message, size);
    if (fp)
        fp->shortcuts =
            system->problem->jacobian && system->instance->structure.layout == GLINT_DENSE;
    return fp;
}

const glint_solver KERNEL(shortcut_solver) = {GLINT_SOLVER_HEADER, .name = "fixed-point",
                                              .create = create_with_shortcuts, .solve = solve,
                                              .destroy = solver_state_free};

const glint_solver KERNEL(fixed_point_solver) = {
    GLINT_SOLVER_HEADER,
    .name = "fixed-point",
    .description = "Fixed-point iteration; the fastest where the problem is not stiff",
    .create = create,
    .solve = solve,
    .destroy = solver_state_free};
