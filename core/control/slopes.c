#include "control/slopes.h"

#include "control/null_rules.h"

#include <string.h>

static size_t padded(size_t count)
{
    return (count + GLINT_LANE_GROUP - 1) / GLINT_LANE_GROUP * GLINT_LANE_GROUP;
}

/* The coarser rules count for as much as a term of the series is below the one before. They are
 * even where the finer ones are odd, so the two do not pass through zero together. */
static void set_rules(slope_table *table, scope *s, const stepper *st, int order, double tolerance)
{
    const null_rules found = null_rules_of(s, st->scheme, order);
    const size_t n = table->row_count = found.slope_count;
    const double coarse_share = pow(tolerance, 1.0 / (order + 1)) / 2;
    table->rule_count = found.count + found.coarser;
    table->rules = NEW(s, double, table->rule_count *n);
    for (size_t r = 0; r < table->rule_count; r++)
        for (size_t row = 0; row < n; row++) {
            const bool is_stage = row > 0 && row <= st->scheme->stages;
            table->rules[r * n + row] =
                (r < found.count ? 1 : coarse_share) *
                found.weights[r * n + (is_stage ? st->stage_at[row - 1] + 1 : row)];
        }
    table->bias = 0.75 * MAXIMUM(found.order - 2, 0);
    table->exponent = found.order > 1 ? (double)(order - found.order) / (found.order - 1) : 0;
}

/* The stages of a single block are good guides, if they lie apart. Otherwise the two ends are. */
static void choose_guides(slope_table *table, const stepper *st)
{
    size_t count = st->implicit_stages;
    bool by_stages = st->system.block_count == 1 && count > 2 && count <= MOST_GUIDES;
    for (size_t i = 0; by_stages && i < count; i++) {
        table->places[i] = table->abscissae[i];
        for (size_t j = 0; j < i; j++)
            by_stages &= fabs(table->places[i] - table->places[j]) > 1e-3;
    }
    if (!by_stages) {
        count = 2;
        table->places[0] = 0;
        table->places[1] = 1;
    }
    table->first_guide = by_stages;
    table->guide_gap = by_stages ? 1 : table->row_count - 1;
    table->guide_count = count;
    for (size_t j = 0; j < count; j++) {
        table->barycentric[j] = 1;
        for (size_t i = 0; i < count; i++)
            table->barycentric[j] /= i == j ? 1 : table->places[j] - table->places[i];
    }
}

/* Newton's slopes are differences of stage values, and so are noisier than values of f. Differences
 * of f are good to 1e-8, but far worse for the moment in which a component passes zero. */
static double own_noise_of(const stepper *st, size_t component)
{
    if (component >= st->dim - st->instance->rough_count)
        return 1e-6;
    return (st->solver->memory ? 64 : 4) * DBL_EPSILON;
}

slope_table slope_table_new(scope *s, const stepper *st, int order, double tolerance)
{
    const size_t width = padded(st->dim);
    slope_table table = {st->dim,
                         width,
                         .own_noise = NEW(s, double, width),
                         .noise = NEW(s, double, width),
                         .peaks = NEW(s, double, width),
                         .least = NEW(s, double, width),
                         .sizes = NEW(s, double, width),
                         .residuals = NEW(s, double, width),
                         .abscissae = NEW(s, double, padded(st->implicit_stages)),
                         .estimate = KERNEL_FOR(st->system.simd, estimate_error),
                         .guess = KERNEL_FOR(st->system.simd, extend_slopes)};
    for (size_t k = 0; k < width; k++) {
        table.least[k] = LEAST_SIZE;
        table.own_noise[k] = own_noise_of(st, k);
    }
    for (size_t row = 0; row < st->implicit_stages; row++)
        table.abscissae[row] = st->scheme->abscissae[st->stage_at[row]];
    set_rules(&table, s, st, order, tolerance);
    choose_guides(&table, st);
    table.rows = NEW(s, double, table.row_count *width);
    return table;
}

station station_new(scope *s, size_t dim)
{
    double *rows = NEW(s, double, 3 * dim + GLINT_LANE_GROUP);
    return (station){rows, rows + dim, rows + 2 * dim};
}

void slope_table_reset(slope_table *table, const double *slope, double from)
{
    memcpy(table->rows, slope, table->dim * sizeof *slope);
    table->from = from;
    table->length = 0;
}

size_t roughest_component(const slope_table *table, size_t count)
{
    size_t roughest = 0;
    for (size_t k = 1; k < count; k++)
        if (table->residuals[k] > table->residuals[roughest])
            roughest = k;
    return roughest;
}

void slope_table_archive(archive *a, slope_table *table)
{
    const size_t row = table->width * sizeof(double);
    archive_bytes(a, "slopes.noise", table->noise, row);
    archive_bytes(a, "slopes.peaks", table->peaks, row);
    archive_bytes(a, "slopes.least", table->least, row);
    archive_bytes(a, "slopes.rows", table->rows, table->row_count * row);
    ARCHIVE(a, "slopes.from", table->from);
    ARCHIVE(a, "slopes.length", table->length);
}
