/* Vectors may reach past a row's end, into the next row or the padding. Those lanes do not count.
 */
#include "base/kernel.h"
#include "control/slopes.h"

#include <string.h>

#define UNROLL_ROWS _Pragma("GCC unroll 10")

typedef uint64_t bit_vector __attribute__((vector_size(8 * VECTOR_WIDTH)));

SPECIALISED vector larger(vector a, vector b)
{
    return vector_select(a > b, a, b);
}

/* Exact at the powers of two and linear between them, which is near enough, and continuous. NaN
 * gives 1024 or more. */
SPECIALISED vector rough_log2(vector x)
{
    const vector two_to_52 = 0x1p52 + (vector){0};
    return ((vector)((bit_vector)x >> 12 | (bit_vector)two_to_52) - two_to_52) * 0x1p-40 - 1023;
}

/* Copies the slopes of the components from k on into the table. */
SPECIALISED void take_in(const slope_table *table, const stepper *st, station start, station end,
                         size_t k, size_t rows)
{
    const size_t width = table->width, dim = table->dim;
    const double *stages = st->slopes + k;
    double *row = table->rows + k;
    VECTOR_AT(row) = VECTOR_AT(start.slope + k);
    if (rows == 3 && st->splitter) {
        VECTOR_AT(row + width) = (VECTOR_AT(end.y + k) - VECTOR_AT(start.y + k) +
                                  (VECTOR_AT(end.error + k) - VECTOR_AT(start.error + k))) /
                                 st->step;
    } else {
        UNROLL
        for (size_t i = 1; i + 1 < rows; i++)
            VECTOR_AT(row + i * width) = VECTOR_AT(stages + (i - 1) * dim);
    }
    VECTOR_AT(row + (rows - 1) * width) = VECTOR_AT(end.slope + k);
}

/* Twice log2 of the errors of the components from k on. */
SPECIALISED vector estimate_some(const slope_table *table, double step, vector y_size, size_t k,
                                 size_t rows)
{
    const double *row = table->rows + k;
    vector high = VECTOR_AT(row), low = high;
    UNROLL_ROWS
    for (size_t i = 1; i < rows; i++) {
        const vector slope = VECTOR_AT(row + i * table->width);
        high = larger(slope, high);
        low = vector_select(slope < low, slope, low);
    }
    const vector steepest = larger(high, -low),
                 size = y_size + step * steepest + VECTOR_AT(table->least + k),
                 unit = step / larger(0x1p-1000 * step + (vector){0}, size);
    vector square = {0};
    for (size_t r = 0; r < table->rule_count; r++) {
        vector sums[2] = {0};
        UNROLL_ROWS
        for (size_t i = 0; i < rows; i++)
            sums[i % 2] += table->rules[r * rows + i] * VECTOR_AT(row + i * table->width);
        const vector sum = unit * (sums[0] + sums[1]);
        square += sum * sum;
    }
    VECTOR_AT(table->sizes + k) = size;
    VECTOR_AT(table->residuals + k) = square;
    const vector noise = VECTOR_AT(table->own_noise + k) + unit * VECTOR_AT(table->noise + k),
                 signal = vector_select(square <= noise * noise, 0x1p-400 + (vector){0},
                                        square - noise * noise);
    /* Where the slopes turn, their range says too little. */
    const vector E = rough_log2(signal),
                 D = larger(2 * rough_log2(unit * (high - low)),
                            E / 2 + rough_log2(unit * steepest)),
                 fall = 6 + E - D;
    return E + table->exponent * vector_select(fall < 0, fall, (vector){0});
}

SPECIALISED double estimate_with(slope_table *table, const stepper *st, station start, station end,
                                 size_t rows)
{
    double worst = -400;
    for (size_t k = 0; k < table->dim; k += VECTOR_WIDTH) {
        take_in(table, st, start, end, k, rows);
        const vector y_size = larger(vector_abs(VECTOR_AT(start.y + k)),
                                     vector_abs(VECTOR_AT(end.y + k))),
                     errors = estimate_some(table, fabs(st->step), y_size, k, rows);
        UNROLL
        for (size_t i = 0; i < VECTOR_WIDTH; i++)
            if (k + i < table->dim)
                worst = MAXIMUM(worst, errors[i]);
    }
    table->from = st->from;
    table->length = st->step;
    return worst / 2 + table->bias;
}

double KERNEL(estimate_error)(slope_table *table, const stepper *st, station start, station end)
{
    enum { FULL = GLINT_LANE_GROUP + 2 };
    return table->row_count == FULL ? estimate_with(table, st, start, end, FULL)
                                    : estimate_with(table, st, start, end, table->row_count);
}

typedef double weight_row[GLINT_LANE_GROUP];

/* Lagrange's weights for a group of stages, as products of the distances to the guides before and
 * after. */
SPECIALISED void weigh_guides(const slope_table *table, const double *abscissae, double offset,
                              double ratio, weight_row *weights, size_t guides)
{
    UNROLL
    for (size_t i = 0; i < GLINT_LANE_GROUP; i += VECTOR_WIDTH) {
        const vector x = offset + ratio * VECTOR_AT(abscissae + i);
        vector before = 1 + (vector){0}, after = before;
        UNROLL
        for (size_t j = 0; j < guides; j++) {
            VECTOR_AT(weights[j] + i) = table->barycentric[j] * before;
            before *= x - table->places[j];
        }
        UNROLL
        for (size_t j = guides; j-- > 0;) {
            VECTOR_AT(weights[j] + i) *= after;
            after *= x - table->places[j];
        }
    }
}

/* The last components go first, so that what spills into the next row is overwritten. */
SPECIALISED void extend_with(const slope_table *table, stepper *st, double offset, double ratio,
                             size_t guides, size_t stages)
{
    const size_t dim = st->dim, gap = table->guide_gap * table->width;
    const double *rows = table->rows + table->first_guide * table->width;
    double *const slopes = st->slopes;
    for (size_t first = 0; first < stages; first += GLINT_LANE_GROUP) {
        weight_row weights[MOST_GUIDES];
        weigh_guides(table, table->abscissae + first, offset, ratio, weights, guides);
        for (size_t part = (dim + VECTOR_WIDTH - 1) / VECTOR_WIDTH; part-- > 0;) {
            const size_t k = part * VECTOR_WIDTH;
            vector sums[GLINT_LANE_GROUP] = {0};
            UNROLL
            for (size_t j = 0; j < guides; j++) {
                const vector guide = VECTOR_AT(rows + j * gap + k);
                UNROLL
                for (size_t i = 0; i < GLINT_LANE_GROUP; i++)
                    sums[i] += weights[j][i] * guide;
            }
            UNROLL
            for (size_t i = 0; i < GLINT_LANE_GROUP; i++)
                if (first + i < stages)
                    VECTOR_AT(slopes + (first + i) * dim + k) = sums[i];
        }
    }
}

void KERNEL(extend_slopes)(const slope_table *table, stepper *st, double from, double step)
{
    if (table->length == 0) {
        for (size_t i = 0; i < st->implicit_stages; i++)
            memcpy(st->slopes + i * st->dim, table->rows, st->dim * sizeof *table->rows);
        return;
    }
    const double offset = (from - table->from) / table->length, ratio = step / table->length;
    if (table->guide_count == GLINT_LANE_GROUP)
        extend_with(table, st, offset, ratio, GLINT_LANE_GROUP, GLINT_LANE_GROUP);
    else
        extend_with(table, st, offset, ratio, table->guide_count, st->implicit_stages);
}
