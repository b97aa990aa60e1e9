/* Forms the stage values of one half, and measures their moves. */
#ifndef GLINT_SOLVER_HALVES_FORM_H
#define GLINT_SOLVER_HALVES_FORM_H

#include "solver/halves.h"

enum { VECTORS = ORBIT_LANES / VECTOR_WIDTH };

/* What a kernel is specialised for. */
typedef struct shape {
    size_t pairs; /* of a problem that is small enough for scalars; else 0 */
    size_t stages;
    bool reduced, bundle;
} shape;

/* In scalars, only `sum` is used. In vectors, entry l of the rest belongs to lane l of a bundle. */
typedef struct motion {
    double sum;
    vector moves[VECTORS];
    mask held[VECTORS]; /* lanes whose values stay as they are */
} motion;

/* To MOVE the values, or only to find how far they would move BEYOND_ROUNDING. */
typedef enum purpose { MOVE, BEYOND_ROUNDING } purpose;

static const double LAST_BITS = 4 * DBL_EPSILON;

SPECIALISED void form_scalars(const halves *h, half x, const glint_block *block, shape of,
                              purpose why, motion *m)
{
    UNROLL
    for (size_t i = 0; i < of.stages; i++) {
        const double *row = block->matrix + i * of.stages;
        UNROLL
        for (size_t k = 0; k < of.pairs; k++) {
            const size_t at = i * h->width + k;
            double sum = x.offsets[at];
            if (of.stages == 1)
                sum += (of.reduced ? x.gains[k] : row[0] * block->weights[0]) * x.slopes[k];
            for (size_t j = 0; of.stages > 1 && j < of.stages; j++)
                sum += row[j] * (block->weights[j] * x.slopes[j * h->width + k]);
            const double value = x.base[k] + sum, move = fabs(value - x.values[at]);
            if (why == MOVE)
                x.values[at] = value;
            else if (move <= LAST_BITS * (fabs(x.base[k]) + fabs(x.offsets[at]) + fabs(value)))
                continue;
            m->sum += move;
        }
    }
}

SPECIALISED void place_vector(half x, size_t k, size_t at, vector sum, shape of, purpose why,
                              motion *m, size_t v)
{
    const vector base = VECTOR_AT(x.base + k), before = VECTOR_AT(x.values + at),
                 value = base + sum, move = vector_abs(value - before);
    if (why == MOVE) {
        VECTOR_AT(x.values + at) = of.bundle ? vector_select(m->held[v], before, value) : value;
        m->moves[v] += move;
        return;
    }
    const vector size =
        vector_abs(base) + vector_abs(VECTOR_AT(x.offsets + at)) + vector_abs(value);
    m->moves[v] += vector_select(move <= LAST_BITS * size + DBL_MIN, (vector){0}, move);
}

/* Of coupled stages, `together` at a time from stage i on, which share each weighted slope. */
SPECIALISED void form_stages(const halves *h, half x, const glint_block *block, size_t i,
                             size_t together, size_t first, shape of, purpose why, motion *m)
{
    const double *rows = block->matrix + i * of.stages;
    vector sums[GLINT_LANE_GROUP];
    UNROLL
    for (size_t n = 0; n < together * VECTORS; n++)
        sums[n] = VECTOR_AT(x.offsets + (i + n / VECTORS) * h->width + first +
                            n % VECTORS * VECTOR_WIDTH);
    for (size_t j = 0; j < of.stages; j++) {
        const double *slopes = x.slopes + j * h->width + first;
        UNROLL
        for (size_t n = 0; n < together * VECTORS; n++)
            sums[n] += rows[n / VECTORS * of.stages + j] *
                       (block->weights[j] * VECTOR_AT(slopes + n % VECTORS * VECTOR_WIDTH));
    }
    UNROLL
    for (size_t n = 0; n < together * VECTORS; n++) {
        const size_t k = first + n % VECTORS * VECTOR_WIDTH;
        place_vector(x, k, (i + n / VECTORS) * h->width + k, sums[n], of, why, m, n % VECTORS);
    }
}

SPECIALISED void form_vectors(const halves *h, half x, const glint_block *block, shape of,
                              purpose why, motion *m)
{
    enum { TOGETHER = GLINT_LANE_GROUP / VECTORS };
    const double diagonal = block->matrix[0] * block->weights[0];
    for (size_t first = 0, width = h->width; first < width; first += ORBIT_LANES) {
        size_t i = 0;
        for (; of.stages > 1 && i + TOGETHER <= of.stages; i += TOGETHER)
            form_stages(h, x, block, i, TOGETHER, first, of, why, m);
        for (; of.stages > 1 && i < of.stages; i++)
            form_stages(h, x, block, i, 1, first, of, why, m);
        if (of.stages > 1)
            continue;
        UNROLL
        for (size_t v = 0; v < VECTORS; v++) {
            const size_t k = first + v * VECTOR_WIDTH;
            vector gain = diagonal + (vector){0};
            if (of.reduced)
                gain = VECTOR_AT(x.gains + k);
            place_vector(x, k, k, VECTOR_AT(x.offsets + k) + gain * VECTOR_AT(x.slopes + k), of,
                         why, m, v);
        }
    }
}

/* Adds to the motion. */
SPECIALISED void form(const halves *h, half x, const glint_block *block, shape of, purpose why,
                      motion *m)
{
    if (of.pairs)
        form_scalars(h, x, block, of, why, m);
    else
        form_vectors(h, x, block, of, why, m);
}

SPECIALISED void motion_clear(motion *m)
{
    m->sum = -0.0; /* which adding leaves out */
    UNROLL
    for (size_t v = 0; v < VECTORS; v++)
        m->moves[v] = (vector){0};
}

SPECIALISED double motion_total(const motion *m, shape of)
{
    vector total = m->moves[0];
    UNROLL
    for (size_t v = 1; v < VECTORS; v++)
        total += m->moves[v];
    return of.pairs ? m->sum : vector_sum(total);
}

#endif
