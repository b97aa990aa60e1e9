/* A block of coupled stages with a stage in each lane, for the fixed-point kernel. */
#ifndef GLINT_SOLVER_STAGE_LANES_H
#define GLINT_SOLVER_STAGE_LANES_H

#include "solver/change.h"
#include "solver/state.h"

/* Rows of `lanes.count`, in which the spare lanes repeat the last stage. */
typedef struct stage_lanes {
    glint_lanes lanes;
    double *columns; /* of the block's matrix */
    double *times, *weights, *offsets, *values, *moved, *slopes;
} stage_lanes;

SPECIALISED size_t lanes_for(size_t stages)
{
    return (stages + GLINT_LANE_GROUP - 1) / GLINT_LANE_GROUP * GLINT_LANE_GROUP;
}

static inline stage_lanes stage_lanes_new(const solver_state *head, const glint_block *block)
{
    scope *s = head->scope;
    const size_t m = block->stages;
    const size_t count = lanes_for(m), size = head->dim * count;
    const glint_parameter *list = head->system->problem->parameters;
    size_t parameter_count = 0;
    while (list && list[parameter_count].name)
        parameter_count++;
    double *parameters = NEW(s, double, count *parameter_count);
    for (size_t k = 0; k < parameter_count * count; k++)
        parameters[k] = head->system->instance->parameters[k / count];

    stage_lanes l = {.columns = NEW(s, double, m *count),
                     .times = NEW(s, double, count),
                     .weights = NEW(s, double, count),
                     .offsets = NEW(s, double, size),
                     .values = NEW(s, double, size),
                     .moved = NEW(s, double, size),
                     .slopes = NEW(s, double, size)};
    l.lanes = (glint_lanes){count, l.times, parameters};
    for (size_t j = 0; j < m; j++)
        for (size_t lane = 0; lane < count; lane++)
            l.columns[j * count + lane] = block->matrix[MINIMUM(lane, m - 1) * m + j];
    return l;
}

/* Turns a row for each stage into a row for each component, with whole vectors stored at once so
 * that they can be loaded at once. */
SPECIALISED void spread_over_lanes(const double *rows, size_t dim, size_t stages, size_t count,
                                   double *lanes)
{
    for (size_t k = 0; k < dim; k++) {
        UNROLL
        for (size_t first = 0; first < count; first += VECTOR_WIDTH)
            VECTOR_AT(lanes + k * count + first) = vector_gather(rows + k, dim, first, stages - 1);
    }
}

SPECIALISED void gather_from_lanes(const double *lanes, size_t dim, size_t stages, size_t count,
                                   double *rows)
{
    for (size_t k = 0; k < dim; k++) {
        UNROLL
        for (size_t i = 0; i < stages; i++)
            rows[i * dim + k] = lanes[k * count + i];
    }
}

/* Eight sums at a time keep the processor busy, and fit in its registers. Where one vector holds
 * a whole group, each sum is split in two to make up that number. */
enum {
    GROUP_VECTORS = GLINT_LANE_GROUP / VECTOR_WIDTH,
    COMPONENTS_AT_ONCE = MINIMUM(8 / GROUP_VECTORS, 4),
    PARTS = GROUP_VECTORS == 1 ? 2 : 1
};

/* Component k of stage j's slope times its weight, in every lane. */
SPECIALISED vector weighted_slope(const stage_lanes *l, size_t count, size_t k, size_t j)
{
    const size_t first = j - j % VECTOR_WIDTH;
    return vector_repeat(VECTOR_AT(l->weights + first) * VECTOR_AT(l->slopes + k * count + first),
                         j - first);
}

/* Forms `components` values, from k on, in one group of lanes. Returns their moves. */
SPECIALISED vector form_lane_group(const stage_lanes *l, const double *base, size_t stages,
                                   size_t count, size_t group, size_t k, size_t components)
{
    vector sums[PARTS][COMPONENTS_AT_ONCE * GROUP_VECTORS] = {0}, moves[2] = {0};
    UNROLL
    for (size_t i = 0; i < components * GROUP_VECTORS; i++)
        sums[0][i] = VECTOR_AT(l->offsets + (k + i / GROUP_VECTORS) * count + group +
                               i % GROUP_VECTORS * VECTOR_WIDTH);
    UNROLL
    for (size_t j = 0; j < stages; j++) {
        UNROLL
        for (size_t i = 0; i < components * GROUP_VECTORS; i++)
            sums[j % PARTS][i] +=
                VECTOR_AT(l->columns + j * count + group + i % GROUP_VECTORS * VECTOR_WIDTH) *
                weighted_slope(l, count, k + i / GROUP_VECTORS, j);
    }
    UNROLL
    for (size_t i = 0; i < components * GROUP_VECTORS; i++) {
        for (size_t part = 1; part < PARTS; part++)
            sums[0][i] += sums[part][i];
        double *place =
            l->values + (k + i / GROUP_VECTORS) * count + group + i % GROUP_VECTORS * VECTOR_WIDTH;
        const vector value = base[k + i / GROUP_VECTORS] + sums[0][i];
        moves[i % 2] += vector_abs(value - VECTOR_AT(place));
        VECTOR_AT(place) = value;
    }
    return moves[0] + moves[1];
}

/* Writes the stage values that the slopes imply, and returns the sum of their moves. */
SPECIALISED double form_in_lanes(const stage_lanes *shared, const double *base, size_t dim,
                                 size_t stages, size_t count)
{
    const stage_lanes l = *shared;
    vector moves = {0};
    for (size_t group = 0; group < count; group += GLINT_LANE_GROUP) {
        size_t k = 0;
        for (; k + COMPONENTS_AT_ONCE <= dim; k += COMPONENTS_AT_ONCE)
            moves += form_lane_group(&l, base, stages, count, group, k, COMPONENTS_AT_ONCE);
        for (; k < dim; k++)
            moves += form_lane_group(&l, base, stages, count, group, k, 1);
    }
    return vector_sum(moves);
}

/* From `moved` to `values`. */
SPECIALISED double measure_change_in_lanes(const stage_lanes *l, const double *base, size_t dim,
                                           size_t count)
{
    vector_change change = {0};
    for (size_t k = 0; k < dim; k++)
        for (size_t i = k * count; i < (k + 1) * count; i += VECTOR_WIDTH)
            vector_change_add(&change, base[k] + (vector){0}, VECTOR_AT(l->offsets + i),
                              VECTOR_AT(l->moved + i), VECTOR_AT(l->values + i));
    return largest_change(&change);
}

#endif
