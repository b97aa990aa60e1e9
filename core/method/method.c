#include "method/method.h"

#include "analysis/derive.h"
#include "analysis/rounding.h"
#include "analysis/spectrum.h"
#include "analysis/symmetry.h"
#include "tableau/least_squares.h"

#include <limits.h>

const char *describe_failure(scope *s, const order_result *result)
{
    const tree_value *first = result->failing.items;
    const size_t others = result->failing.count - 1;
    return text_of(s, "the %scondition for the tree %s fails by %.2g%s%s",
                   result->finish_fails ? "finish's " : "", first->tree, real_size(first->value),
                   real_size(first->value) < 1e-5 && result->order < 4
                       ? " (is a coefficient miscopied, or good to fewer digits?)"
                       : "",
                   others ? text_of(s, ", and %zu more fail", others) : "");
}

const char *describe_undecided(scope *s, const order_result *result)
{
    return text_of(s, "the digits cannot decide between %d and %d%s",
                   result->order - result->undecided, result->order,
                   result->at_least ? " or more" : "");
}

/* Returns the order if the test of the claim has settled it, and otherwise 0. */
static int warn_of_faults(scope *s, const glm *m, const consistency *c, int claimed_order)
{
    int settled = 0;
    scope *work = scope_child(s);
    const finding stable = find_spectrum(work, m->step.V).zero_stable;
    if (stable.verdict == FAILS)
        warn(s, DOUBT_METHOD,
             "the method is not zero-stable, so its errors grow at any step size: %s",
             stable.reason);
    const rounding digits = find_rounding(work, m);
    if (digits.largest_error > 10 * TOLERANCE &&
        method_order(work, m, c->u, MAX_START_ORDER).residual > TOLERANCE)
        warn(s, NOTE_INPUT,
             "the coefficients are rounded to about %d digits, which limits the accuracy at any "
             "step size",
             digits.given);
    if (claimed_order) {
        order_result found = method_order(work, m, c->u, claimed_order);
        if (found.order < claimed_order && c->simple && digits.inexact_entries)
            found = order_beside_best(found, attainable_order(work, m, c, claimed_order + 1));
        if (found.order < claimed_order && !found.at_least)
            warn(s, DOUBT_METHOD, "the file claims order %d, but the method has order %d: %s",
                 claimed_order, found.order, describe_failure(work, &found));
        settled = found.at_least || found.undecided ? 0 : found.order;
    }
    scope_close(work);
    return settled;
}

/* u, followed by all unit vectors but one. Every new value but the first is then O(h), and only the
 * first needs compensated summation. A sparse tableau stays sparse. */
static matrix stepping_basis(scope *s, matrix u)
{
    size_t pivot = 0;
    while (real_size(u.entries[pivot]) < matrix_size(u) / 2)
        pivot++;
    const matrix basis = matrix_new(s, u.rows, u.rows);
    matrix_place(basis, 0, 0, u);
    for (size_t i = 0, column = 1; i < u.rows; i++)
        if (i != pivot)
            AT(basis, i, column++) = real_of(1);
    return basis;
}

const char *false_splitting_order(scope *s, const splitting_order *found, int claimed)
{
    return found->order < claimed && !found->at_least
               ? text_of(s,
                         "the file claims order %d, but the method has order %d: a condition of "
                         "order %d fails by %.2g of its size",
                         claimed, found->order, found->order + 1, found->miss)
               : NULL;
}

static const method_file *kept(scope *s, const method_file *file)
{
    method_file *copy = NEW(s, method_file, 1);
    *copy = *file;
    return copy;
}

static const method *prepare_splitting(scope *s, const method_file *file)
{
    scope *work = scope_at(s, file->path);
    const finding consistent = splitting_consistency(work, &file->splitting);
    if (consistent.verdict != HOLDS)
        refuse(work, "the method is not consistent: %s", consistent.reason);
    const int claimed = file->claims.order;
    const splitting_order found = splitting_quadratic_order(work, &file->splitting, claimed);
    const char *fault = false_splitting_order(work, &found, claimed);
    if (fault)
        warn(work, DOUBT_METHOD, "%s", fault);
    if (found.residual > 100 * TOLERANCE)
        warn(work, NOTE_INPUT, "the coefficients are rounded, which limits the accuracy");
    scope_close(work);
    method *m = NEW(s, method, 1);
    *m = (method){.name = file->name,
                  .path = file->path,
                  .start = scheme_copying(s),
                  .step = splitting_scheme(s, &file->splitting),
                  .finish = scheme_copying(s),
                  .order = found.at_least ? MAXIMUM(found.order - found.undecided, claimed)
                                          : found.order - found.undecided,
                  .basis = matrix_ones(s, 1, 1),
                  .file = kept(s, file),
                  .settled_order = found.at_least || found.undecided ? 0 : found.order};
    return m;
}

