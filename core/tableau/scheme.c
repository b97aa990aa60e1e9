#include "tableau/scheme.h"

#include "base/limits.h"

#include <float.h>

static real relative_entry(const tableau *t, size_t i, size_t j)
{
    return real_div(AT(t->A, i, j), AT(t->B, 0, j));
}

/* With mu_ij = a_ij / b_j, a Runge-Kutta method is symplectic if mu_ij + mu_ji = 1. */
static bool is_symplectic_runge_kutta(const tableau *t)
{
    if (t->V.rows != 1 || t->V.columns != 1)
        return false;
    for (size_t i = 0; i < t->A.rows; i++)
        for (size_t j = 0; j <= i; j++) {
            const real sum = real_add(relative_entry(t, i, j), relative_entry(t, j, i));
            if (!(real_size(real_sub(sum, real_of(1))) <= 8 * DBL_EPSILON))
                return false;
        }
    return true;
}

/* Rounding each a_ij would break that condition, and the energy would drift. So the larger of each
 * pair of mu is rounded, and the other is its exact complement. */
static void keep_symplectic(scheme *c, const tableau *t)
{
    const size_t n = c->stages;
    for (size_t i = 0; i < n; i++) {
        c->weights[i] = c->B[i];
        c->B[i] = 1;
        c->A[i * n + i] = 0.5;
        for (size_t j = 0; j < i; j++) {
            const double below = real_to_double(relative_entry(t, i, j));
            const double above = real_to_double(relative_entry(t, j, i));
            const bool from_above = above == 0 || (below != 0 && above > below);
            c->A[i * n + j] = from_above ? 1 - above : below;
            c->A[j * n + i] = from_above ? above : 1 - below;
        }
    }
}

scheme scheme_of(scope *s, const tableau *t, matrix v)
{
    const matrix abscissae = matrix_sum(s, matrix_row_sums(s, t->A), matrix_product(s, t->U, v));
    scheme c = {.stages = t->A.rows,
                .inputs = t->V.columns,
                .outputs = t->V.rows,
                .A = matrix_rounded(s, t->A),
                .U = matrix_rounded(s, t->U),
                .B = matrix_rounded(s, t->B),
                .V = matrix_rounded(s, t->V),
                .weights = matrix_rounded(s, matrix_ones(s, t->A.rows, 1)),
                .abscissae = matrix_rounded(s, abscissae)};
    if (is_symplectic_runge_kutta(t))
        keep_symplectic(&c, t);
    return c;
}

scheme scheme_copying(scope *s)
{
    const tableau copy = tableau_without_stages(s, matrix_ones(s, 1, 1));
    return scheme_of(s, &copy, matrix_new(s, 1, 1));
}

bool scheme_is_copy(const scheme *c)
{
    bool copy = c->stages == 0 && c->kick_count == 0 && c->outputs == 1;
    for (size_t j = 1; j < c->inputs; j++)
        copy &= c->V[j] == 0;
    return copy;
}

static void archive_part(archive *a, const char *name, const char *part, double **entries,
                         size_t expected)
{
    const char *record = text_of(a->scope, "%s.%s", name, part);
    size_t count = expected;
    *entries = archive_array(a, record, *entries, &count, sizeof **entries);
    bool sensible = count == expected;
    for (size_t i = 0; i < count; i++)
        sensible &= isfinite((*entries)[i]);
    archive_require(a, sensible, record);
}

/* In records of their own, so that a glint without splitting methods refuses the checkpoint. */
static void archive_moves(archive *a, const char *name, const char *count_name, scheme *c)
{
    uint64_t count = c->kick_count;
    ARCHIVE(a, count_name, count);
    archive_require(a, count - 1 < MAX_STAGES, count_name);
    if (a->restoring) {
        *c = scheme_copying(a->scope);
        c->kick_count = count;
    }
    archive_part(a, name, "drifts", &c->drifts, count + 1);
    archive_part(a, name, "kicks", &c->kicks, count);
}

void scheme_archive(archive *a, const char *name, scheme *c)
{
    const char *count_name = text_of(a->scope, "%s.kick_count", name);
    if (a->restoring ? archive_has(a, count_name) : c->kick_count > 0) {
        archive_moves(a, name, count_name, c);
        return;
    }
    uint64_t shape[] = {c->stages, c->inputs, c->outputs};
    ARCHIVE(a, name, shape);
    archive_require(
        a, shape[0] <= MAX_STAGES && shape[1] - 1 < MAX_VALUES && shape[2] - 1 < MAX_VALUES, name);
    c->stages = shape[0];
    c->inputs = shape[1];
    c->outputs = shape[2];
    archive_part(a, name, "A", &c->A, c->stages * c->stages);
    archive_part(a, name, "U", &c->U, c->stages * c->inputs);
    archive_part(a, name, "B", &c->B, c->outputs * c->stages);
    archive_part(a, name, "V", &c->V, c->outputs * c->inputs);
    archive_part(a, name, "weights", &c->weights, c->stages);
    archive_part(a, name, "abscissae", &c->abscissae, c->stages);
}
