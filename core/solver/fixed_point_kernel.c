/* The iteration for one orbit, in three layouts: a single stage of a small problem, in scalars;
 * coupled stages of a modest one, with a stage in each lane; and anything else, row by row. */
#include "solver/change.h"
#include "solver/fixed_point.h"
#include "solver/sweep.h"

/* The fewest stages that are worth a whole group of lanes, and the largest problem that is. */
enum {
    FEWEST_IN_LANES = VECTOR_WIDTH == 8   ? 2
                      : VECTOR_WIDTH == 4 ? 3
                                          : 5,
    LARGEST_IN_LANES = 256
};

/* A block with its stages in lanes. Spare lanes repeat the last stage. */
typedef struct stage_lanes {
    glint_lanes lanes;
    double *columns; /* of the block's matrix, each across the lanes */
    double *times, *weights, *offsets, *values, *slopes, *weighted;
} stage_lanes;

typedef struct fixed_point {
    solver_state head;
    glint_rhs *rhs;
    const glint_instance *instance;
    double *values, *moved;
    stage_lanes *in_lanes; /* for each block; unused where lanes.count is 0 */
} fixed_point;

static stage_lanes lanes_for(const fixed_point *fp, const glint_block *block)
{
    scope *s = fp->head.scope;
    const size_t m = block->stages, dim = fp->head.dim;
    const size_t count = (m + GLINT_LANE_GROUP - 1) / GLINT_LANE_GROUP * GLINT_LANE_GROUP;
    const glint_parameter *list = fp->head.system->problem->parameters;
    size_t parameter_count = 0;
    while (list && list[parameter_count].name)
        parameter_count++;
    double *parameters = NEW(s, double, parameter_count *count);
    for (size_t k = 0; k < parameter_count * count; k++)
        parameters[k] = fp->instance->parameters[k / count];

    stage_lanes l = {.columns = NEW(s, double, m *count),
                     .times = NEW(s, double, count),
                     .weights = NEW(s, double, count),
                     .offsets = NEW(s, double, dim *count),
                     .values = NEW(s, double, dim *count),
                     .slopes = NEW(s, double, dim *count),
                     .weighted = NEW(s, double, dim *count)};
    l.lanes = (glint_lanes){count, l.times, parameters};
    for (size_t j = 0; j < m; j++)
        for (size_t lane = 0; lane < count; lane++)
            l.columns[j * count + lane] = block->matrix[MINIMUM(lane, m - 1) * m + j];
    return l;
}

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
                fp->in_lanes[b] = lanes_for(fp, system->blocks[b]);
}

/* Each `form` writes the stage values that the slopes imply, and returns the sum of their moves. */

