#include "plot/quantity.h"

#include <string.h>

/* The problem's own functions cannot be seen into. */
static bool may_wrap(scope *s, const observable *o)
{
    const bool *used = graph_reachable(s, o->graph, &o->root, 1);
    for (expression x = 0; x < o->graph->count; x++) {
        const expression_node node = o->graph->nodes[x];
        if (used[x] &&
            (node.op == OP_MOD || node.op == OP_ATAN2 ||
             (node.op == OP_CALL && !strcmp(elementary_functions[node.right].name, "floor"))))
            return true;
    }
    return o->call_count;
}

/* A component's name may be one that no expression could hold. Its letter case may differ too,
 * where that is no other name. */
static size_t component_named(scope *s, const glossary *words, const char *name)
{
    const problem *p = words->instance->problem;
    const strings state = words->state,
                  others[] = {{(const char *[]){"t"}, 1},
                              p->parameter_names,
                              p->output_names,
                              p->invariant_names,
                              words->columns,
                              words->definitions,
                              text_split(s, p->table.definitions ? p->table.definitions : "", ";")};
    const size_t index = text_position(name, state.items, state.count);
    if (index == state.count || !strcmp(name, state.items[index]))
        return index;
    for (const strings *list = others; list < others + COUNT_OF(others); list++)
        for (size_t i = 0; i < list->count; i++)
            if (!strcmp(name,
                        text_trim(s, text_slice(s, list->items[i], strcspn(list->items[i], "=")))))
                return state.count;
    return index;
}

quantity quantity_parse(scope *s, const glossary *words, const char *source)
{
    const instance *in = words->instance;
    const size_t component = component_named(s, words, source);
    observable *what = NEW(s, observable, 1);
    *what = component < in->self.dim
                ? observable_of_component(s, component, in)
                : observable_parse_row(s, source, in, words->definitions, words->columns);
    return (quantity){component < in->self.dim ? words->state.items[component] : source,
                      meter_new(s, what, in), may_wrap(s, what)};
}

bool quantity_keeps_to(const quantity *q, const bool *components)
{
    const observable *o = q->meter.what;
    for (size_t i = 0; i < o->read_count; i++)
        if (!components[o->reads[i]])
            return false;
    return o->read_count;
}
