/* Holds the force, the velocity and the masses to `rhs`, and to what they must not depend on. */
#include "problem/verify_trial.h"

#include <string.h>

/* One way to call one half. */
typedef struct form {
    const lane_trial *trial;
    const char *name;
    const glint_half_kernel *kernel;
    bool batched, is_force;
} form;

/* Rows of lanes. The force writes its own notes. */
typedef struct arguments {
    const double *t, *p, *q, *notes;
} arguments;

/* Each array has one row too many, which must stay unwritten. */
typedef struct outputs {
    double *notes, *rate;
} outputs;

static double *column_of(scope *s, const double *rows, size_t count, size_t lane)
{
    double *column = NEW(s, double, count);
    for (size_t i = 0; i < count; i++)
        column[i] = rows[i * TRIAL_LANES + lane];
    return column;
}

static void call_in_lane(scope *s, const form *f, arguments given, size_t lane, outputs out)
{
    const partition *halves = f->trial->instance->halves;
    const size_t count = halves->count;
    double *notes = column_of(s, out.notes, halves->notes + 1, lane),
           *rate = column_of(s, out.rate, count + 1, lane);
    const bool failed =
        f->kernel->one(&f->trial->selves[lane], given.t[lane], column_of(s, given.p, count, lane),
                       column_of(s, given.q, count, lane), notes, rate);
    for (size_t i = 0; i <= count; i++)
        out.rate[i * TRIAL_LANES + lane] = failed && i < count ? NAN : rate[i];
    for (size_t i = 0; i <= halves->notes; i++)
        out.notes[i * TRIAL_LANES + lane] = failed && i < halves->notes ? NAN : notes[i];
}

static outputs call_form(scope *s, const form *f, arguments given)
{
    const lane_trial *x = f->trial;
    const partition *halves = x->instance->halves;
    const outputs out = {unwritten_rows(s, halves->notes + 1),
                         unwritten_rows(s, halves->count + 1)};
    if (!f->is_force)
        memcpy(out.notes, given.notes, halves->notes * TRIAL_LANES * sizeof *out.notes);
    if (f->batched)
        f->kernel->lanes(&x->instance->self, &(glint_lanes){TRIAL_LANES, given.t, x->parameters},
                         given.p, given.q, out.notes, out.rate);
    else
        for (size_t lane = 0; lane < TRIAL_LANES; lane++)
            call_in_lane(s, f, given, lane, out);
    return out;
}

static bool row_has_unwritten(const double *row)
{
    for (size_t lane = 0; lane < TRIAL_LANES; lane++)
        if (row[lane] == UNWRITTEN)
            return true;
    return false;
}

static bool row_has_written(const double *row)
{
    for (size_t lane = 0; lane < TRIAL_LANES; lane++)
        if (row[lane] != UNWRITTEN)
            return true;
    return false;
}

static size_t component_of(const form *f, size_t i)
{
    const partition *halves = f->trial->instance->halves;
    return f->is_force ? halves->momenta[i] : halves->positions[i];
}

static const char *value_fault(scope *work, const form *f, arguments exact)
{
    scope *s = f->trial->scope;
    const size_t count = f->trial->instance->halves->count,
                 notes = f->trial->instance->halves->notes;
    const outputs out = call_form(work, f, exact);
    if (row_has_written(out.rate + count * TRIAL_LANES))
        return text_of(s, "%s writes rate[%zu], past the end", f->name, count);
    if (row_has_written(out.notes + notes * TRIAL_LANES))
        return text_of(s, "%s writes notes[%zu], past the end", f->name, notes);
    for (size_t i = 0; i < notes; i++) {
        const double *row = out.notes + i * TRIAL_LANES;
        if (row_has_unwritten(row))
            return text_of(s, "%s never writes notes[%zu]", f->name, i);
        if (differing_lane(row, exact.notes + i * TRIAL_LANES) != TRIAL_LANES)
            return text_of(s, "%s leaves another value in notes[%zu] than the plain force does",
                           f->name, i);
    }
    const char *fault = NULL;
    for (size_t i = 0; !fault && i < count; i++)
        fault = lane_trial_fault(f->trial, f->name, component_of(f, i), out.rate + i * TRIAL_LANES);
    return fault;
}

/* `changed` differs from the true arguments in `what`, which the half must not read. */
static const char *dependence_fault(scope *work, const form *f, arguments changed, const char *what)
{
    const lane_trial *x = f->trial;
    const outputs out = call_form(work, f, changed);
    for (size_t i = 0; i < x->instance->halves->count; i++) {
        const size_t component = component_of(f, i);
        if (lane_trial_fault(x, f->name, component, out.rate + i * TRIAL_LANES))
            return text_of(x->scope, "%s depends on %s for dydt[%zu] (%s); declare it `coupled`",
                           f->name, what, component, state_name(x->scope, x->instance, component));
    }
    return NULL;
}

