/* SLSQP needs independent constraints. Near a point where all the conditions hold, those whose
 * gradients are independent there imply the rest. */
#include "design/descent.h"

#include <math.h>
#include <nlopt.h>
#include <string.h>

/* NLopt's variables are the changes in the parameters that are not held. */
typedef struct descent {
    scope *scope;
    const landscape *landscape;
    matrix origin;
    const bool *held;
    size_t *free, variables;
    size_t *chosen, constraints;
    double *weights; /* give each constraint a gradient of length 1 */
    double initial_error;

    /* The last point, since NLopt asks for the objective and the constraints in turn. */
    scope *latest;
    double *changes;
    bool wants_slopes;
    defects here, slopes;
} descent;

static double dot(const double *a, const double *b, size_t n)
{
    double sum = 0;
    for (size_t k = 0; k < n; k++)
        sum += a[k] * b[k];
    return sum;
}

/* Gram-Schmidt, taking the longest row that is left. */
static void choose_constraints(descent *d, matrix slopes)
{
    const size_t n = slopes.columns;
    const double *original = matrix_rounded(d->scope, slopes),
                 negligible = 1e-8 * fmax(1, matrix_size(slopes));
    double *rows = matrix_rounded(d->scope, slopes);
    for (; d->constraints < d->variables; d->constraints++) {
        size_t best = 0;
        for (size_t i = 1; i < slopes.rows; i++)
            if (dot(rows + i * n, rows + i * n, n) > dot(rows + best * n, rows + best * n, n))
                best = i;
        const double *pivot = scope_copy(d->scope, rows + best * n, n, sizeof *rows),
                     square = dot(pivot, pivot, n);
        if (sqrt(square) <= negligible)
            return;
        d->chosen[d->constraints] = best;
        d->weights[d->constraints] = 1 / sqrt(dot(original + best * n, original + best * n, n));
        for (double *row = rows; row < rows + slopes.rows * n; row += n) {
            const double share = dot(row, pivot, n) / square;
            for (size_t k = 0; k < n; k++)
                row[k] -= share * pivot[k];
        }
    }
}

static matrix point_at(scope *s, const descent *d, const double *changes)
{
    const matrix x = matrix_copy(s, d->origin);
    for (size_t j = 0; j < d->variables; j++) {
        x.entries[d->free[j]] = real_add(x.entries[d->free[j]], real_of(changes[j]));
        landscape_clamp(d->landscape, x, d->free[j]);
    }
    return x;
}

static void evaluate(void *context)
{
    descent *d = context;
    if (!d->latest)
        d->latest = scope_child(d->scope);
    const matrix x = point_at(d->latest, d, d->changes);
    if (!d->here.unmet.entries)
        d->here = landscape_at(d->latest, d->landscape, x, true);
    if (d->wants_slopes && d->here.unmet.entries && !d->slopes.unmet.entries)
        d->slopes = landscape_slopes(d->latest, d->landscape, x, d->here, d->held);
}

/* Returns whether there is a member there. No failure may jump over NLopt's frames. */
static bool move_to(descent *d, const double *changes, bool wants_slopes)
{
    if (memcmp(changes, d->changes, d->variables * sizeof *changes) != 0) {
        memcpy(d->changes, changes, d->variables * sizeof *changes);
        scope_close(d->latest);
        d->latest = NULL;
        d->here = d->slopes = (defects){0};
    }
    d->wants_slopes = wants_slopes;
    return scope_try(d->scope, evaluate, d, NULL) &&
           (wants_slopes ? d->slopes : d->here).unmet.entries;
}

/* The square of the error, relative to that at the origin. */
static double objective(unsigned n, const double *changes, double *gradient, void *context)
{
    descent *d = context;
    const bool exists = move_to(d, changes, gradient);
    const double scale = 1 / (d->initial_error * d->initial_error),
                 error = column_norm(d->here.errors);
    for (size_t j = 0; gradient && j < n; j++) {
        real sum = real_of(0);
        for (size_t i = 0; exists && i < d->here.errors.rows; i++)
            real_accumulate(&sum, &d->here.errors.entries[i], &AT(d->slopes.errors, i, d->free[j]));
        gradient[j] = 2 * scale * real_to_double(sum);
    }
    return exists ? scale * error * error : HUGE_VAL;
}

