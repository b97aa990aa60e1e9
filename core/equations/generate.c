#include "equations/generate.h"

#include "base/simd.h"
#include "equations/definitions.h"
#include "equations/inlined.h"
#include "equations/jacobian.h"
#include "equations/looped.h"
#include "equations/looped_jacobian.h"
#include "equations/nested.h"
#include "equations/staged.h"
#include "equations/tangents.h"

#include <float.h>

/* Past these, the compiler would not vectorise a loop over lanes, or would take long to. */
enum { MOST_INLINED = 600 /* operations */, MOST_UNROLLED = 64 /* numbers in an array */ };

/* Past so many operations, optimising would take minutes. */
enum { MOST_BATCHED = 100000 };

typedef enum form { INLINED, STAGED, UNBATCHED, LOOPED } form;

static const char PREAMBLE[] =
    "/* Written by glint from an equations file. */\n#include <glint/plugin.h>\n\n"
    "/* These spare the compiler's time on long equations. */\n"
    "#ifdef __clang__\n"
    "#define UNOPTIMIZED __attribute__((optnone))\n"
    "#define PART __attribute__((noinline))\n"
    "#else\n"
    "#define UNOPTIMIZED __attribute__((optimize(\"O0\")))\n"
    "/* Fused products, but no search for the redundancy that glint has removed already. */\n"
    "#define PART __attribute__((noinline, optimize(\"O1\", \"expensive-optimizations\", \\\n"
    "    \"no-math-errno\", \"no-dse\", \"no-tree-dse\", \"no-tree-fre\", \"no-tree-ccp\", \\\n"
    "    \"no-tree-pta\", \"no-tree-sink\", \"no-tree-reassoc\", \"no-tree-forwprop\", \\\n"
    "    \"no-tree-dominator-opts\", \"no-forward-propagate\", \"no-cprop-registers\")))\n"
    "#endif\n\n"
    "/* The compiler merges the two for one angle. */\n"
    "#define LANE_WAVE(name, which) \\\n"
    "    static inline __attribute__((always_inline)) double name(double x) \\\n"
    "    { \\\n"
    "        double sine, cosine; \\\n"
    "        glint_sincos(x, &sine, &cosine); \\\n"
    "        return which; \\\n"
    "    }\n"
    "LANE_WAVE(lane_sin, sine)\nLANE_WAVE(lane_cos, cosine)\n\n"
    "static inline double sign(double x)\n{\n    return (x > 0) - (x < 0);\n}\n\n";

/* The plain function stands in for the baseline if that set has no kernel. */
static void write_kernel_list(source *c, const char *field, const char *type, const char *name,
                              form chosen)
{
    text_add(&c->out, "static const %s %s_kernels[] = {\n", type, name);
    if (chosen == UNBATCHED || c->first_set != GLINT_BASELINE)
        text_add(&c->out, "    {%s, NULL, GLINT_BASELINE},\n", name);
    for (glint_simd set = c->first_set; chosen != UNBATCHED && set <= c->last_set; set++) {
        const char *version =
            chosen != STAGED ? text_of(c->scope, "%s_%s", name, simd_name(set)) : name;
        text_add(&c->out, "    {%s, %s_lanes, %s},\n", version, version, source_set(set));
    }
    text_add(&c->out, "    {0}};\n\n");
    source_field(c, field, text_of(c->scope, "%s_kernels", name));
}

static void write_pairs(source *c)
{
    const structure *found = &c->structure;
    const emitter spelling = source_emitter(c);
    source_sizes(c, "momenta", found->momenta, found->pairs);
    source_sizes(c, "positions", found->positions, found->pairs);
    text_add(&c->out, "\n");
    const size_t masses = found->inverse_masses ? found->pairs : 0;
    source_effort(c, found->inverse_masses, masses);
    text_add(&c->out, "static void pair(const glint_instance *self, size_t i, glint_pair *pair)\n"
                      "{\n    pair->momentum = momenta[i];\n    pair->position = positions[i];\n");
    const char **code = emit_expressions(c->scope, &spelling, found->inverse_masses, masses, 4);
    text_add(&c->out, "    switch (i) {\n");
    for (size_t i = 0; i < masses; i++)
        text_add(&c->out, "    case %zu: pair->inverse_mass = %s; break;\n", i, code[i]);
    text_add(&c->out, "    }\n}\n\n");
    source_field(c, "pair", "pair");
    if (found->coupled)
        source_field(c, "coupled", "1");
    if (found->note_count)
        source_field(c, "notes", text_of(c->scope, "%zu", found->note_count));
}

static form choose_form(const source *c)
{
    const size_t operations = source_operations(c, c->equations->slopes, c->dim);
    if (operations > MOST_BATCHED)
        return UNBATCHED;
    return operations <= MOST_INLINED && c->dim <= MOST_UNROLLED &&
                   c->structure.note_count <= MOST_UNROLLED &&
                   c->equations->parameters.count <= MOST_UNROLLED
               ? INLINED
               : STAGED;
}