static const char *notes_fault(scope *work, const form *f, arguments changed)
{
    const outputs out = call_form(work, f, changed);
    for (size_t i = 0; i < f->trial->instance->halves->notes; i++) {
        double *row = out.notes + i * TRIAL_LANES;
        const double *wanted = changed.notes + i * TRIAL_LANES;
        /* Where the force fails for these momenta, its notes say nothing. */
        for (size_t lane = 0; lane < TRIAL_LANES; lane++)
            row[lane] = isnan(row[lane]) ? wanted[lane] : row[lane];
        if (differing_lane(row, wanted) != TRIAL_LANES)
            return text_of(f->trial->scope, "notes[%zu] of %s depends on p", i, f->name);
    }
    return NULL;
}

static const double *scaled_rows(scope *s, const double *rows, size_t count, double factor)
{
    double *scaled = unwritten_rows(s, count);
    for (size_t i = 0; i < count * TRIAL_LANES; i++)
        scaled[i] = factor * rows[i];
    return scaled;
}

static const char *independence_fault(scope *work, const form *f, arguments exact, double factor)
{
    const partition *halves = f->trial->instance->halves;
    arguments changed = exact;
    if (f->is_force) {
        changed.p = scaled_rows(work, exact.p, halves->count, factor);
        return halves->coupled ? notes_fault(work, f, changed)
                               : dependence_fault(work, f, changed, "p");
    }
    if (halves->coupled)
        return NULL;
    changed.q = scaled_rows(work, exact.q, halves->count, factor);
    const char *fault = dependence_fault(work, f, changed, "q");
    changed = exact;
    changed.t = scaled_rows(work, exact.t, 1, factor);
    return fault ? fault : dependence_fault(work, f, changed, "t");
}

/* NaN shows a dependence however weak, and a change of sign one that hides in a comparison. */
static const char *form_fault(const form *f, arguments exact)
{
    const double factors[] = {NAN, -0.7};
    scope *work = scope_child(f->trial->scope);
    const char *fault = value_fault(work, f, exact);
    for (size_t i = 0; !fault && i < COUNT_OF(factors); i++)
        fault = independence_fault(work, f, exact, factors[i]);
    scope_close(work);
    return fault;
}

static const char *half_fault(const lane_trial *x, bool is_force, arguments exact)
{
    const glint_problem *table = &x->instance->problem->table;
    const char *fault = NULL;
    for (const glint_half_kernel *k = is_force ? table->force : table->velocity; k->one; k++)
        for (int batched = 0; !fault && simd_available(k->simd) && batched <= !!k->lanes;
             batched++) {
            const char *name = text_of(x->scope, "the %s%s for %s", batched ? "batched " : "",
                                       is_force ? "force" : "velocity", simd_name(k->simd));
            fault = form_fault(&(form){x, name, k, batched, is_force}, exact);
        }
    return fault;
}

/* Each lane's parameters may change a mass, but not the places of a pair. */
static const char *pair_fault(const lane_trial *x, size_t i)
{
    const partition *halves = x->instance->halves;
    const size_t momentum = halves->momenta[i], position = halves->positions[i];
    double rate[TRIAL_LANES];
    for (size_t lane = 0; lane < TRIAL_LANES; lane++) {
        glint_pair pair = {i, halves->count + i, 1};
        if (x->instance->problem->table.pair)
            x->instance->problem->table.pair(&x->selves[lane], i, &pair);
        if (pair.momentum != momentum || pair.position != position)
            return text_of(x->scope, "the places of pair %zu change with the parameters", i);
        rate[lane] = pair.inverse_mass * x->y[momentum * TRIAL_LANES + lane];
    }
    if (halves->velocity.one ||
        differing_lane(rate, x->expected + position * TRIAL_LANES) == TRIAL_LANES)
        return NULL;
    const char *product =
        text_of(x->scope, "inverse_mass times %s", state_name(x->scope, x->instance, momentum));
    return lane_trial_fault(x, product, position, rate);
}

static arguments true_arguments(const lane_trial *x)
{
    const partition *halves = x->instance->halves;
    double *p = unwritten_rows(x->scope, halves->count),
           *q = unwritten_rows(x->scope, halves->count);
    for (size_t i = 0; i < halves->count; i++)
        for (size_t lane = 0; lane < TRIAL_LANES; lane++) {
            p[i * TRIAL_LANES + lane] = x->y[(size_t)halves->momenta[i] * TRIAL_LANES + lane];
            q[i * TRIAL_LANES + lane] = x->y[(size_t)halves->positions[i] * TRIAL_LANES + lane];
        }
    arguments exact = {x->t, p, q, NULL};
    const form plain = {.trial = x, .kernel = &halves->force, .is_force = true};
    exact.notes = call_form(x->scope, &plain, exact).notes;
    return exact;
}

check verify_halves(scope *s, const probes *at)
{
    static const char name[] = "force and velocity";
    const partition *halves = at->instance->halves;
    if (at->instance->self.dim > LARGEST_TRIAL)
        return (check){name, CHECK_SKIPPED, "too many components; verify a smaller instance"};
    const lane_trial x = lane_trial_new(s, at);
    const arguments exact = true_arguments(&x);
    const char *fault = half_fault(&x, true, exact);
    if (!fault && halves->velocity.one)
        fault = half_fault(&x, false, exact);
    for (size_t i = 0; !fault && i < halves->count; i++)
        fault = pair_fault(&x, i);
    return fault ? (check){name, CHECK_FAILED, fault}
                 : (check){name, CHECK_PASSED, "agree with rhs"};
}
