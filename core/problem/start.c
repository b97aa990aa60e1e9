#include "problem/start.h"

#include "base/least_root.h"
#include "base/norm.h"

#include <float.h>
#include <string.h>

strings start_velocities(const instance *in)
{
    const strings outputs = in->problem->output_names;
    const size_t half = in->self.dim / 2;
    if (!in->problem->table.momenta || outputs.count < half)
        return (strings){0};
    return (strings){outputs.items + outputs.count - half, half};
}

size_t start_will_set(scope *s, outset *origin, const instance *in, size_t index)
{
    const size_t dim = in->self.dim;
    origin->sets_momentum |= index < dim / 2;
    origin->sets_position |= index >= dim / 2 && index < dim;
    origin->sets_velocity |= index >= dim;
    if (origin->sets_momentum && origin->sets_velocity)
        refuse(s, "the start is given in both velocities and momenta; give one kind, by name");
    return index % dim;
}

bool start_in_velocities(const outset *origin, const instance *in)
{
    return origin->sets_velocity ||
           (origin->sets_position && !origin->sets_momentum &&
            in->problem->table.initial_velocities && start_velocities(in).count);
}

bool start_is_complete(scope *s, const outset *origin, const instance *in, const size_t *others,
                       size_t count)
{
    if (origin->whole || in->problem->table.initial)
        return true;
    bool *given = NEW(s, bool, in->self.dim);
    for (size_t k = 0; k < origin->count; k++)
        given[origin->assignments[k].component] = true;
    for (size_t k = 0; k < count; k++)
        if (others[k] < in->self.dim)
            given[others[k]] = true;
    for (size_t i = 0; i < in->self.dim; i++)
        if (!given[i] && !start_adjusts(origin, i))
            return false;
    return true;
}

/* Replaces the momenta of the problem's own start. */
static void take_velocities(scope *s, double from, const instance *in, double *y)
{
    const glint_problem *table = &in->problem->table;
    if (table->initial_velocities) {
        table->initial_velocities(&in->self, y);
        return;
    }
    const size_t half = in->self.dim / 2, first = in->problem->output_names.count - half;
    const double *state = scope_copy(s, y, in->self.dim, sizeof *y);
    for (size_t i = 0; i < half; i++)
        y[i] = table->outputs[first + i].value(&in->self, from, state);
}

double *start_draft(scope *s, const outset *origin, const instance *in)
{
    const size_t dim = in->self.dim;
    double *y =
        origin->whole ? scope_copy(s, origin->whole, dim, sizeof *y) : instance_initial(s, in);
    y = y ? y : NEW(s, double, dim);
    if (start_in_velocities(origin, in))
        take_velocities(s, origin->from, in, y);
    const constants parameters = constants_of(in, NULL);
    for (size_t k = 0; k < origin->count; k++)
        y[origin->assignments[k].component] =
            constants_evaluate(s, &parameters, origin->assignments[k].source);
    return y;
}

static const double *with_momenta(double from, const instance *in, const double *draft, double *y)
{
    memcpy(y, draft, in->self.dim * sizeof *y);
    in->problem->table.momenta(&in->self, from, draft, y);
    return y;
}

const double *start_state(scope *s, const outset *origin, const instance *in, const double *draft)
{
    return start_in_velocities(origin, in)
               ? with_momenta(origin->from, in, draft, NEW(s, double, in->self.dim))
               : draft;
}

typedef struct levelling {
    const outset *origin;
    const instance *instance;
    meter meter;
    double *draft, *state; /* the second is NULL unless the draft has velocities */
} levelling;

static void try_value(levelling *l, double x)
{
    l->meter.variables[l->origin->adjusted] = l->draft[l->origin->adjusted] = x;
    if (l->state)
        meter_set_state(&l->meter, with_momenta(l->origin->from, l->instance, l->draft, l->state));
}

static double excess(void *context, double x)
{
    levelling *l = context;
    try_value(l, x);
    return meter_value(&l->meter, l->origin->from);
}

/* The largest term of a sum, as it was last evaluated. */
static double largest_term(const meter *m, expression x, int depth)
{
    const expression_node node = m->what->graph->nodes[x];
    const double size = fabs(formula_part(m->formula, x));
    if (!depth || (node.op != OP_ADD && node.op != OP_SUBTRACT && node.op != OP_NEGATE))
        return size;
    return fmax(largest_term(m, node.left, depth - 1),
                node.op == OP_NEGATE ? 0 : largest_term(m, node.right, depth - 1));
}

static double excess_nudged(levelling *l, double x, size_t group, double factor)
{
    const observable *level = l->origin->level;
    try_value(l, x);
    for (size_t i = group; i < level->read_count; i += NOISE_GROUPS)
        if (level->reads[i] != l->origin->adjusted)
            l->meter.variables[level->reads[i]] *= factor;
    const double value = meter_value(&l->meter, l->origin->from);
    meter_set_state(&l->meter, l->draft);
    return value;
}

/* From the last bits of the terms and of the other components. One side of those may be a jump. */
static double noise(void *context, double x)
{
    levelling *l = context;
    const observable *level = l->origin->level;
    const double value = excess(l, x);
    double sum = 2 * DBL_EPSILON * largest_term(&l->meter, level->root, 8);
    for (size_t group = 0; group < MINIMUM(level->read_count, NOISE_GROUPS); group++)
        sum += fmin(fabs(excess_nudged(l, x, group, 1 + 2 * DBL_EPSILON) - value),
                    fabs(excess_nudged(l, x, group, 1 - 2 * DBL_EPSILON) - value));
    return isfinite(sum) ? sum : 0;
}

static void take_in(root_task *task, double size)
{
    if (size != 0) {
        task->low = fmin(task->low, fabs(size) / 1024);
        task->high = fmax(task->high, fabs(size) * 1024);
    }
}

/* Any number in sight may set the scale of the root. */
static void choose_scales(root_task *task, const outset *origin, const instance *in,
                          const double *y)
{
    const expression_graph *g = origin->level->graph;
    take_in(task, 1);
    take_in(task, y[origin->adjusted]);
    take_in(task, largest_size(y, in->self.dim));
    for (size_t k = 0; k < in->problem->parameter_names.count; k++)
        take_in(task, in->self.parameters[k]);
    for (size_t k = 0; k < g->number_count; k++)
        take_in(task, real_to_double(g->numbers[k]));
}

bool start_reach_level(scope *s, const outset *origin, const instance *in, double *draft)
{
    if (!origin->level)
        return true;
    levelling l = {origin, in, meter_new(s, origin->level, in), draft,
                   start_in_velocities(origin, in) ? NEW(s, double, in->self.dim) : NULL};
    meter_set_state(&l.meter, draft);
    root_task task = {excess, noise, &l, INFINITY, 0};
    choose_scales(&task, origin, in, draft);
    draft[origin->adjusted] = least_root(&task);
    return !isnan(draft[origin->adjusted]);
}
