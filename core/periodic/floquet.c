#include "periodic/floquet.h"

#include "linear/eigen.h"

#include <float.h>
#include <stdlib.h>

static double norm_of(const double *values, size_t count)
{
    double norm = 0;
    for (size_t i = 0; i < count; i++)
        norm = hypot(norm, values[i]);
    return norm;
}

static double *product(scope *s, size_t n, const double *left, const double *right)
{
    double *result = NEW(s, double, (n * n));
    for (size_t i = 0; i < n; i++)
        for (size_t k = 0; k < n; k++)
            for (size_t j = 0; j < n; j++)
                result[i * n + j] += left[i * n + k] * right[k * n + j];
    return result;
}

/* In `scales`, unless that is NULL. */
static double *monodromy_at(scope *s, const loop *l, size_t node, const double *scales)
{
    const size_t n = l->dim;
    double *entries = scope_copy(s, l->derivatives + node * n * n, n * n, sizeof *entries);
    for (size_t k = 1; k < l->count; k++)
        entries = product(s, n, l->derivatives + (node + k) % l->count * n * n, entries);
    for (size_t i = 0; scales && i < n * n; i++)
        entries[i] *= scales[i % n] / scales[i / n];
    return entries;
}

/* Each node's matrix has the same eigenvalues, and the smallest matrix loses the least of them. */
static size_t calmest_node(scope *s, const shooting *sh)
{
    const loop *l = &sh->loop;
    size_t best = 0;
    double least = INFINITY;
    for (size_t node = 0; node < l->count; node++) {
        const double norm = norm_of(monodromy_at(s, l, node, sh->scales), l->dim * l->dim);
        best = norm < least ? node : best;
        least = fmin(least, norm);
    }
    return best;
}

/* The matrix in a basis whose first vector is along the orbit, by a Householder reflection. This
 * parts the multiplier 1 from the energy's, with which it forms a Jordan block. */
static double *turn_to_orbit(scope *s, const shooting *sh, size_t node, const double *entries)
{
    const size_t n = sh->loop.dim;
    double *v = NEW(s, double, n), *mirror = NEW(s, double, (n * n));
    instance_slope(sh->mover->orbit, sh->loop.from, sh->loop.nodes + node * n, v);
    for (size_t i = 0; i < n; i++)
        v[i] /= sh->scales[i];
    v[0] += copysign(norm_of(v, n), v[0]);
    const double length = norm_of(v, n);
    for (size_t i = 0; i < n * n; i++)
        mirror[i] = (i / n == i % n) - 2 * (v[i / n] / length) * (v[i % n] / length);
    return product(s, n, mirror, product(s, n, entries, mirror));
}

/* Those of the block that begins at row and column `first`, whose entries are off by `blur`. The
 * bound to first order fails at a Jordan block, where a root of the blur takes over. */
static void find_multipliers(scope *s, size_t n, const double *entries, size_t first, double blur,
                             multiplier *found)
{
    const size_t order = n - first;
    if (!order)
        return;
    double *block = NEW(s, double, (order * order)), *conditions = NEW(s, double, order);
    for (size_t i = 0; i < order * order; i++)
        block[i] = entries[(first + i / order) * n + first + i % order];
    const double norm = norm_of(block, order * order);
    const double complex *values = conditioned_eigenvalues(s, order, block, conditions);
    for (size_t i = 0; i < order; i++)
        found[i] =
            (multiplier){values[i], fmin(blur * conditions[i], blur + cbrt(blur * norm * norm))};
}

static orbit_stability judge(scope *s, const multiplier *all, size_t count)
{
    orbit_stability ruling = ATTRACTING;
    double vaguest = 0;
    for (const multiplier *m = all; m < all + count; m++) {
        const double excess = cabs(m->value) - 1;
        if (excess > m->error)
            return UNSTABLE;
        if (excess >= -m->error) {
            ruling = NEUTRAL;
            vaguest = fmax(vaguest, m->error);
        }
    }
    if (vaguest > 1e-2)
        warn(s, DOUBT_DIGITS,
             "a multiplier may be off by %.2g, so the orbit may yet be unstable; shorter steps "
             "would tell",
             vaguest);
    return ruling;
}

static int by_falling_size(const void *a, const void *b)
{
    const double complex x = ((const multiplier *)a)->value, y = ((const multiplier *)b)->value;
    return cabs(x) != cabs(y) ? (cabs(x) < cabs(y)) - (cabs(x) > cabs(y))
                              : (cimag(x) < cimag(y)) - (cimag(x) > cimag(y));
}

floquet floquet_of(scope *s, const shooting *sh, bool autonomous)
{
    const size_t n = sh->loop.dim, node = calmest_node(s, sh), first = autonomous;
    floquet result = {monodromy_at(s, &sh->loop, 0, NULL), NEW(s, multiplier, n)};
    double *entries = monodromy_at(s, &sh->loop, node, sh->scales),
           *difference = monodromy_at(s, &sh->finer, node, sh->scales);
    const double norm = norm_of(entries, n * n);
    if (!(norm < 1e100))
        fail(s, GLINT_FAILED, "the orbit is so unstable that its multipliers are out of range");
    for (size_t i = 0; i < n * n; i++)
        difference[i] -= entries[i];
    double blur = norm_of(difference, n * n) + (sh->residual + (double)n * DBL_EPSILON) * norm;
    if (autonomous) {
        entries = turn_to_orbit(s, sh, node, entries);
        for (size_t i = 0; i < n; i++)
            blur = hypot(blur, entries[i * n] - (i == 0));
        result.multipliers[0] = (multiplier){entries[0], blur};
    }
    find_multipliers(s, n, entries, first, 4 * blur, result.multipliers + first);
    result.stability = judge(s, result.multipliers + first, n - first);
    qsort(result.multipliers, n, sizeof *result.multipliers, by_falling_size);
    return result;
}