/* A tableau in the stepper's basis, or nothing if it is absent. */
static scheme scheme_in_basis(scope *s, const tableau *t, matrix before, matrix after, matrix v)
{
    if (!tableau_present(t))
        return (scheme){0};
    scope *work = scope_child(s);
    const tableau changed = tableau_in_basis(work, t, before, after);
    const scheme rounded = scheme_of(s, &changed, v);
    scope_close(work);
    return rounded;
}

const method *method_prepare(scope *s, const method_file *file, bool accurate_start)
{
    if (splitting_present(&file->splitting))
        return prepare_splitting(s, file);
    scope *work = scope_at(s, file->path);
    glm whole = file->glm;
    consistency c = check_consistency(work, &whole);
    if (c.finding.verdict != HOLDS)
        refuse(work, "the method is not consistent: %s (off by %.2g)", c.finding.reason,
               c.finding.residual);
    const char *obstacle = complete_method(work, &whole, &c, accurate_start);
    if (obstacle)
        refuse(work, "%s; give \"start\" and \"finish\" in the file", obstacle);
    const stiff_ends stiff =
        derive_stiff_ends(work, &whole, &c, accurate_start || !tableau_present(&file->glm.start),
                          whole.finish.A.rows != file->glm.finish.A.rows);
    c = check_consistency(work, &whole);
    const int order = warn_of_faults(work, &whole, &c, file->claims.order);

    method *m = NEW(s, method, 1);
    *m = (method){.name = file->name,
                  .path = file->path,
                  .order = order ? order : file->claims.order,
                  .basis = stepping_basis(s, c.u),
                  .file = kept(s, file),
                  .settled_order = order};
    const matrix inverse = matrix_inverse(work, m->basis), one = matrix_ones(work, 1, 1);
    if (!inverse.entries)
        refuse(work, "the values are too badly scaled");
    const matrix v = matrix_product(work, inverse, c.v);
    const matrix zero = matrix_new(work, 1, 1);
    m->start = scheme_in_basis(s, &whole.start, one, inverse, zero);
    m->stiff_start = scheme_in_basis(s, &stiff.start, one, inverse, zero);
    m->step = scheme_in_basis(s, &whole.step, m->basis, inverse, v);
    m->finish = scheme_in_basis(s, &whole.finish, m->basis, one, v);
    m->stiff_finish = scheme_in_basis(s, &stiff.finish, m->basis, one, v);
    scope_close(work);
    return m;
}

const method *method_load(scope *s, const char *wanted, bool accurate_start)
{
    const method_file file = method_file_read(s, wanted);
    return method_prepare(s, &file, accurate_start);
}

static int classical_order(scope *s, const method *m)
{
    if (m->settled_order && scheme_is_copy(&m->start) && scheme_is_copy(&m->finish))
        return m->settled_order;
    if (splitting_present(&m->file->splitting)) {
        const splitting_order found = splitting_quadratic_order(s, &m->file->splitting, INT_MAX);
        return MAXIMUM(1, found.order - found.undecided);
    }
    const matrix one = matrix_ones(s, 1, 1);
    const tableau nothing = tableau_without_stages(s, one);
    const tableau step =
        tableau_in_basis(s, &m->file->glm.step, m->basis, matrix_inverse(s, m->basis));
    const order_result found =
        method_order(s, &(glm){nothing, step, nothing, m->file->glm.digits}, one, INT_MAX);
    return MAXIMUM(1, found.order - found.undecided);
}

method_traits method_find_traits(scope *s, const method *m)
{
    scope *work = scope_child(s);
    const int order = classical_order(work, m);
    const bool symmetric =
        order % 2 == 0 && (splitting_present(&m->file->splitting)
                               ? splitting_symmetry(work, &m->file->splitting)
                               : find_minimal_symmetry(work, &m->file->glm.step).finding)
                                  .verdict == HOLDS;
    scope_close(work);
    return (method_traits){order, symmetric};
}

static void archive_stand_in(archive *a, const char *name, scheme *c, const scheme *usual)
{
    if (a->restoring ? !archive_has(a, name) : c->stages == 0)
        return;
    scheme_archive(a, name, c);
    archive_require(a, c->inputs == usual->inputs && c->outputs == usual->outputs, name);
}

void method_archive(archive *a, const char *name, method *m)
{
    archive_string(a, text_of(a->scope, "%s.name", name), &m->name);
    scheme_archive(a, text_of(a->scope, "%s.start", name), &m->start);
    scheme_archive(a, text_of(a->scope, "%s.step", name), &m->step);
    scheme_archive(a, text_of(a->scope, "%s.finish", name), &m->finish);
    archive_stand_in(a, text_of(a->scope, "%s.stiff_start", name), &m->stiff_start, &m->start);
    archive_stand_in(a, text_of(a->scope, "%s.stiff_finish", name), &m->stiff_finish, &m->finish);
    archive_optional(a, text_of(a->scope, "%s.order", name), &m->order, sizeof m->order);
    const size_t r = m->step.inputs;
    archive_require(a,
                    m->start.inputs == 1 && m->start.outputs == r && m->step.outputs == r &&
                        m->finish.inputs == r && m->finish.outputs == 1,
                    text_of(a->scope, "%s.step", name));
}
