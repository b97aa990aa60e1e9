#include "equations/generate.h"

#include "algebra/derivative.h"
#include "equations/emit.h"
#include "linear/pattern.h"

#include <string.h>

/* The compiler's time grows faster than the code. Up to the first size, the right-hand side is
 * compiled six times over, for lanes and instruction sets; past the others, it is optimised less.
 */
enum {
    MOST_VECTORIZED = 600,
    MOST_OPTIMIZED = 2000,
    MOST_LIGHTLY_OPTIMIZED = 20000,
    MOST_UNROLLED = 64,
    MOST_BY_ENTRY = 4 /* equations */
};

static const char JACOBIAN_HEADING[] =
    "static int jacobian(const glint_instance *self, double t, const double *y, double *values)";

typedef struct generator {
    scope *scope;
    const equations *equations;
    size_t dim;
    text out;
    emitter emitter;
} generator;

static size_t operations_in(const generator *g, const expression *roots, size_t count)
{
    const expression_graph *graph = g->equations->graph;
    const bool *reached = graph_reachable(g->scope, graph, roots, count);
    size_t operations = count;
    for (size_t x = 0; x < graph->count; x++)
        operations += reached[x] && operand_count(graph->nodes[x].op);
    return operations;
}

static void write_effort(generator *g, size_t operations, size_t most_lightly_optimized)
{
    if (operations > MOST_OPTIMIZED)
        text_add(&g->out, "%s\n",
                 operations > most_lightly_optimized ? "UNOPTIMIZED" : "LIGHTLY_OPTIMIZED");
}

static void write_assignments(generator *g, const char *array, const expression *roots, int indent)
{
    const char **code = emit_expressions(g->scope, &g->emitter, roots, g->dim, indent);
    for (size_t i = 0; i < g->dim; i++)
        text_add(&g->out, "%*s%s[%zu] = %s;\n", indent, "", array, i, code[i]);
}

static void write_rhs(generator *g, const char *qualifiers, const char *name)
{
    text_add(&g->out,
             "%s int %s(const glint_instance *self, double t, const double *y, double *dydt)\n{\n",
             qualifiers, name);
    write_assignments(g, "dydt", g->equations->slopes, 4);
    text_add(&g->out, "    return 0;\n}\n\n");
}

/* Returns whether there are kernels. */
static bool write_right_hand_sides(generator *g)
{
    const size_t operations = operations_in(g, g->equations->slopes, g->dim);
    const size_t parameters = g->equations->parameters.count;
    write_effort(g, operations, MOST_LIGHTLY_OPTIMIZED);
    write_rhs(g, "static", "rhs");
    if (operations > MOST_VECTORIZED || g->dim > MOST_UNROLLED || parameters > MOST_UNROLLED)
        return false;
    g->emitter.cosine = "glint_lane_cos";
    write_rhs(g, "static inline", "rhs_in_lane");
    g->emitter.cosine = "cos";
    text_add(&g->out,
             "GLINT_LANES(rhs_lanes, rhs_in_lane, DIM, %zu)\n"
             "GLINT_KERNELS(kernels, rhs, rhs_lanes);\n\n",
             parameters);
    return true;
}

static void write_sizes(generator *g, const char *name, const size_t *values, size_t count)
{
    text_add(&g->out, "static const size_t %s[] = {", name);
    for (size_t i = 0; i < count; i++)
        text_add(&g->out, "%s%zu", !i ? "" : i % 16 ? ", " : ",\n    ", values[i]);
    text_add(&g->out, "%s};\n", count ? "" : "0");
}

static void write_small_jacobian(generator *g)
{
    scope *s = g->scope;
    const equations *e = g->equations;
    const size_t dim = g->dim;
    expression *entries = NEW(s, expression, dim * dim);
    for (size_t i = 0; i < dim; i++)
        memcpy(entries + i * dim, gradient(s, e->graph, e->slopes[i], dim), dim * sizeof *entries);
    write_effort(g, operations_in(g, entries, dim * dim), 0);
    text_add(&g->out, "%s\n{\n", JACOBIAN_HEADING);
    const char **code = emit_expressions(s, &g->emitter, entries, dim * dim, 4);
    for (size_t k = 0; k < dim * dim; k++)
        if (strcmp(code[k], c_number(s, 0)) != 0)
            text_add(&g->out, "    values[%zu * DIM + %zu] = %s;\n", k / dim, k % dim, code[k]);
    text_add(&g->out, "    return 0;\n}\n\n");
}

/* One formula for each entry would grow as the square of the equations. So, past a few, the code
 * takes the derivative along one direction, and runs once for each group of columns that share no
 * row. Returns whether the layout is sparse. */
static bool write_jacobian(generator *g)
{
    scope *s = g->scope;
    const equations *e = g->equations;
    const size_t dim = g->dim;
    if (dim <= MOST_BY_ENTRY) {
        write_small_jacobian(g);
        return false;
    }
    const glint_structure pattern = dependence_pattern(s, e->graph, e->slopes, dim);
    const size_t entries = pattern.row_start[dim];
    const bool sparse = dim > 16 && 4 * entries < dim * dim;
    size_t *group_of = NEW(s, size_t, dim);
    const size_t groups =
        pattern_groups(s, sparse || dim <= 16 ? &pattern : &(glint_structure){0}, dim, group_of);
    expression *direction = NEW(s, expression, dim);
    for (size_t i = 0; i < dim; i++)
        direction[i] = graph_variable(e->graph, dim + 1 + e->parameters.count + i);
    const expression *rates = directional_derivatives(s, e->graph, e->slopes, dim, direction, dim);

    text_add(&g->out, "/* The Jacobian's entries, and groups of columns that share no row. */\n");
    write_sizes(g, "row_start", pattern.row_start, dim + 1);
    write_sizes(g, "columns", pattern.columns, entries);
    write_sizes(g, "group_of", group_of, dim);
    text_add(&g->out, "\n");
    write_effort(g, operations_in(g, rates, dim), 0);
    text_add(&g->out,
             "%s\n{\n"
             "    for (size_t group = 0; group < %zu; group++) {\n"
             "        double dy[DIM], df[DIM];\n"
             "        for (size_t j = 0; j < DIM; j++)\n"
             "            dy[j] = group_of[j] == group;\n",
             JACOBIAN_HEADING, groups);
    write_assignments(g, "df", rates, 8);
    text_add(&g->out,
             "        for (size_t i = 0; i < DIM; i++)\n"
             "            for (size_t k = row_start[i]; k < row_start[i + 1]; k++)\n"
             "                if (group_of[columns[k]] == group)\n"
             "                    values[%s] = df[i];\n"
             "    }\n    return 0;\n}\n\n",
             sparse ? "k" : "i * DIM + columns[k]");
    return sparse;
}

