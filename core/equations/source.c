#include "equations/source.h"

enum { MOST_OPTIMIZED = 2000 }; /* operations; the compiler's time grows faster than the code */

const char RHS_ARRAYS[] = "const double *y, double *dydt";
const char HALF_ARRAYS[] = "const double *p, const double *q, double *notes, double *rate";

emitter source_emitter(source *c)
{
    scope *s = c->scope;
    const size_t spare = first_spare_variable(c->equations);
    const char **variables = NEW(s, const char *, spare + MAXIMUM(c->dim, c->structure.note_count));
    variables[c->dim] = "t";
    for (size_t i = 0; !c->equations->loops && i < c->dim; i++) {
        variables[i] = text_of(s, "y[%zu]", i);
        variables[spare + i] = text_of(s, "dy[%zu]", i);
    }
    for (size_t k = 0; k < c->equations->parameters.count; k++)
        variables[c->dim + 1 + k] = text_of(s, "self->parameters[%zu]", k);
    return (emitter){&c->out, c->equations->graph, variables, FOR_ONE};
}

size_t source_operations(const source *c, const expression *roots, size_t count)
{
    const expression_graph *graph = c->equations->graph;
    const bool *reached = graph_reachable(c->scope, graph, roots, count);
    size_t operations = count;
    for (size_t x = 0; x < graph->count; x++)
        operations += reached[x] && operand_count(graph->nodes[x].op);
    return operations;
}

bool source_is_long(const source *c, const expression *roots, size_t count)
{
    return source_operations(c, roots, count) > MOST_OPTIMIZED;
}

void source_effort(source *c, const expression *roots, size_t count)
{
    if (source_is_long(c, roots, count))
        text_add(&c->out, "UNOPTIMIZED\n");
}

void source_assignments(source *c, const emitter *e, const char *buffer, const expression *roots,
                        size_t count, int indent)
{
    const char **code = emit_expressions(c->scope, e, roots, count, indent);
    for (size_t i = 0; i < count; i++)
        text_add(&c->out, "%*s%s[%zu] = %s;\n", indent, "", buffer, i, code[i]);
}

void source_sizes(source *c, const char *name, const size_t *values, size_t count)
{
    text_add(&c->out, "static const size_t %s[] = {", name);
    for (size_t i = 0; i < count; i++)
        text_add(&c->out, "%s%zu", !i ? "" : i % 16 ? ", " : ",\n    ", values[i]);
    text_add(&c->out, "%s};\n", count ? "" : "0");
}

const char *source_set(glint_simd set)
{
    static const char *const constants[] = {"GLINT_BASELINE", "GLINT_AVX2", "GLINT_AVX512"};
    return constants[set];
}

const char *source_target(glint_simd set)
{
    static const char *const targets[] = {"", ", target(\"avx2,fma\")",
                                          ", target(\"avx512f,avx512dq,avx512vl,fma\")"};
    return targets[set];
}

void source_field(source *c, const char *name, const char *value)
{
    text_add(&c->fields, ",\n              .%s = %s", name, value);
}
