#include "step/abreast.h"

#include "base/lagrange.h"
#include "tableau/blocks.h"

#include <string.h>

/* Past this, the rows leave the cache, and the components fill the vectors on their own. */
enum { MOST_PAIRS = 256 };

/* Past this, one orbit keeps the processor busy. */
enum { MOST_PAIRS_IN_BUNDLE = 4 };

/* Spare lanes cost as much as the others. Only the second-order form makes up for half of them. */
static size_t fewest_stages(const instance *in)
{
    return in->problem->simd > GLINT_BASELINE && is_second_order(in->halves) ? 3 : 5;
}

static bool suits(scope *s, const scheme *c, const instance *in)
{
    if (in->lanes > 1 || !partition_is_batched(in->halves) || in->halves->count > MOST_PAIRS ||
        c->inputs > 1 || c->outputs > 1 || c->kick_count || c->stages < fewest_stages(in) ||
        c->stages > ABREAST || split_into_blocks(s, c->stages, c->A).largest < c->stages)
        return false;
    long double sum = 0;
    for (size_t i = 0; i < c->stages; i++) {
        sum += (long double)c->B[i] * c->weights[i];
        for (size_t j = 0; j < i; j++)
            if (fabs(c->abscissae[i] - c->abscissae[j]) < 1e-3)
                return false;
    }
    return fabsl(sum - 1) < 1e-15L;
}

/* With fewer stages, the orbits fill the lanes better. */
bool abreast_suits_bundle(scope *s, const scheme *c, const instance *member)
{
    return c->stages > ABREAST / 2 && suits(s, c, member) &&
           member->halves->count <= MOST_PAIRS_IN_BUNDLE;
}

static bool is_symplectic(const scheme *c)
{
    bool holds = true;
    for (size_t i = 0; i < c->stages; i++)
        for (size_t j = 0; j <= i; j++)
            holds &= c->B[i] == 1 && c->A[i * c->stages + j] + c->A[j * c->stages + i] == 1;
    return holds;
}

/* sum_k row_k w_k A_kj; or without A, if j is no stage. */
static long double weighted_product(const scheme *c, const double *row, size_t j)
{
    long double sum = 0;
    for (size_t k = 0; k < c->stages; k++)
        sum += (long double)row[k] * c->weights[k] * (j < c->stages ? c->A[k * c->stages + j] : 1);
    return sum;
}

/* Sums and differences of such numbers are exact, as long as they stay below 1. */
static double on_grid(long double x)
{
    return (double)(roundl(x * 0x1p53L) * 0x1p-53L);
}

/* The method is symplectic if gamma = 1 - c and eta_ij + c_j = eta_ji + c_i. Rounding each on its
 * own would break that, and the energy would drift. */
static void keep_symplectic(abreast *a, const scheme *c)
{
    const size_t m = c->stages;
    for (size_t i = 0; i < m; i++) {
        a->c.of[i] = on_grid(weighted_product(c, c->A + i * m, m));
        a->gamma.of[i] = 1 - a->c.of[i];
        for (size_t j = 0; j < i; j++) {
            a->eta[i].of[j] = on_grid(weighted_product(c, c->A + j * m, i));
            a->eta[j].of[i] = a->eta[i].of[j] + (a->c.of[i] - a->c.of[j]);
        }
    }
}

static void repeat_last(stage_row *row, size_t stages)
{
    for (size_t lane = stages; lane < ABREAST; lane++)
        row->of[lane] = row->of[stages - 1];
}

static void columns_to_diagonals(stage_row *rows)
{
    stage_row columns[ABREAST];
    memcpy(columns, rows, sizeof columns);
    for (size_t k = 0; k < ABREAST; k++)
        for (size_t i = 0; i < ABREAST; i++)
            rows[k].of[i] = columns[i ^ k].of[i];
}

