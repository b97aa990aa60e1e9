/* Levenberg and Marquardt's method, damped in proportion to the residual. That converges
 * quadratically although the conditions are redundant and their solutions are not isolated (Fan and
 * Yuan, Computing 74, 2005). */
#include "design/polish.h"

#include "tableau/least_squares.h"

#include <math.h>

/* Solves for the residual scaled to 1, since `least_squares` takes a tiny result for noise. */
static matrix damped_step(scope *s, matrix slopes, matrix unmet, double damping)
{
    const double size = column_norm(unmet), above_noise = 1e-24;
    const size_t n = slopes.columns;
    const matrix ridge =
        matrix_scaled(s, real_of(sqrt(damping * size + above_noise)), matrix_identity(s, n));
    const matrix wanted = matrix_scaled(s, real_div(real_of(-1), real_of(size)), unmet);
    return matrix_scaled(s, real_of(size),
                         least_squares(s, matrix_above(s, slopes, ridge),
                                       matrix_above(s, wanted, matrix_new(s, n, 1))));
}

typedef struct iterate {
    matrix x;
    defects here;
    bool *held;
    double damping;
} iterate;

/* Returns false if no step does better. A parameter that reaches a bound stays there. */
static bool advance(scope *s, const landscape *l, iterate *it)
{
    enum { ATTEMPTS = 12 };
    const matrix slopes = landscape_slopes(s, l, it->x, it->here, it->held).unmet;
    for (int attempt = 0; slopes.entries && attempt < ATTEMPTS; attempt++) {
        const matrix x = matrix_sum(s, it->x, damped_step(s, slopes, it->here.unmet, it->damping));
        bool *held = NEW(s, bool, x.rows);
        for (size_t k = 0; k < x.rows; k++)
            held[k] = landscape_clamp(l, x, k) || it->held[k];
        const defects there = landscape_at(s, l, x, false);
        if (column_norm(there.unmet) < column_norm(it->here.unmet)) {
            *it = (iterate){x, there, held, it->damping / 4};
            return true;
        }
        it->damping *= 8;
    }
    return false;
}

static matrix polish_holding(scope *s, const landscape *l, matrix x, const bool *held)
{
    enum { PATIENCE = 8, MOST_STEPS = 200 };
    scope *work = scope_child(s);
    iterate it = {x, landscape_at(work, l, x, false), scope_copy(work, held, x.rows, sizeof *held),
                  0.1};
    double size = column_norm(it.here.unmet), earlier = size;
    for (int step = 1; step <= MOST_STEPS && isfinite(size) && size > POLISHED / 1000; step++) {
        if (!advance(work, l, &it))
            break;
        size = column_norm(it.here.unmet);
        if (step % PATIENCE)
            continue;
        if (size > earlier / 2)
            break;
        earlier = size;
    }
    const bool polished = size <= POLISHED / 10;
    if (!polished && isfinite(size))
        format_into(l->trouble->message, sizeof l->trouble->message,
                    "the conditions were left unmet by %.2g", size);
    const matrix result = polished ? matrix_copy(s, it.x) : (matrix){0};
    scope_close(work);
    return result;
}

matrix polish(scope *s, const landscape *l, matrix x)
{
    return polish_holding(s, l, x, landscape_held(s, l));
}

static bool find_short_fraction(real x, real *fraction)
{
    enum { LONGEST = 100 };
    const double value = real_to_double(x), near = 1e-6;
    for (int q = 1; q <= LONGEST; q++)
        if (fabs(value - round(value * q) / q) <= near) {
            *fraction = real_div(real_of(round(value * q)), real_of(q));
            return true;
        }
    return false;
}

matrix simplify(scope *s, const landscape *l, matrix x)
{
    const double allowed = column_norm(landscape_at(s, l, x, true).errors) * (1 + 1e-12);
    bool *held = landscape_held(s, l);
    for (size_t k = 0; k < x.rows; k++) {
        matrix trial = matrix_copy(s, x);
        if (held[k] || !find_short_fraction(x.entries[k], &trial.entries[k]))
            continue;
        landscape_clamp(l, trial, k);
        held[k] = true;
        trial = polish_holding(s, l, trial, held);
        held[k] = trial.entries && column_norm(landscape_at(s, l, trial, true).errors) <= allowed;
        if (held[k])
            x = trial;
    }
    return x;
}