/* Long equations get vectors for one set only. For a plugin that may travel, AVX2's serve for
 * AVX-512. */
static void choose_sets(source *c, form chosen, plugin_reach reach)
{
    const glint_simd in_use = simd_choose(c->scope);
    c->first_set = c->last_set = reach == FOR_ANY_PROCESSOR ? MINIMUM(in_use, GLINT_AVX2) : in_use;
#ifdef __x86_64__
    if (chosen == INLINED && reach == FOR_ANY_PROCESSOR) {
        c->first_set = GLINT_BASELINE;
        c->last_set = GLINT_AVX512;
    }
#endif
}

static void write_loops(source *c, plugin_reach reach)
{
    const array_pairs found = array_pairs_find(c->scope, c->equations);
    choose_sets(c, LOOPED, reach);
    text_add(&c->out, "%s", BODY_SUPPORT);
    write_looped(c, &found);
    write_kernel_list(c, "kernels", "glint_kernel", "rhs", LOOPED);
    if (found.found)
        write_kernel_list(c, "force", "glint_half_kernel", "force", LOOPED);
    if (found.found && !found.second_order)
        write_kernel_list(c, "velocity", "glint_half_kernel", "velocity", LOOPED);
    write_looped_jacobian(c);
    write_looped_names(c);
    if (c->equations->start.count)
        write_looped_initial(c);
}

static void write_in_form(source *c, form chosen)
{
    if (chosen == INLINED)
        write_inlined(c);
    else
        write_staged(c, chosen == STAGED);
}

static void write_variational(source *c, plugin_reach reach)
{
    const equations both = tangent_equations(c->scope, c->equations);
    source doubled = {c->scope,
                      &both,
                      .dim = both.state.count,
                      .rhs = "variational",
                      .has_vector_functions = c->has_vector_functions,
                      .out = c->out,
                      .fields = c->fields};
    const form chosen = choose_form(&doubled);
    choose_sets(&doubled, chosen, reach);
    write_in_form(&doubled, chosen);
    write_kernel_list(&doubled, "variational", "glint_kernel", doubled.rhs, chosen);
    c->out = doubled.out;
    c->fields = doubled.fields;
}

static void write_slopes(source *c, plugin_reach reach)
{
    const structure *found = &c->structure;
    const form chosen = choose_form(c);
    if (chosen == UNBATCHED)
        warn(c->scope, NOTE_INPUT,
             "the equations take %zu operations; past %d they are neither optimised nor batched, "
             "so arrays and sums, or a plugin, would run many times faster",
             source_operations(c, c->equations->slopes, c->dim), MOST_BATCHED);
    choose_sets(c, chosen, reach);
    if (found->pairs)
        write_pairs(c);
    write_in_form(c, chosen);
    if (chosen != UNBATCHED)
        write_kernel_list(c, "kernels", "glint_kernel", "rhs", chosen);
    if (found->pairs)
        write_kernel_list(c, "force", "glint_half_kernel", "force", chosen);
    if (found->pairs && !found->inverse_masses)
        write_kernel_list(c, "velocity", "glint_half_kernel", "velocity", chosen);
}

static void write_value(source *c, const char *name, expression value)
{
    if (c->equations->loops) {
        write_looped_value(c, name, value);
        return;
    }
    const size_t operations = source_operations(c, &value, 1);
    if (operations > MOST_INLINED) {
        write_staged_value(c, name, value, operations <= MOST_BATCHED);
        return;
    }
    const emitter spelling = source_emitter(c);
    text_add(&c->out,
             "static double %s(const glint_instance *self, double t, const double *y)\n{\n", name);
    const char *code = *emit_expressions(c->scope, &spelling, &value, 1, 4);
    text_add(&c->out, "    return %s;\n}\n\n", code);
}

static void write_hamiltonian(source *c)
{
    const equations *e = c->equations;
    const bool is_written = e->invariant_names.count && e->invariants[0] == e->H;
    if (!is_written)
        write_value(c, "hamiltonian", e->H);
    source_field(c, "hamiltonian", is_written ? "invariant_0" : "hamiltonian");
    const real *constant = graph_constant(e->graph, e->H_by_t);
    if (constant && real_is_zero(*constant))
        return;
    write_value(c, "hamiltonian_by_t", e->H_by_t);
    source_field(c, "hamiltonian_by_t", "hamiltonian_by_t");
}

/* The list of invariants, or of outputs. */
static void write_quantities(source *c, const char *noun, strings names, const expression *values)
{
    for (size_t k = 0; k < names.count; k++)
        write_value(c, text_of(c->scope, "%s_%zu", noun, k), values[k]);
    text_add(&c->out, "static const glint_%s %ss[] = {\n", noun, noun);
    for (size_t k = 0; k < names.count; k++)
        text_add(&c->out, "    {%s, %s_%zu},\n", c_string(c->scope, names.items[k]), noun, k);
    text_add(&c->out, "    {0}};\n\n");
}

