#include "problem/observable.h"

#include "problem/vocabulary.h"

#include <string.h>

static size_t first_output(const instance *in)
{
    return in->self.dim + 1 + in->problem->parameter_names.count;
}

static size_t variable_count(const instance *in)
{
    return first_output(in) + in->problem->output_names.count + in->problem->invariant_names.count;
}

/* The problem's own functions may read any component. */
static observable observable_of(scope *s, expression_graph *g, expression root, const instance *in)
{
    const size_t count = variable_count(in);
    const bool *involved = graph_variables_in(s, g, &root, 1, count);
    observable o = {g, root, .reads = NEW(s, size_t, in->self.dim),
                    .calls = NEW(s, size_t, count - first_output(in))};
    for (size_t i = first_output(in); i < count; i++)
        if (involved[i])
            o.calls[o.call_count++] = i;
    for (size_t i = 0; i < in->self.dim; i++)
        if (involved[i] || o.call_count)
            o.reads[o.read_count++] = i;
    return o;
}

observable observable_parse(scope *s, const char *source, const instance *in, strings added)
{
    expression_graph *g = graph_new(s);
    scope *work = scope_child(s);
    const vocabulary words = vocabulary_of(work, g, in, added);
    const expression root = parse_expression(work, g, without_brackets(work, source), &words);
    scope_close(work);
    return observable_of(s, g, root, in);
}

typedef struct row_words {
    vocabulary others;
    expression_graph *graph;
    const instance *instance;
    strings columns;
} row_words;

static bool find_in_row(void *context, const char *name, expression *meaning)
{
    const row_words *w = context;
    const bool known = w->others.find(w->others.context, name, meaning);
    if (known && w->graph->nodes[*meaning].op == OP_VARIABLE &&
        w->graph->nodes[*meaning].left < first_output(w->instance))
        return true;
    for (size_t i = 0; i < w->columns.count; i++)
        if (!strcmp(name, w->columns.items[i])) {
            *meaning = graph_variable(w->graph, variable_count(w->instance) + i);
            return true;
        }
    return known;
}

observable observable_parse_row(scope *s, const char *source, const instance *in, strings added,
                                strings columns)
{
    expression_graph *g = graph_new(s);
    scope *work = scope_child(s);
    row_words row = {vocabulary_of(work, g, in, added), g, in, columns};
    vocabulary words = {find_in_row, &row, row.others.names};
    for (size_t i = 0; i < columns.count; i++)
        strings_add(work, &words.names, columns.items[i]);
    const expression root = parse_expression(work, g, without_brackets(work, source), &words);
    scope_close(work);
    observable o = observable_of(s, g, root, in);
    o.column_count = columns.count;
    return o;
}

observable observable_of_component(scope *s, size_t index, const instance *in)
{
    expression_graph *g = graph_new(s);
    return observable_of(s, g, graph_variable(g, index), in);
}

/* The first '=' outside brackets, or NULL. */
static const char *outer_equals(const char *c)
{
    for (int depth = 0; *c; c++) {
        depth += (*c == '(') - (*c == ')');
        if (*c == '=' && depth <= 0)
            return c;
    }
    return NULL;
}

observable observable_parse_equation(scope *s, const char *equation, const instance *in,
                                     strings added)
{
    expression_graph *g = graph_new(s);
    scope *work = scope_child(s);
    const vocabulary words = vocabulary_of(work, g, in, added);
    const char *left = without_brackets(work, equation), *right = outer_equals(left);
    if (right) {
        left = text_slice(work, left, (size_t)(right - left));
        right += 1 + (right[1] == '=');
    }
    if (right && outer_equals(right))
        refuse(s, "'%s' has more than one '='", equation);
    expression root = parse_expression(work, g, left, &words);
    if (right)
        root = graph_binary(g, OP_SUBTRACT, root, parse_expression(work, g, right, &words));
    if (graph_constant(g, root))
        refuse(s, "'%s' involves neither the state nor t", equation);
    scope_close(work);
    return observable_of(s, g, root, in);
}

meter meter_new(scope *s, const observable *what, const instance *in)
{
    const meter m = {what, in, formula_new(s, what->graph, what->root),
                     NEW(s, double, variable_count(in) + what->column_count)};
    for (size_t k = 0; k < in->problem->parameter_names.count; k++)
        m.variables[in->self.dim + 1 + k] = in->self.parameters[k];
    return m;
}

void meter_set_state(meter *m, const double *y)
{
    for (size_t i = 0; i < m->what->read_count; i++)
        m->variables[m->what->reads[i]] = y[m->what->reads[i]];
}

void meter_set_row(meter *m, const instance *in, const double *parameters, const double *columns)
{
    m->instance = in;
    for (size_t k = 0; k < in->problem->parameter_names.count; k++)
        m->variables[in->self.dim + 1 + k] = parameters[k];
    memcpy(m->variables + variable_count(in), columns, m->what->column_count * sizeof *columns);
}

double meter_value(meter *m, double t)
{
    const instance *in = m->instance;
    m->variables[in->self.dim] = t;
    for (size_t i = 0; i < m->what->call_count; i++) {
        const glint_problem *table = &in->problem->table;
        const size_t k = m->what->calls[i] - first_output(in),
                     outputs = in->problem->output_names.count;
        const glint_output *called =
            k < outputs ? &table->outputs[k] : &table->invariants[k - outputs];
        m->variables[m->what->calls[i]] = called->value(&in->self, t, m->variables);
    }
    return formula_value(m->formula, m->variables);
}

static bool derive(scope *s, const constants *known, const char *name, double *value)
{
    const instance *in = known->context;
    expression_graph *g = graph_new(s);
    const vocabulary words = vocabulary_of(s, g, in, (strings){0});
    expression root;
    if (!words.find(words.context, name, &root))
        return false;
    const bool *involved = graph_variables_in(s, g, &root, 1, variable_count(in));
    for (size_t i = 0; i < variable_count(in); i++) {
        if (involved[i] && (i <= in->self.dim || i >= first_output(in)))
            refuse(s, "%s changes along an orbit, but this number may use only parameters", name);
        if (involved[i] && known->used)
            known->used[i - in->self.dim - 1] = true;
    }
    const observable derived = {g, root};
    meter m = meter_new(s, &derived, in);
    *value = meter_value(&m, 0);
    if (!isfinite(*value))
        refuse(s, "%s is not a finite number", name);
    return true;
}

constants constants_of(const instance *in, bool *used)
{
    return (constants){in->problem->parameter_names, in->self.parameters, used, derive, in};
}
