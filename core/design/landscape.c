#include "design/landscape.h"

#include "linear/eigen.h"

#include <math.h>

scope *scope_muted(scope *parent)
{
    return scope_listening(parent, NULL, NULL, true);
}

typedef struct visit {
    scope *owner, *work;
    const landscape *landscape;
    matrix x;
    bool with_errors;
    defects found;
} visit;

/* The error tends to fall as roots leave the unit circle, so that is a wall to the descent. Off the
 * claims, the root near 1 may stray, and so may the others of a method that is to keep a structure.
 */
static void require_stable_roots(scope *s, const landscape *l, matrix V)
{
    const claims claimed = l->wanted.claimed;
    const matrix given = l->family->glm.step.V;
    if (claimed.symmetric == HOLDS || claimed.g_symplectic == HOLDS ||
        (V.rows == given.rows && matrix_distance(V, given) == 0))
        return;
    const double complex *roots = eigenvalues(s, V.rows, matrix_rounded(s, V));
    size_t principal = 0;
    for (size_t i = 1; i < V.rows; i++)
        if (cabs(roots[i] - 1) < cabs(roots[principal] - 1))
            principal = i;
    for (size_t i = 0; i < V.rows; i++)
        if (i != principal && cabs(roots[i]) > 1 + 1e-13)
            refuse(s, "the member is not zero-stable");
}

static void evaluate(void *context)
{
    visit *v = context;
    const landscape *l = v->landscape;
    const method_file member = method_file_member(v->work, l->family, v->x.entries);
    if (v->with_errors)
        require_stable_roots(v->work, l, member.glm.step.V);
    const defects found = find_defects(v->work, &l->wanted, &member.glm, v->with_errors);
    if (!isfinite(matrix_size(found.unmet) + matrix_size(found.errors)))
        refuse(v->work, "the conditions are not finite");
    v->found = (defects){matrix_copy(v->owner, found.unmet), matrix_copy(v->owner, found.errors)};
}

defects landscape_at(scope *s, const landscape *l, matrix x, bool with_errors)
{
    visit v = {s, scope_muted(s), l, x, with_errors};
    if (!*l->stop)
        scope_try(s, evaluate, &v, l->trouble);
    scope_close(v.work);
    return v.found;
}

defects landscape_slopes(scope *s, const landscape *l, matrix x, defects here, const bool *held)
{
    /* The analysis takes 1e-32 for zero, and this is its square root. */
    const real h = real_of(0x1p-53), scale = real_of(0x1p53);
    defects slopes = {matrix_new(s, here.unmet.rows, x.rows),
                      matrix_new(s, here.errors.rows, x.rows)};
    scope *work = scope_child(s);
    for (size_t k = 0; k < x.rows; k++) {
        if (held[k])
            continue;
        const matrix moved = matrix_copy(work, x);
        moved.entries[k] = real_add(x.entries[k], h);
        const defects there = landscape_at(work, l, moved, here.errors.rows);
        if (there.unmet.rows != here.unmet.rows) {
            slopes = (defects){0};
            break;
        }
        matrix_place(slopes.unmet, 0, k,
                     matrix_scaled(work, scale, matrix_difference(work, there.unmet, here.unmet)));
        matrix_place(
            slopes.errors, 0, k,
            matrix_scaled(work, scale, matrix_difference(work, there.errors, here.errors)));
    }
    scope_close(work);
    return slopes;
}

bool *landscape_held(scope *s, const landscape *l)
{
    bool *held = NEW(s, bool, l->lower.rows);
    for (size_t k = 0; k < l->lower.rows; k++)
        held[k] = real_to_double(l->lower.entries[k]) == real_to_double(l->upper.entries[k]);
    return held;
}

bool landscape_clamp(const landscape *l, matrix x, size_t k)
{
    const double value = real_to_double(x.entries[k]);
    const bool low = value <= real_to_double(l->lower.entries[k]),
               high = value >= real_to_double(l->upper.entries[k]);
    if (low || high)
        x.entries[k] = (low ? l->lower : l->upper).entries[k];
    return low || high;
}

double column_norm(matrix column)
{
    double norm = column.entries ? 0 : INFINITY;
    for (size_t i = 0; column.entries && i < column.rows; i++)
        norm = hypot(norm, real_to_double(column.entries[i]));
    return norm;
}