static void write_names(source *c)
{
    const equations *e = c->equations;
    text_add(&c->out, "static const char *const state_names[] = {\n");
    for (size_t i = 0; i < c->dim; i++)
        text_add(&c->out, "    %s, /* y[%zu] */\n", c_string(c->scope, e->state.items[i]), i);
    text_add(&c->out, "    NULL};\n\n");
    source_field(c, "state_names", "state_names");
}

/* A size has the one value that was built in. Two limits of 0 would mean none. */
static void write_parameters(source *c)
{
    const equations *e = c->equations;
    text_add(&c->out, "static const glint_parameter parameters[] = {\n");
    for (size_t k = 0; k < e->parameters.count; k++) {
        const char *value = c_number(c->scope, e->defaults[k]);
        text_add(&c->out, "    {.name = %s, .value = %s",
                 c_string(c->scope, e->parameters.items[k]), value);
        if (e->is_size[k])
            text_add(&c->out, ", .minimum = %s, .maximum = %s", value,
                     e->defaults[k] != 0 ? value : c_number(c->scope, DBL_MIN));
        text_add(&c->out, "},\n");
    }
    text_add(&c->out, "    {0}};\n\n");
}

/* A field of the table that writes the values to its last argument, which is `target`. */
static void write_setter(source *c, const char *field, const char *inputs, const char *target,
                         const expression *values, size_t count)
{
    const emitter spelling = source_emitter(c);
    source_effort(c, values, count);
    text_add(&c->out, "static void write_%s(const glint_instance *self, %sdouble *%s)\n{\n", field,
             inputs, target);
    source_assignments(c, &spelling, target, values, count, 4);
    text_add(&c->out, "}\n\n");
    source_field(c, field, text_of(c->scope, "write_%s", field));
}

static void write_setters(source *c)
{
    const equations *e = c->equations;
    if (e->initial)
        write_setter(c, "initial", "", "y", e->initial, c->dim);
    if (e->initial_velocities)
        write_setter(c, "initial_velocities", "", "out", e->initial_velocities, c->dim / 2);
    if (e->momenta)
        write_setter(c, "momenta", "double t, const double *y, ", "out", e->momenta, c->dim / 2);
    if (e->span)
        write_setter(c, "span", "", "times", e->span, 2);
}

static void write_table(source *c)
{
    const equations *e = c->equations;
    source_field(c, "step", c_number(c->scope, e->step));
    source_field(c, "until", c_number(c->scope, e->until));
    if (e->tolerance != 0)
        source_field(c, "tolerance", c_number(c->scope, e->tolerance));
    if (e->from != 0)
        source_field(c, "from", c_number(c->scope, e->from));
    if (e->starts_at_from)
        source_field(c, "starts_at_from", "1");
    if (e->spacing != 0)
        source_field(c, "spacing", c_number(c->scope, e->spacing));
    if (e->method)
        source_field(c, "method", c_string(c->scope, e->method));
    if (e->name)
        source_field(c, "name", c_string(c->scope, e->name));
    if (e->description)
        source_field(c, "description", c_string(c->scope, e->description));
    text_add(&c->out,
             "GLINT_PROBLEM(.dim = DIM, .rhs = rhs,\n"
             "              .parameters = parameters, .invariants = invariants%s);\n",
             c->fields.bytes);
}

text generate_plugin(scope *s, const equations *e, plugin_reach reach)
{
    source c = {.scope = s,
                .equations = e,
                .structure = e->loops ? (structure){0} : structure_find(s, e),
                .dim = e->state.count,
                .rhs = "rhs",
                .out = text_new(s),
                .fields = text_new(s)};
    text_add(&c.out, "%senum { DIM = %zu };\n\n", PREAMBLE, c.dim);
    for (const binary_function *f = binary_functions; f->c_name; f++)
        if (f->c_body)
            text_add(&c.out,
                     "static inline __attribute__((always_inline)) double %s(double x, double y)\n"
                     "{\n    %s\n}\n\n",
                     f->c_name, f->c_body);
    write_parameters(&c);
    if (e->loops) {
        write_loops(&c, reach);
    } else {
        write_names(&c);
        write_slopes(&c, reach);
        write_jacobian(&c);
    }
    write_quantities(&c, "invariant", e->invariant_names, e->invariants);
    write_quantities(&c, "output", e->output_names, e->outputs);
    source_field(&c, "outputs", "outputs");
    if (e->definition_names.count)
        source_field(&c, "definitions", c_string(s, definitions_text(s, e)));
    if (e->hamiltonian)
        write_hamiltonian(&c);
    write_setters(&c);
    if (!e->loops && reach != FOR_THIS_RUN)
        write_variational(&c, reach);
    write_table(&c);
    return c.out;
}
