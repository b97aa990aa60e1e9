#include "problem/clocked.h"

#include "algebra/derivative.h"
#include "algebra/formula.h"
#include "base/norm.h"
#include "problem/jacobian.h"

#include <float.h>
#include <string.h>

typedef enum trouble { NONE, BAD_RATE, F_FAILS, F_NOT_FINITE, FORM_NOT_FINITE } trouble;

typedef struct incident {
    trouble trouble;
    double t, g;
    size_t component; /* of f, that is not finite */
} incident;

typedef struct clocked {
    const instance *inner;
    const clock_rate *rate;
    double from;
    meter meter;                        /* its formula has all the terms */
    jacobian *differences;              /* in place of the problem's own Jacobian, or NULL */
    double *varied;                     /* (y, d) of the problem itself, and then their rates */
    incident last, first;               /* the last evaluation, and the first that failed */
    double largest_slope, largest_term; /* of g f, and of the terms in H - E, at the last */
} clocked;

const clock_rate *clock_rate_parse(scope *s, const char *source, const instance *in, strings added)
{
    const observable parsed = observable_parse(s, source, in, added);
    expression_graph *graph = parsed.graph;
    const expression g = parsed.root;
    const real *constant = graph_constant(graph, g);
    if (constant && !(real_to_double(*constant) > 0))
        refuse(s, "the clock is %s; it must be positive",
               format_double(real_to_double(*constant)).text);

    const size_t candidates = in->self.dim + 1, most = parsed.read_count + 1;
    const bool *involved = graph_variables_in(s, graph, &g, 1, candidates);
    const expression *slopes =
        in->problem->table.hamiltonian ? gradient(s, graph, g, candidates) : NULL;
    clock_rate *rate = NEW(s, clock_rate, 1);
    *rate = (clock_rate){text_of(s, "%s", source), parsed, 0, NEW(s, size_t, most),
                         NEW(s, expression, 1 + most)};
    rate->terms[0] = g;
    for (size_t i = 0; i < candidates; i++)
        if (involved[i] || parsed.call_count) {
            rate->variables[rate->count++] = i;
            rate->terms[rate->count] = slopes ? slopes[i] : g;
        }
    return rate;
}

/* Returns whether g is positive and finite. */
static bool read_clock(clocked *c, const double *state)
{
    const size_t dim = c->inner->self.dim;
    c->last.t = c->from + state[dim];
    c->last.g = meter_read(&c->meter, c->last.t, state);
    return c->last.g > 0 && isfinite(c->last.g);
}

/* For a clock with outputs or invariants, which are not formulas. The result multiplies H - E, so
 * its error is of no account. */
static double central_difference(clocked *c, const double *state, size_t i)
{
    const size_t dim = c->inner->self.dim, half = dim / 2;
    const double t = c->last.t;
    if (i == dim) {
        const double h = cbrt(DBL_EPSILON * fmax(fabs(t), 1));
        return (meter_value(&c->meter, t + h) - meter_value(&c->meter, t - h)) / (2 * h);
    }
    const double size = largest_size(state + (i < half ? 0 : half), half),
                 h = cbrt(DBL_EPSILON) * (size > 0 ? size : 1);
    c->meter.variables[i] = state[i] + h;
    const double ahead = meter_value(&c->meter, t);
    c->meter.variables[i] = state[i] - h;
    const double behind = meter_value(&c->meter, t);
    c->meter.variables[i] = state[i];
    return (ahead - behind) / (2 * h);
}

/* Adds the terms in H - E, and gives E its slope. Returns whether they are finite. */
static bool complete_form(clocked *c, const double *state, double *slope)
{
    const glint_problem *table = &c->inner->problem->table;
    const glint_instance *inner = &c->inner->self;
    const size_t dim = inner->dim, half = dim / 2, energy = dim + 1;
    const double excess = table->hamiltonian(inner, c->last.t, state) - state[energy];
    slope[energy] =
        table->hamiltonian_by_t ? c->last.g * table->hamiltonian_by_t(inner, c->last.t, state) : 0;
    double zero_if_finite = 0 * slope[energy];
    c->largest_slope = largest_size(slope, dim);
    c->largest_term = 0;
    for (size_t k = 0; k < c->rate->count; k++) {
        const size_t i = c->rate->variables[k];
        const double term = excess * (c->rate->g.call_count
                                          ? central_difference(c, state, i)
                                          : formula_part(c->meter.formula, c->rate->terms[1 + k]));
        zero_if_finite += 0 * term;
        if (i == dim)
            slope[energy] += term;
        else if (i < half)
            slope[i + half] += term;
        else
            slope[i - half] -= term;
        if (i < dim)
            c->largest_term = MAXIMUM(c->largest_term, fabs(term));
    }
    return zero_if_finite == 0;
}

static trouble evaluate(clocked *c, const double *state, double *slope)
{
    const size_t dim = c->inner->self.dim;
    if (!read_clock(c, state))
        return BAD_RATE;
    if (!instance_slope(c->inner, c->last.t, state, slope))
        return F_FAILS;
    for (size_t i = 0; i < dim; i++) {
        if (!isfinite(slope[i])) {
            c->last.component = i;
            return F_NOT_FINITE;
        }
        slope[i] *= c->last.g;
    }
    slope[dim] = c->last.g;
    return !c->inner->problem->table.hamiltonian || complete_form(c, state, slope)
               ? NONE
               : FORM_NOT_FINITE;
}

static int rhs(const glint_instance *self, double tau, const double *state, double *slope)
{
    (void)tau;
    clocked *c = self->data;
    c->last.trouble = evaluate(c, state, slope);
    if (c->last.trouble && !c->first.trouble)
        c->first = c->last;
    return c->last.trouble != NONE;
}

