#include "equations/staged.h"

#include <string.h>

static const char VECTOR_MACROS[] =
    "typedef double vector __attribute__((vector_size(8 * WIDTH)));\n"
    "typedef double unaligned __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));\n"
    "#define LANES(array, i) (*(unaligned *)((array) + (i) * count + lane))\n"
    "#define WIDE(x) ((x) - (vector){0})\n"
    "#define MAPPED(name, call, ...) \\\n"
    "    TARGET __attribute__((noinline, const)) static vector name(__VA_ARGS__) \\\n"
    "    { \\\n"
    "        vector result; \\\n"
    "        GLINT_INDEPENDENT for (int l = 0; l < WIDTH; l++) result[l] = call; \\\n"
    "        return result; \\\n"
    "    }\n"
    "MAPPED(vector_pow, pow(x[l], y[l]), vector x, vector y)\n";

/* By the compilers' own functions, since <immintrin.h> is slow to read. */
static const char VECTOR_ROOT[] =
    "#ifdef __x86_64__\n"
    "TARGET __attribute__((always_inline)) static inline vector vector_sqrt(vector x)\n"
    "{\n"
    "#ifndef __clang__\n"
    "    return __builtin_ia32_sqrtpd%s;\n"
    "#elif __clang_major__ < 18\n"
    "    return __builtin_ia32_sqrtpd%s;\n"
    "#else\n"
    "    return __builtin_elementwise_sqrt(x);\n"
    "#endif\n"
    "}\n"
    "#else\n"
    "MAPPED(vector_sqrt, sqrt(x[l]), vector x)\n"
    "#endif\n";

void write_vector_functions(source *c)
{
    if (c->has_vector_functions)
        return;
    c->has_vector_functions = true;
    static const char *const gcc_roots[] = {"(x)", "256(x)", "512_mask(x, x, -1, 4)"};
    static const char *const clang_roots[] = {"(x)", "256(x)", "512(x, 4)"};
    text_add(&c->out, "enum { WIDTH = %d };\n#define TARGET __attribute__((nothrow%s))\n%s",
             2 << c->last_set, source_target(c->last_set), VECTOR_MACROS);
    text_add(&c->out, VECTOR_ROOT, gcc_roots[c->last_set], clang_roots[c->last_set]);
    for (const elementary_function *f = elementary_functions; f->name; f++)
        if (strcmp(f->name, "sqrt") != 0)
            text_add(&c->out, "MAPPED(vector_%s, %s(x[l]), vector x)\n", f->name,
                     c_function(f, FOR_LANE));
    for (const binary_function *f = binary_functions; f->c_name; f++)
        text_add(&c->out, "MAPPED(vector_%s, %s(x[l], y[l]), vector x, vector y)\n", f->c_name,
                 f->c_name);
    text_add(&c->out, "\n");
}

/* The writer of one function that the host calls. After the variables, of which the notes are the
 * last, come the rates of the components. */
typedef struct entry {
    source *source;
    bool lanes;
    size_t notes, rates; /* the first slots */
} entry;

static entry entry_for(source *c, bool lanes)
{
    const size_t notes = first_spare_variable(c->equations);
    return (entry){c, lanes, notes, notes + c->structure.note_count};
}

typedef enum direction { IN, OUT } direction;

/* Between buffer[i] and the slot first + place, where `place` is C in i. */
static void write_copy(const entry *e, direction way, const char *buffer, size_t count,
                       size_t first, const char *place)
{
    scope *s = e->source->scope;
    const char *ends[] = {text_of(s, "w[%zu + %s]", first, place),
                          text_of(s, e->lanes ? "LANES(%s, i)" : "%s[i]", buffer)};
    const int indent = e->lanes ? 8 : 4;
    if (count)
        text_add(&e->source->out, "%*sfor (size_t i = 0; i < %zu; i++)\n%*s    %s = %s;\n", indent,
                 "", count, indent, "", ends[way == OUT], ends[way == IN]);
}

static void write_call(const entry *e, const char *name)
{
    text_add(&e->source->out, e->lanes ? "        %s_in_vectors(w);\n" : "    %s_in_parts(w);\n",
             name);
}

/* All that follows the heading, up to the copying of the state. */
static void write_opening(const entry *e, size_t slots)
{
    source *c = e->source;
    if (e->lanes)
        text_add(&c->out,
                 "\n{\n    vector w[%zu];\n    const size_t count = lanes->count;\n"
                 "    for (size_t lane = 0; lane < count; lane += WIDTH) {\n"
                 "        w[%zu] = LANES(lanes->t, 0);\n",
                 slots, c->dim);
    else
        text_add(&c->out, "\n{\n    double w[%zu];\n    w[%zu] = t;\n", slots, c->dim);
    write_copy(e, IN, e->lanes ? "lanes->parameters" : "self->parameters",
               c->equations->parameters.count, c->dim + 1, "i");
}

