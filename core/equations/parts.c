#include "equations/parts.h"

#include "equations/schedule.h"

#include <string.h>

enum { LONGEST_NESTED = 70 };

typedef struct part_writer {
    scope *scope;
    emitter emitter;
    const computation *job;
    schedule plan;
    const char *type;
    size_t *first_root, *next_root; /* lists of the roots that each node is; each plus one */
    const size_t *uses;
    const char **nested; /* by node: the C of one that has no name */
} part_writer;

static const char *value_in(const part_writer *w, size_t part, expression x)
{
    const expression_graph *g = w->emitter.graph;
    if (graph_constant(g, x))
        return c_number(w->scope, real_to_double(*graph_constant(g, x)));
    if (g->nodes[x].op == OP_VARIABLE)
        return text_of(w->scope, "w[%u]", g->nodes[x].left);
    if (w->nested[x])
        return w->nested[x];
    return w->plan.part[x] == part ? text_of(w->scope, "v%u", x)
                                   : text_of(w->scope, "w[%zu]", w->plan.slot[x]);
}

/* Whether operation k has one use, before any slot is written again, and so needs no name. */
static bool can_nest(const part_writer *w, size_t k)
{
    const expression x = w->plan.order[k];
    for (; w->uses[x] == 1 && !w->plan.slot[w->plan.order[k]] && !w->first_root[w->plan.order[k]];
         k++) {
        const expression_node next = w->emitter.graph->nodes[w->plan.order[k + 1]];
        if (next.left == x || (operand_count(next.op) == 2 && next.right == x))
            return true;
    }
    return false;
}

static void write_operation(const part_writer *w, size_t k)
{
    const expression x = w->plan.order[k];
    const size_t part = w->plan.part[x];
    const expression_node node = w->emitter.graph->nodes[x];
    const char *left = value_in(w, part, node.left),
               *right = operand_count(node.op) == 2 ? value_in(w, part, node.right) : NULL,
               *code = emit_operation(w->scope, &w->emitter, x, left, right);
    if (strlen(code) <= LONGEST_NESTED && can_nest(w, k)) {
        w->nested[x] = text_of(w->scope, "(%s)", code);
        return;
    }
    text *out = w->emitter.out;
    text_add(out, "    const %s v%u = %s;\n", w->type, x, code);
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
                           NEW(s, size_t, job->count),
                           count_uses(s, g, job->roots, job->count),
                           NEW(s, const char *, g->count)};
    for (size_t i = 0; i < job->count; i++) {
        w.next_root[i] = w.first_root[job->roots[i]];
        w.first_root[job->roots[i]] = i + 1;
    }
    const size_t parts = (w.plan.length + PART_LENGTH - 1) / PART_LENGTH;
    for (size_t part = 0, k = 0; part < parts; part++) {
        text_add(&c->out, "%s static void %s_%zu(%s *w)\n{\n", attributes, job->name, part, w.type);
        for (; k < w.plan.length && k / PART_LENGTH == part; k++)
            write_operation(&w, k);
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