static int still_variational(const glint_instance *self, double tau, const double *state,
                             double *rates)
{
    const clocked *c = self->data;
    const size_t dim = c->inner->self.dim;
    double *found = c->varied + 2 * dim;
    memcpy(c->varied, state, dim * sizeof *state);
    memcpy(c->varied + dim, state + self->dim, dim * sizeof *state);
    if (rhs(self, tau, state, rates) ||
        c->inner->problem->variational.rhs(&c->inner->self, c->last.t, c->varied, found))
        return 1;
    for (size_t i = 0; i < self->dim; i++)
        rates[self->dim + i] = i < dim ? c->last.g * found[dim + i] : 0;
    return 0;
}

/* The problem writes J in its own layout, and each entry then moves up to its place. */
static int still_jacobian(const glint_instance *self, double tau, const double *state,
                          double *values)
{
    (void)tau;
    clocked *c = self->data;
    const glint_instance *inner = &c->inner->self;
    if (!read_clock(c, state) ||
        (c->differences ? !jacobian_update(c->differences, c->last.t, state)
                        : c->inner->problem->table.jacobian(inner, c->last.t, state, values)))
        return 1;
    const double *given = c->differences ? c->differences->values : values;
    for (size_t i = inner->dim; i-- > 0;) {
        const pattern_row from = pattern_row_of(&inner->structure, inner->dim, i),
                          to = pattern_row_of(&self->structure, self->dim, i);
        for (size_t k = to.end - to.first; k-- > 0;)
            values[to.first + k] =
                from.first + k < from.end ? c->last.g * given[from.first + k] : 0;
    }
    return 0;
}

/* A dense or banded structure fits any dimension. A sparse one gets empty rows. */
static glint_structure padded(scope *s, const glint_instance *inner, size_t dim)
{
    glint_structure structure = inner->structure;
    if (structure.layout != GLINT_SPARSE)
        return structure;
    size_t *row_start = NEW(s, size_t, dim + 1);
    for (size_t i = 0; i <= dim; i++)
        row_start[i] = structure.row_start[MINIMUM(i, inner->dim)];
    structure.row_start = row_start;
    return structure;
}

const instance *clocked_new(scope *s, const instance *inner, const clock_rate *rate, double from,
                            bool for_tangents)
{
    const problem *p = inner->problem;
    const size_t dim = inner->self.dim;
    if (p->table.hamiltonian && dim % 2)
        refuse(s, "%s has a `hamiltonian`, but its dimension is odd", p->name);
    clocked *c = NEW(s, clocked, 1);
    *c = (clocked){inner, rate, from, meter_new(s, &rate->g, inner)};
    c->meter.formula = formula_of_several(s, rate->g.graph, rate->terms, 1 + rate->count);
    if (!p->table.jacobian && (for_tangents || inner->self.structure.layout != GLINT_DENSE))
        c->differences = jacobian_new(s, &p->table, &inner->self);

    static const glint_kernel variationals[] = {{still_variational}, {0}};
    if (for_tangents && p->variational.rhs)
        c->varied = NEW(s, double, 4 * dim);

    strings names = state_names(s, inner);
    strings_add(s, &names, "t");
    if (p->table.hamiltonian)
        strings_add(s, &names, "the energy");
    const glint_problem table = {GLINT_PROBLEM_HEADER,
                                 .dim = names.count,
                                 .rhs = rhs,
                                 .state_names = names.items,
                                 .jacobian =
                                     p->table.jacobian || c->differences ? still_jacobian : NULL,
                                 .structure = padded(s, &inner->self, names.count),
                                 .variational = c->varied ? variationals : NULL};
    return instance_new(s, problem_from_table(s, &table, p->name, c), NULL);
}

double *clocked_initial(scope *s, const instance *in, const double *y)
{
    const clocked *c = in->self.data;
    const glint_instance *inner = &c->inner->self;
    double *state = memcpy(NEW(s, double, in->self.dim), y, inner->dim * sizeof *y);
    if (c->inner->problem->table.hamiltonian)
        state[inner->dim + 1] = c->inner->problem->table.hamiltonian(inner, c->from, y);
    return state;
}

double clocked_rate(const instance *in, const double *state)
{
    clocked *c = in->self.data;
    read_clock(c, state);
    return c->last.g;
}

bool clocked_strays(const instance *in)
{
    const clocked *c = in->self.data;
    return c->largest_term > c->largest_slope;
}

void clocked_forget(const instance *in)
{
    ((clocked *)in->self.data)->first.trouble = NONE;
}

static const char *describe(scope *s, const clocked *c, incident at)
{
    const char *t = text_of(s, "%s", format_double(at.t).text);
    switch (at.trouble) {
    case BAD_RATE:
        return text_of(s, "the clock is %s at t = %s; it must be positive and finite",
                       format_double(at.g).text, t);
    case F_FAILS: return text_of(s, "f reports a failure at t = %s", t);
    case F_NOT_FINITE:
        return text_of(s, "f is not finite in the component %s, in a stage at t = %s",
                       state_name(s, c->inner, at.component), t);
    default:
        return text_of(s, "the Hamiltonian or a derivative of the clock is not finite at t = %s",
                       t);
    }
}

/* If the last evaluation failed, the stepper blames f, and tells the time in tau. */
const char *clocked_explain(scope *s, const instance *in, const char *fault, double t, double reach)
{
    const clocked *c = in->self.data;
    if (c->last.trouble)
        return describe(s, c, c->last);
    return c->first.trouble && fabs(c->first.t - t) <= reach
               ? text_of(s, "%s; on the way, %s", fault, describe(s, c, c->first))
               : fault;
}
