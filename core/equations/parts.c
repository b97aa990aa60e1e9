#include "equations/parts.h"

#include "equations/schedule.h"

typedef struct part_writer {
    scope *scope;
    emitter emitter;
    const computation *job;
    schedule plan;
    const char *type;
    size_t *first_root, *next_root; /* lists of the roots that each node is; each plus one */
} part_writer;

static const char *value_in(const part_writer *w, size_t part, expression x)
{
    const expression_graph *g = w->emitter.graph;
    if (graph_constant(g, x))
        return c_number(w->scope, real_to_double(*graph_constant(g, x)));
    if (g->nodes[x].op == OP_VARIABLE)
        return text_of(w->scope, "w[%u]", g->nodes[x].left);
    return w->plan.part[x] == part ? text_of(w->scope, "v%u", x)
                                   : text_of(w->scope, "w[%zu]", w->plan.slot[x]);
}

static void write_operation(const part_writer *w, size_t part, expression x)
{
    const expression_node node = w->emitter.graph->nodes[x];
    const char *left = value_in(w, part, node.left),
               *right = operand_count(node.op) == 2 ? value_in(w, part, node.right) : NULL;
    text *out = w->emitter.out;
    text_add(out, "    const %s v%u = %s;\n", w->type, x,
             emit_operation(w->scope, &w->emitter, x, left, right));
    if (w->plan.slot[x])
        text_add(out, "    w[%zu] = v%u;\n", w->plan.slot[x], x);
    for (size_t root = w->first_root[x]; root; root = w->next_root[root - 1])
        text_add(out, "    w[%zu] = v%u;\n", w->job->results[root - 1], x);
}

size_t write_parts(source *c, const computation *job, dialect wanted, const char *attributes)
{
    const expression_graph *g = c->equations->graph;
    scope *s = scope_child(c->scope);
    const part_writer w = {s,
                           {&c->out, g, NULL, wanted},
                           job,
                           schedule_new(s, g, job->roots, job->count, job->first_free),
                           wanted == FOR_VECTOR ? "vector" : "double",
                           NEW(s, size_t, g->count),
                           NEW(s, size_t, job->count)};
    for (size_t i = 0; i < job->count; i++) {
        w.next_root[i] = w.first_root[job->roots[i]];
        w.first_root[job->roots[i]] = i + 1;
    }
    const size_t parts = (w.plan.length + PART_LENGTH - 1) / PART_LENGTH;
    for (size_t part = 0, k = 0; part < parts; part++) {
        text_add(&c->out, "%s static void %s_%zu(%s *w)\n{\n", attributes, job->name, part, w.type);
        for (; k < w.plan.length && k / PART_LENGTH == part; k++)
            write_operation(&w, part, w.plan.order[k]);
        text_add(&c->out, "}\n\n");
    }
    text_add(&c->out, "%s static void %s(%s *w)\n{\n", attributes, job->name, w.type);
    for (size_t part = 0; part < parts; part++)
        text_add(&c->out, "    %s_%zu(w);\n", job->name, part);
    for (size_t i = 0; i < job->count; i++)
        if (!operand_count(g->nodes[job->roots[i]].op))
            text_add(&c->out, "    w[%zu] = %s(%s);\n", job->results[i],
                     wanted == FOR_VECTOR ? "WIDE" : "", value_in(&w, 0, job->roots[i]));
    text_add(&c->out, "}\n\n");
    scope_close(s);
    return w.plan.slot_count;
}