static void open_entry(const entry *e, const char *name, const char *arrays, size_t slots)
{
    text_add(&e->source->out,
             e->lanes ? "TARGET static void %s_lanes(const glint_instance *self, const glint_lanes "
                        "*lanes,\n    %s)"
                      : "static int %s(const glint_instance *self, double t,\n    %s)",
             name, arrays);
    write_opening(e, slots);
}

static void close_entry(const entry *e)
{
    text_add(&e->source->out, "    %s\n}\n\n", e->lanes ? "}" : "return 0;");
}

/* The slopes of some components, which `places` lists unless it is all, and so many notes. */
static size_t write_rates(const entry *e, const char *name, const expression *slopes,
                          const size_t *places, size_t notes, const char *effort)
{
    source *c = e->source;
    const size_t count = places ? c->structure.pairs : c->dim;
    expression *roots = NEW(c->scope, expression, count + notes);
    size_t *results = NEW(c->scope, size_t, count + notes);
    for (size_t i = 0; i < count + notes; i++) {
        roots[i] = i < count ? slopes[i] : c->structure.notes[i - count];
        results[i] = i < count ? e->rates + (places ? places[i] : i) : e->notes + i - count;
    }
    const computation job = {text_of(c->scope, "%s_in_%s", name, e->lanes ? "vectors" : "parts"),
                             roots, results, count + notes, e->rates + c->dim};
    return write_parts(c, &job, e->lanes ? FOR_VECTOR : FOR_ONE,
                       text_of(c->scope, "%s%s", e->lanes ? "TARGET " : "", effort));
}

static void write_half(const entry *e, bool force, size_t slots)
{
    const structure *found = &e->source->structure;
    const char *name = force ? "force" : "velocity";
    open_entry(e, name, HALF_ARRAYS, slots);
    if (!force || found->coupled)
        write_copy(e, IN, "p", found->pairs, 0, "momenta[i]");
    if (force || found->coupled)
        write_copy(e, IN, "q", found->pairs, 0, "positions[i]");
    if (!force)
        write_copy(e, IN, "notes", found->note_count, e->notes, "i");
    write_call(e, name);
    if (force)
        write_copy(e, OUT, "notes", found->note_count, e->notes, "i");
    write_copy(e, OUT, "rate", found->pairs, e->rates, force ? "momenta[i]" : "positions[i]");
    close_entry(e);
}

static size_t write_halves(const entry *e, const char *effort)
{
    const structure *found = &e->source->structure;
    const size_t for_force = write_rates(e, "force", found->forces, found->momenta,
                                         found->note_count, effort),
                 for_velocity =
                     write_rates(e, "velocity", found->velocities, found->positions, 0, effort);
    write_half(e, true, for_force);
    if (!found->inverse_masses)
        write_half(e, false, for_velocity);
    return MAXIMUM(for_force, for_velocity);
}

static void write_entries(source *c, bool lanes, const char *effort)
{
    const entry e = entry_for(c, lanes);
    const bool halved = c->structure.pairs;
    const size_t slots = halved ? write_halves(&e, effort)
                                : write_rates(&e, c->rhs, c->equations->slopes, NULL, 0, effort);
    open_entry(&e, c->rhs, RHS_ARRAYS, slots);
    write_copy(&e, IN, "y", c->dim, 0, "i");
    write_call(&e, halved ? "force" : c->rhs);
    if (halved)
        write_call(&e, "velocity");
    write_copy(&e, OUT, "dydt", c->dim, e.rates, "i");
    close_entry(&e);
}

void write_staged(source *c, bool lanes)
{
    write_entries(c, false, lanes ? "PART" : "UNOPTIMIZED");
    if (lanes) {
        write_vector_functions(c);
        write_entries(c, true, "PART");
    }
}

void open_staged_function(source *c, const char *heading, const computation *job, bool optimized)
{
    const entry e = entry_for(c, false);
    const size_t slots = write_parts(c, job, FOR_ONE, optimized ? "PART" : "UNOPTIMIZED");
    text_add(&c->out, "%s", heading);
    write_opening(&e, slots);
    write_copy(&e, IN, "y", c->dim, 0, "i");
}

void write_staged_value(source *c, const char *name, expression value, bool optimized)
{
    const size_t result = first_spare_variable(c->equations);
    const computation job = {text_of(c->scope, "%s_in_parts", name), &value, &result, 1,
                             result + 1};
    open_staged_function(
        c,
        text_of(c->scope, "static double %s(const glint_instance *self, double t, const double *y)",
                name),
        &job, optimized);
    text_add(&c->out, "    %s(w);\n    return w[%zu];\n}\n\n", job.name, result);
}