static void write_invariants(generator *g)
{
    const equations *e = g->equations;
    for (size_t k = 0; k < e->invariant_names.count; k++) {
        write_effort(g, operations_in(g, &e->invariants[k], 1), 0);
        text_add(&g->out,
                 "static double invariant_%zu(const glint_instance *self, double t, const double "
                 "*y)\n{\n",
                 k);
        const char *code = *emit_expressions(g->scope, &g->emitter, &e->invariants[k], 1, 4);
        text_add(&g->out, "    return %s;\n}\n\n", code);
    }
    text_add(&g->out, "static const glint_invariant invariants[] = {\n");
    for (size_t k = 0; k < e->invariant_names.count; k++)
        text_add(&g->out, "    {%s, invariant_%zu},\n",
                 c_string(g->scope, e->invariant_names.items[k]), k);
    text_add(&g->out, "    {0}};\n\n");
}

static void write_names(generator *g)
{
    const equations *e = g->equations;
    text_add(&g->out, "static const char *const state_names[] = {\n");
    for (size_t i = 0; i < g->dim; i++)
        text_add(&g->out, "    %s, /* y[%zu] */\n", c_string(g->scope, e->state.items[i]), i);
    text_add(&g->out, "    NULL};\n\nstatic const glint_parameter parameters[] = {\n");
    for (size_t k = 0; k < e->parameters.count; k++)
        text_add(&g->out, "    {.name = %s, .value = %s},\n",
                 c_string(g->scope, e->parameters.items[k]), c_number(g->scope, e->defaults[k]));
    text_add(&g->out, "    {0}};\n\n");
}

static void write_table(generator *g, bool kernels, bool sparse)
{
    static const char next[] = ",\n              ";
    const equations *e = g->equations;
    text *out = &g->out;
    text_add(
        out,
        "GLINT_PROBLEM(.dim = DIM, .rhs = rhs, .jacobian = jacobian, .state_names = state_names");
    text_add(out, "%s.parameters = parameters, .invariants = invariants", next);
    text_add(out, "%s.step = %s, .until = %s", next, c_number(g->scope, e->step),
             c_number(g->scope, e->until));
    if (e->initial)
        text_add(out, ", .initial = initial");
    if (e->name)
        text_add(out, "%s.name = %s", next, c_string(g->scope, e->name));
    if (e->description)
        text_add(out, "%s.description = %s", next, c_string(g->scope, e->description));
    if (sparse)
        text_add(out, "%s.structure = {GLINT_SPARSE, 0, 0, row_start, columns}", next);
    if (kernels)
        text_add(out, "%s.kernels = kernels", next);
    text_add(out, ");\n");
}

static const char *const *spell_variables(scope *s, size_t dim, size_t parameters)
{
    const char **variables = NEW(s, const char *, 2 * dim + 1 + parameters);
    variables[dim] = "t";
    for (size_t i = 0; i < dim; i++) {
        variables[i] = text_of(s, "y[%zu]", i);
        variables[dim + 1 + parameters + i] = text_of(s, "dy[%zu]", i);
    }
    for (size_t k = 0; k < parameters; k++)
        variables[dim + 1 + k] = text_of(s, "self->parameters[%zu]", k);
    return variables;
}

text generate_plugin(scope *s, const equations *e)
{
    generator g = {.scope = s, .equations = e, .dim = e->state.count, .out = text_new(s)};
    g.emitter = (emitter){&g.out, e->graph, spell_variables(s, g.dim, e->parameters.count), "cos"};
    text_add(&g.out,
             "/* Written by glint from an equations file. */\n#include <glint/plugin.h>\n\n"
             "/* For functions so long that the compiler would take minutes. */\n"
             "#ifdef __clang__\n#define LIGHTLY_OPTIMIZED\n#define UNOPTIMIZED "
             "__attribute__((optnone))\n#else\n"
             "#define LIGHTLY_OPTIMIZED __attribute__((optimize(\"O1\", \"no-math-errno\")))\n"
             "#define UNOPTIMIZED __attribute__((optimize(\"O0\")))\n#endif\n\n"
             "enum { DIM = %zu };\n\n"
             "static inline double sign(double x)\n{\n    return (x > 0) - (x < 0);\n}\n\n",
             g.dim);
    write_names(&g);
    const bool kernels = write_right_hand_sides(&g), sparse = write_jacobian(&g);
    write_invariants(&g);
    if (e->initial) {
        write_effort(&g, operations_in(&g, e->initial, g.dim), 0);
        text_add(&g.out, "static void initial(const glint_instance *self, double *y)\n{\n");
        write_assignments(&g, "y", e->initial, 4);
        text_add(&g.out, "}\n\n");
    }
    write_table(&g, kernels, sparse);
    return g.out;
}