SPECIALISED double form_scalars(const fixed_point *fp, const glint_block *block, size_t dim)
{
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

SPECIALISED double form_rows(const fixed_point *fp, const glint_block *block, size_t dim)
{
    return form_rows_in(block, dim, fp->values);
}

SPECIALISED double form_lanes_of(const stage_lanes *shared, const double *base, size_t dim,
                                 size_t stages, size_t count)
{
    const stage_lanes l = *shared;
    vector moves = {0};
    for (size_t k = 0; k < dim; k++) {
        double *weighted = l.weighted + k * count;
        for (size_t lane = 0; lane < count; lane += VECTOR_WIDTH)
            VECTOR_AT(weighted + lane) =
                VECTOR_AT(l.weights + lane) * VECTOR_AT(l.slopes + k * count + lane);
        for (size_t lane = 0; lane < count; lane += VECTOR_WIDTH) {
            /* Two sums halve the chain of dependent additions. */
            vector sums[2] = {VECTOR_AT(l.offsets + k * count + lane)};
            UNROLL
            for (size_t j = 0; j < stages; j++)
                sums[j % 2] += VECTOR_AT(l.columns + j * count + lane) * weighted[j];
            const vector value = base[k] + (sums[0] + sums[1]);
            moves += vector_abs(value - VECTOR_AT(l.values + k * count + lane));
            VECTOR_AT(l.values + k * count + lane) = value;
        }
    }
    return vector_sum(moves);
}

SPECIALISED double form_lanes(const fixed_point *fp, const glint_block *block, size_t dim)
{
    const stage_lanes *l = &fp->in_lanes[block->index];
    switch (block->stages) {
#define WITH_STAGES(stages)                                                                        \
    case stages: return form_lanes_of(l, block->base, dim, stages, GLINT_LANE_GROUP);
        WITH_STAGES(2)
        WITH_STAGES(3) WITH_STAGES(4) WITH_STAGES(6) WITH_STAGES(8) default
            : return form_lanes_of(l, block->base, dim, block->stages, l->lanes.count);
    }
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

/* In Hamiltonian problems the move often falls only every second sweep. */
SPECIALISED ending iterate(const fixed_point *fp, const glint_block *block, size_t dim,
                           double (*form)(const fixed_point *, const glint_block *, size_t),
                           int (*evaluate)(const fixed_point *, const glint_block *))
{
    form(fp, block, dim);
    for (double last = INFINITY, before_last = INFINITY;;) {
        if (evaluate(fp, block))
            return F_FAILED;
        const double move = form(fp, block, dim);
        if (move == 0)
            return EXACT;
        if (!(move < before_last))
            return STALLED;
        before_last = last;
        last = move / 2;
    }
}

static glint_outcome settle(fixed_point *fp, const glint_block *block)
{
    form_rows_in(block, fp->head.dim, fp->values);
    for (glint_progress progress = {0};;) {
        if (evaluate_rows(fp, block))
            return GLINT_UNSOLVED;
        double *before = fp->values;
        fp->values = fp->moved;
        fp->moved = before;
        form_rows_in(block, fp->head.dim, fp->values);
        const glint_verdict verdict =
            judge_stalled(&progress, measure_change(block, fp->head.dim, before, fp->values));
        if (verdict != GLINT_GO_ON)
            return verdict == GLINT_CONVERGED ? GLINT_SOLVED : GLINT_UNSOLVED;
    }
}

SPECIALISED glint_outcome conclude(fixed_point *fp, const glint_block *block, ending end)
{
    return end == EXACT ? GLINT_SOLVED : end == STALLED ? settle(fp, block) : GLINT_UNSOLVED;
}

__attribute__((noinline)) static glint_outcome solve_in_lanes(fixed_point *fp,
                                                              const glint_block *block)
{
    const stage_lanes l = fp->in_lanes[block->index];
    const size_t dim = fp->head.dim, count = l.lanes.count;
    for (size_t lane = 0; lane < count; lane++) {
        const size_t i = MINIMUM(lane, block->stages - 1);
        l.times[lane] = block->times[i];
        l.weights[lane] = block->weights[i];
        for (size_t k = 0; k < dim; k++) {
            l.offsets[k * count + lane] = block->offsets[i * dim + k];
            l.slopes[k * count + lane] = block->slopes[i * dim + k];
        }
    }
    const ending end = iterate(fp, block, dim, form_lanes, evaluate_lanes);
    for (size_t i = 0; i < block->stages; i++)
        for (size_t k = 0; k < dim; k++)
            block->slopes[i * dim + k] = l.slopes[k * count + i];
    return conclude(fp, block, end);
}

static glint_outcome solve(void *state, const glint_block *block)
{
    fixed_point *fp = state;
    switch (block->stages == 1 ? fp->head.dim : 0) {
#define WITH_DIMENSION(dim)                                                                        \
    case dim: return conclude(fp, block, iterate(fp, block, dim, form_scalars, evaluate_one));
        EACH_SMALL_DIMENSION(WITH_DIMENSION)
    default:
        if (fp->in_lanes[block->index].lanes.count)
            return solve_in_lanes(fp, block);
        return conclude(fp, block, iterate(fp, block, fp->head.dim, form_rows, evaluate_rows));
    }
}

static void *create(const glint_system *system, char *message, size_t size)
{
    return solver_state_new(system, sizeof(fixed_point), prepare, message, size);
}

const glint_solver KERNEL(fixed_point_solver) = {
    GLINT_SOLVER_HEADER,
    .name = "fixed-point",
    .description = "Fixed-point iteration; the fastest where the problem is not stiff",
    .create = create,
    .solve = solve,
    .destroy = solver_state_free};