static void constraints(unsigned m, double *values, unsigned n, const double *changes,
                        double *gradient, void *context)
{
    descent *d = context;
    const bool exists = move_to(d, changes, gradient);
    for (size_t i = 0; i < m; i++) {
        const size_t row = d->chosen[i];
        values[i] = exists ? d->weights[i] * real_to_double(d->here.unmet.entries[row]) : 1;
        for (size_t j = 0; gradient && j < n; j++)
            gradient[i * n + j] =
                exists ? d->weights[i] * real_to_double(AT(d->slopes.unmet, row, d->free[j])) : 0;
    }
}

static void destroy(void *optimiser)
{
    nlopt_destroy(optimiser);
}

static const double *changes_to(const descent *d, matrix bound)
{
    double *changes = NEW(d->scope, double, d->variables);
    for (size_t j = 0; j < d->variables; j++)
        changes[j] = real_to_double(bound.entries[d->free[j]]) -
                     real_to_double(d->origin.entries[d->free[j]]);
    return changes;
}

/* However NLopt ends, it leaves the best point that it saw, and the caller judges that. That point
 * may owe its lead to the slack in the constraints, so the last is preferred if it is as good. */
static void minimise(descent *d, double *changes)
{
    enum { MOST_EVALUATIONS = 150 };
    double *tolerances = NEW(d->scope, double, d->constraints), least = 0;
    for (size_t i = 0; i < d->constraints; i++)
        tolerances[i] = 1e-8;
    nlopt_opt optimiser = nlopt_create(NLOPT_LD_SLSQP, (unsigned)d->variables);
    if (!optimiser)
        fail_out_of_memory(d->scope);
    scope_defer(d->scope, destroy, optimiser);
    nlopt_set_min_objective(optimiser, objective, d);
    nlopt_set_lower_bounds(optimiser, changes_to(d, d->landscape->lower));
    nlopt_set_upper_bounds(optimiser, changes_to(d, d->landscape->upper));
    nlopt_set_ftol_rel(optimiser, 1e-14);
    nlopt_set_xtol_abs1(optimiser, 1e-11);
    nlopt_set_maxeval(optimiser, MOST_EVALUATIONS);
    if (nlopt_add_equality_mconstraint(optimiser, (unsigned)d->constraints, constraints, d,
                                       tolerances) < 0 ||
        nlopt_optimize(optimiser, changes, &least) == NLOPT_OUT_OF_MEMORY)
        fail_out_of_memory(d->scope);
    if (column_norm(d->here.errors) <= d->initial_error * sqrt(least) * (1 + 1e-5))
        memcpy(changes, d->changes, d->variables * sizeof *changes);
}

matrix descend(scope *s, const landscape *l, matrix x)
{
    scope *work = scope_child(s);
    descent d = {work,
                 l,
                 x,
                 landscape_held(work, l),
                 .free = NEW(work, size_t, x.rows),
                 .chosen = NEW(work, size_t, x.rows),
                 .weights = NEW(work, double, x.rows),
                 .changes = NEW(work, double, x.rows)};
    for (size_t k = 0; k < x.rows; k++)
        if (!d.held[k])
            d.free[d.variables++] = k;
    double *changes = NEW(work, double, x.rows);
    if (move_to(&d, changes, true)) {
        d.initial_error = column_norm(d.here.errors);
        choose_constraints(&d, d.slopes.unmet);
        if (d.constraints < d.variables && d.initial_error > 0)
            minimise(&d, changes);
    }
    const matrix result = point_at(s, &d, changes);
    scope_close(work);
    return result;
}
