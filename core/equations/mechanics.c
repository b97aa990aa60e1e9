#include "equations/mechanics.h"

#include "equations/lagrangian.h"
#include "equations/start.h"

/* The variable to which a term of the start gives a value, or SIZE_MAX. */
static size_t variable_given(const equations *e, const summand *t)
{
    const expression_node row = e->graph->nodes[t->row];
    return row.op == OP_VARIABLE ? row.left : SIZE_MAX;
}

/* The velocities stand in the place of the momenta, until those can be found from them. */
static void start_from_velocities(scope *s, const lagrangian *system, equations *e)
{
    const size_t n = system->n, dim = 2 * n;
    strings wanted = {0};
    expression *variables = NEW(s, expression, dim + 1), *values = NEW(s, expression, dim + 1);
    for (size_t i = 0; i <= dim; i++)
        variables[i] = graph_variable(e->graph, i);
    for (size_t i = 0; i < dim; i++)
        strings_add(s, &wanted, i < n ? system->velocity_names[i] : e->state.items[i]);
    for (summand *t = e->start.items; t && t < e->start.items + e->start.count; t++) {
        const size_t variable = variable_given(e, t);
        if (variable < n)
            refuse(s, "\"initial\" names both velocities and momenta; give one kind");
        if (variable >= system->first_velocity && variable < SIZE_MAX)
            t->row = variables[variable - system->first_velocity];
    }
    check_start(s, e, wanted);
    e->initial = terms_by_row(s, e->graph, e->start);
    if (memchr(graph_variables_in(s, e->graph, e->initial, dim, n), true, n))
        refuse(s, "\"initial\" names the velocities, so it cannot use the momenta");
    lagrangian_substitute(s, e->graph, system, variables, e->initial, dim);
    resolve_initial(s, e);
    memcpy(values, e->initial, dim * sizeof *values);
    values[dim] = graph_number(e->graph, real_of(e->from));
    e->initial_velocities = values;
    memcpy(e->initial, e->momenta, n * sizeof *e->momenta);
    e->starts_at_from = graph_variables_in(s, e->graph, e->initial, n, dim + 1)[dim];
    graph_substitute(s, e->graph, e->initial, n, variables, values, dim + 1);
}

void read_lagrangian(scope *s, const cJSON *root, name_table *names, equations *e)
{
    const strings velocities = e->velocities;
    expression_graph *g = e->graph;
    const size_t n = velocities.count, dim = e->state.count;
    const lagrangian system = {names_parse(names, json_member(root, "lagrangian"), "lagrangian"), n,
                               first_spare_variable(e), velocities.items, e->defaults};
    const legendre_transform found = lagrangian_transform(scope_at(s, "lagrangian"), g, &system);
    e->slopes = found.slopes;
    e->hamiltonian = true;
    e->H = found.H;
    e->H_by_t = found.H_by_t;
    lagrangian_substitute(s, g, &system, found.velocities, e->invariants, e->invariant_names.count);
    lagrangian_substitute(s, g, &system, found.velocities, e->outputs, e->output_names.count);
    lagrangian_substitute(s, g, &system, found.velocities, e->definitions,
                          e->definition_names.count);
    if (!graph_variables_in(s, g, &system.L, 1, dim + 1)[dim] &&
        !json_member(json_member(root, "invariants"), "H")) {
        e->invariants[e->invariant_names.count] = e->H;
        strings_add(s, &e->invariant_names, "H");
    }
    expression *outputs = NEW(s, expression, e->output_names.count + n);
    for (size_t k = 0; k < e->output_names.count; k++)
        outputs[k] = e->outputs[k];
    e->outputs = outputs;
    for (size_t i = 0; i < n; i++) {
        outputs[e->output_names.count] = found.velocities[i];
        strings_add(s, &e->output_names, velocities.items[i]);
    }
    expression *first_half = NEW(s, expression, n);
    for (size_t i = 0; i < n; i++)
        first_half[i] = graph_variable(g, i);
    e->momenta = found.momenta;
    lagrangian_substitute(s, g, &system, first_half, e->momenta, n);
    bool by_velocities = false;
    for (size_t k = 0; k < e->start.count; k++)
        by_velocities |= variable_given(e, &e->start.items[k]) - system.first_velocity < n;
    if (by_velocities) {
        start_from_velocities(s, &system, e);
    } else if (json_member(root, "initial")) {
        check_start(s, e, e->state);
        e->initial = terms_by_row(s, g, e->start);
        lagrangian_substitute(s, g, &system, found.velocities, e->initial, dim);
        resolve_initial(s, e);
    }
}
