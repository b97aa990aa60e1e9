#include "section/section.h"

#include "problem/vocabulary.h"

section section_parse(scope *s, const char *equation, const instance *in)
{
    expression_graph *graph = graph_new(s);
    const vocabulary words = vocabulary_of(s, graph, in);
    const strings sides = text_split(s, equation, "=");
    const bool doubled = sides.count == 3 && !*sides.items[1];
    if (sides.count > 2 && !doubled)
        refuse(s, "'%s' has more than one '='", equation);
    expression g = parse_expression(s, graph, sides.items[0], &words);
    if (sides.count > 1)
        g = graph_binary(graph, OP_SUBTRACT, g,
                         parse_expression(s, graph, sides.items[sides.count - 1], &words));
    if (graph_constant(graph, g))
        refuse(s, "'%s' involves neither the state nor t", equation);
    return (section){graph, g, true, true};
}

bool *section_involves(scope *s, const section *surface, size_t dim)
{
    const expression_graph *graph = surface->graph;
    const bool *used = graph_reachable(s, graph, &surface->g, 1);
    bool *involved = NEW(s, bool, dim);
    for (size_t i = 0; i <= surface->g; i++)
        if (used[i] && graph->nodes[i].op == OP_VARIABLE && graph->nodes[i].left < dim)
            involved[graph->nodes[i].left] = true;
    return involved;
}
