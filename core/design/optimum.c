#include "design/optimum.h"

#include "algebra/parser.h"
#include "analysis/derive.h"
#include "analysis/involution.h"
#include "base/random.h"
#include "design/descent.h"
#include "design/polish.h"

/* The order of a symmetric method is even. */
static int next_order(claims claimed)
{
    return claimed.order + (claimed.symmetric == HOLDS && claimed.order % 2 == 0 ? 2 : 1);
}

/* Past it, the analysis has no error coefficients, or no start to go with them. */
static int highest_order(const glm *m)
{
    const int by_trees = order_limit(m) - 1;
    return m->step.V.rows > 1 ? MINIMUM(by_trees, MAX_START_ORDER) : by_trees;
}

landscape landscape_of(scope *s, const method_file *family, const analysis *given,
                       const volatile sig_atomic_t *stop)
{
    const size_t n = family->parameters.names.count, stages = family->glm.step.A.rows;
    claims claimed = family->claims;
    if (!claimed.order && !(given->has_order && given->order.order))
        refuse(s, "the file must claim the \"order\" that its members are to have");
    claimed.order = claimed.order ? claimed.order : given->order.order;
    claimed.order += claimed.symmetric == HOLDS && claimed.order % 2;
    if (claimed.order > highest_order(&family->glm))
        refuse(s, "the error of a method of this size is known only up to order %d",
               highest_order(&family->glm));
    size_t *partner = NEW(s, size_t, stages);
    for (size_t i = 0; i < stages; i++)
        partner[i] =
            given->symmetry.finding.verdict == HOLDS ? given->symmetry.partner[i] : stages - 1 - i;
    const matrix ones = matrix_ones(s, n, 1);
    return (landscape){family,
                       {claimed, permutation_matrix(s, stages, partner)},
                       matrix_scaled(s, real_of(-INFINITY), ones),
                       matrix_scaled(s, real_of(INFINITY), ones),
                       stop,
                       NEW(s, glint_error, 1)};
}

matrix starting_point(scope *s, const landscape *l, uint64_t *seed)
{
    const matrix x = matrix_copy(s, (matrix){l->lower.rows, 1, l->family->parameters.values});
    for (size_t k = 0; k < x.rows; k++) {
        const double lower = real_to_double(l->lower.entries[k]),
                     upper = real_to_double(l->upper.entries[k]),
                     own = real_to_double(x.entries[k]);
        if (seed)
            x.entries[k] = real_of(isfinite(upper - lower)
                                       ? (lower + upper + (upper - lower) * random_signed(seed)) / 2
                                       : own + fmax(1, fabs(own)) * random_signed(seed));
        landscape_clamp(l, x, k);
    }
    return x;
}

static double error_at(scope *s, const landscape *l, matrix x)
{
    return x.entries ? column_norm(landscape_at(s, l, x, true).errors) : (double)INFINITY;
}

/* Each round chooses its constraints afresh. */
static matrix settle(scope *s, const landscape *l, matrix x)
{
    enum { MOST_ROUNDS = 4 };
    double error = error_at(s, l, x);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const matrix next = polish(s, l, descend(s, l, x));
        const double earlier = error;
        error = error_at(s, l, next);
        if (error < earlier)
            x = next;
        if (!(error < earlier * (1 - 1e-6)))
            break;
    }
    return x;
}

/* The error depends on the finish. Where the analysis finds one without stages, it is kept. */
static void choose_finish(scope *s, landscape *l, matrix x)
{
    const glm m = method_file_member(s, l->family, x.entries).glm;
    if (tableau_present(&m.start) || tableau_present(&m.finish) || m.step.V.rows == 1)
        return;
    const consistency c = check_consistency(s, &m);
    if (!c.simple)
        return;
    const tableau finish = derive_finish(s, &m, &c, l->wanted.claimed.order);
    l->wanted.finish = finish.A.rows ? (matrix){0} : finish.V;
}

/* Returns the largest residual. */
static double confirm(scope *s, claims claimed, const analysis *a)
{
    const struct {
        const char *property;
        verdict claimed;
        finding found;
    } each[] = {{"consistent", HOLDS, a->consistency.finding},
                {"zero-stable", HOLDS, a->spectrum.zero_stable},
                {"symmetric", claimed.symmetric, a->symmetry.finding},
                {"G-symplectic", claimed.g_symplectic, a->symplecticity.finding},
                {"parasitism-free", claimed.parasitism_free, a->canonical.parasitism_free}};
    double residual = a->order.residual;
    for (size_t i = 0; i < COUNT_OF(each); i++) {
        if (each[i].claimed != UNDECIDED && each[i].claimed != each[i].found.verdict)
            refuse(s, "the analysis does not confirm that the member found is %s%s",
                   each[i].claimed == HOLDS ? "" : "not ", each[i].property);
        if (each[i].claimed == HOLDS)
            residual = fmax(residual, each[i].found.residual);
    }
    if (!a->has_order || a->order.order < claimed.order || a->stage_order < claimed.stage_order ||
        !a->errors.count)
        refuse(s, "the analysis does not confirm the order of the member found");
    if (residual > POLISHED)
        refuse(s, "the analysis confirms the claims only to %.2g", residual);
    return residual;
}

typedef struct expedition {
    scope *scope;
    landscape landscape;
    matrix x;
    optimum found;
} expedition;

/* An error that all but vanishes is the sign of a higher order, where the search goes on. */
static bool raise_order(expedition *e)
{
    landscape higher = e->landscape;
    higher.wanted.claimed.order = next_order(higher.wanted.claimed);
    if (higher.wanted.claimed.order > highest_order(&higher.family->glm) ||
        error_at(e->scope, &e->landscape, e->x) > 1e-6)
        return false;
    const matrix x = polish(e->scope, &higher, e->x);
    if (x.entries)
        e->landscape = higher, e->x = x;
    return x.entries;
}

static void explore(void *context)
{
    expedition *e = context;
    scope *s = e->scope;
    landscape *l = &e->landscape;
    e->x = polish(s, l, e->x);
    if (!e->x.entries)
        return;
    do {
        choose_finish(s, l, e->x);
        e->x = settle(s, l, e->x);
    } while (raise_order(e));
    const matrix x = simplify(s, l, e->x);
    for (size_t k = 0; k < x.rows; k++)
        x.entries[k] = parse_constant(s, format_real(x.entries[k], 40).text);
    const method_file member = method_file_member(s, l->family, x.entries);
    const analysis *a = analyse(s, &member.glm);
    const double residual = confirm(s, l->wanted.claimed, a);
    e->found = (optimum){x, a->order.order, error_norm(a), residual};
}

optimum optimum_from(scope *s, const landscape *l, matrix start)
{
    expedition e = {scope_muted(s), *l, start};
    scope_try(s, explore, &e, l->trouble);
    if (e.found.x.entries)
        e.found.x = matrix_copy(s, e.found.x);
    scope_close(e.scope);
    return e.found;
}

bool optimum_beats(const optimum *one, const optimum *other)
{
    return one->order != other->order ? one->order > other->order
                                      : one->error_norm < other->error_norm * (1 - 1e-9);
}
