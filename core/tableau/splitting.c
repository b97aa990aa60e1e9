#include "tableau/splitting.h"

#include <float.h>

/* Drifts stand at the even places, and kicks at the odd ones. */
typedef enum move_kind { DRIFT, KICK } move_kind;

typedef struct sequence {
    real *moves;
    size_t count;
} sequence;

static sequence sequence_new(scope *s, size_t most_moves)
{
    return (sequence){NEW(s, real, most_moves + 2), 1};
}

static void append(sequence *all, move_kind kind, real length)
{
    if ((all->count - 1) % 2 != kind)
        all->moves[all->count++] = real_of(0);
    real *last = &all->moves[all->count - 1];
    *last = real_add(*last, length);
    if (real_is_zero(*last) && all->count > 1)
        all->count--;
}

static splitting splitting_from(scope *s, const sequence *all)
{
    const size_t kicks = all->count / 2;
    const splitting m = {matrix_new(s, 1, kicks + 1), matrix_new(s, 1, kicks)};
    for (size_t i = 0; i < all->count; i++)
        (i % 2 == DRIFT ? m.drifts : m.kicks).entries[i / 2] = all->moves[i];
    return m;
}

splitting splitting_new(scope *s, matrix drifts, matrix kicks)
{
    sequence all = sequence_new(s, 2 * kicks.columns);
    for (size_t i = 0; i < kicks.columns; i++) {
        append(&all, DRIFT, drifts.entries[i]);
        append(&all, KICK, kicks.entries[i]);
    }
    return splitting_from(s, &all);
}

splitting splitting_composed(scope *s, const splitting *base, matrix weights)
{
    const size_t moves = 2 * base->kicks.columns + 1;
    sequence all = sequence_new(s, moves * weights.columns);
    for (size_t j = 0; j < weights.columns; j++)
        for (size_t i = 0; i < moves; i++) {
            const move_kind kind = i % 2 ? KICK : DRIFT;
            const matrix lengths = kind == DRIFT ? base->drifts : base->kicks;
            append(&all, kind, real_mul(weights.entries[j], lengths.entries[i / 2]));
        }
    return splitting_from(s, &all);
}

size_t splitting_cost(const splitting *m)
{
    const size_t n = m->kicks.columns;
    return n - (n > 1 && real_is_zero(m->drifts.entries[0]) && real_is_zero(m->drifts.entries[n]));
}

/* As multiples of one unit the entries add up exactly, and the middle takes what is missing. Of a
 * symmetric list with two middles, an even number of units is missing. */
static double *rounded_to_sum_one(scope *s, matrix row)
{
    const int exponent = ilogb(fmax(1.01 * matrix_size(row), 0.5)) + 1 - DBL_MANT_DIG;
    const size_t n = row.columns;
    double *units = matrix_rounded(s, row);
    int64_t missing = llround(ldexp(1, -exponent));
    for (size_t i = 0; i < n; i++) {
        units[i] = round(ldexp(units[i], -exponent));
        missing -= (int64_t)units[i];
    }
    const int64_t half = missing / 2;
    const bool has_two_middles = units[(n - 1) / 2] != 0 && units[n / 2] != 0;
    const size_t middle = units[n / 2] != 0 ? n / 2 : (n - 1) / 2;
    units[has_two_middles ? (n - 1) / 2 : middle] += (double)half;
    units[middle] += (double)(missing - half);
    for (size_t i = 0; i < n; i++)
        units[i] = ldexp(units[i], exponent);
    return units;
}

scheme splitting_scheme(scope *s, const splitting *m)
{
    scheme c = scheme_copying(s);
    c.kick_count = m->kicks.columns;
    c.drifts = rounded_to_sum_one(s, m->drifts);
    c.kicks = rounded_to_sum_one(s, m->kicks);
    return c;
}