static void set_coefficients(abreast *a, const scheme *c)
{
    const size_t m = c->stages;
    for (size_t j = 0; j < m; j++) {
        a->c.of[j] = (double)weighted_product(c, c->A + j * m, m);
        a->B.of[j] = c->B[j];
        a->gamma.of[j] = (double)weighted_product(c, c->B, j);
        a->weights.of[j] = c->weights[j];
        for (size_t i = 0; i < m; i++) {
            a->A[j].of[i] = c->A[i * m + j];
            a->eta[j].of[i] = (double)weighted_product(c, c->A + i * m, j);
            a->extension[j].of[i] = lagrange_weight(c->abscissae, m, j, 1 + c->abscissae[i]);
        }
    }
    if (is_symplectic(c))
        keep_symplectic(a, c);
    repeat_last(&a->c, m);
    for (size_t j = 0; j < m; j++) {
        repeat_last(&a->A[j], m);
        repeat_last(&a->eta[j], m);
        repeat_last(&a->extension[j], m);
    }
    columns_to_diagonals(a->A);
    columns_to_diagonals(a->eta);
    columns_to_diagonals(a->extension);
}

static void forget(void *state)
{
    abreast *a = state;
    for (abreast_orbit *o = a->orbits; o < a->orbits + a->orbit_count; o++)
        memset(o->history, 0, a->slope_count * sizeof *o->history);
}

/* No checkpoint holds a bundle. */
static void keep(archive *file, void *state)
{
    const abreast *a = state;
    slope_history *history = a->orbits->history;
    archive_optional(file, "abreast.history", history, a->slope_count * sizeof *history);
}

static uint32_t *places_in_lane(scope *s, const uint32_t *places, size_t count, size_t lanes,
                                size_t lane)
{
    uint32_t *spread = NEW(s, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        spread[i] = (uint32_t)(places[i] * lanes + lane);
    return spread;
}

static abreast_orbit orbit_in_lane(const stepper *st, const abreast *a, const instance *in,
                                   size_t lane)
{
    scope *s = st->scope;
    partition pairs = *in->halves;
    pairs.momenta = places_in_lane(s, pairs.momenta, pairs.count, st->instance->lanes, lane);
    pairs.positions = places_in_lane(s, pairs.positions, pairs.count, st->instance->lanes, lane);
    const size_t parameter_count = in->problem->parameter_names.count * ABREAST;
    double *parameters = NEW(s, double, parameter_count);
    for (size_t k = 0; k < parameter_count; k++)
        parameters[k] = in->self.parameters[k / ABREAST];
    return (abreast_orbit){&in->self,
                           {ABREAST, a->times.of, parameters},
                           pairs,
                           .p = NEW(s, stage_row, pairs.count),
                           .q = NEW(s, stage_row, pairs.count),
                           .slopes = NEW(s, stage_row, a->slope_count),
                           .extended = NEW(s, stage_row, a->slope_count),
                           .notes = NEW(s, stage_row, pairs.notes),
                           .history = NEW(s, slope_history, a->slope_count)};
}

specialist abreast_specialist(const stepper *st)
{
    scope *s = st->scope;
    const instance *whole = st->instance;
    const bool bundled = whole->member_count > 0;
    const instance *const *members = bundled ? whole->members : &whole;
    if (!(bundled ? abreast_suits_bundle : suits)(s, st->scheme, *members))
        return (specialist){0};
    const partition *pairs = (*members)->halves;
    abreast *a = NEW(s, abreast, 1);
    a->stages = st->scheme->stages;
    a->slope_count = pairs->inverse_masses ? pairs->count : 2 * pairs->count;
    a->orbit_count = bundled ? whole->member_count : 1;
    a->kept_rows = bundled ? NEW(s, double, 2 * st->dim) : NULL;
    for (size_t lane = 0; lane < a->orbit_count; lane++)
        a->orbits[lane] = orbit_in_lane(st, a, members[lane], lane);
    set_coefficients(a, st->scheme);
    return (specialist){bundled ? KERNEL_FOR(st->system.simd, take_bundle_steps_abreast)
                                : KERNEL_FOR(st->system.simd, take_steps_abreast),
                        a, forget, keep, !bundled};
}
