#include "step/abreast.h"

#include "base/lagrange.h"

#include <string.h>

/* Past this, the rows leave the cache, and the components fill the vectors on their own. */
enum { MOST_PAIRS = 256 };

static bool suits(const stepper *st)
{
    const scheme *c = st->scheme;
    const partition *pairs = st->instance->halves;
    const size_t fewest = st->system.simd == GLINT_BASELINE ? 5
                          : st->system.simd == GLINT_AVX2   ? 3
                                                            : 2;
    if (st->instance->lanes > 1 || !partition_is_batched(pairs) || pairs->count > MOST_PAIRS ||
        c->inputs > 1 || c->outputs > 1 || st->block_count != 1 || c->stages < fewest ||
        c->stages > ABREAST)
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
    memset(a->history, 0, a->slope_count * sizeof *a->history);
}

static void keep(archive *file, void *state)
{
    abreast *a = state;
    archive_optional(file, "abreast.history", a->history, a->slope_count * sizeof *a->history);
}

specialist abreast_specialist(const stepper *st)
{
    if (!suits(st))
        return (specialist){0};
    scope *s = st->scope;
    const instance *in = st->instance;
    const size_t count = in->halves->count, parameter_count = in->problem->parameter_names.count;
    double *parameters = NEW(s, double, parameter_count *ABREAST);
    for (size_t k = 0; k < parameter_count * ABREAST; k++)
        parameters[k] = in->self.parameters[k / ABREAST];
    abreast *a = NEW(s, abreast, 1);
    a->lanes = (glint_lanes){ABREAST, a->times.of, parameters};
    a->pairs = *in->halves;
    a->stages = st->scheme->stages;
    a->slope_count = a->pairs.inverse_masses ? count : 2 * count;
    a->p = NEW(s, stage_row, count);
    a->q = NEW(s, stage_row, count);
    a->slopes = NEW(s, stage_row, a->slope_count);
    a->extended = NEW(s, stage_row, a->slope_count);
    a->notes = NEW(s, stage_row, a->pairs.notes);
    a->history = NEW(s, slope_history, a->slope_count);
    set_coefficients(a, st->scheme);
    return (specialist){KERNEL_FOR(st->system.simd, take_steps_abreast), a, forget, keep, true};
}
