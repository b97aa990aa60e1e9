#include "section/section.h"

#include "algebra/parser.h"

#include <string.h>

typedef struct lexicon {
    expression_graph *graph;
    strings names;
} lexicon;

static bool find_name(void *context, const char *name, expression *meaning)
{
    const lexicon *known = context;
    for (size_t i = 0; i < known->names.count; i++)
        if (!strcmp(known->names.items[i], name)) {
            *meaning = graph_variable(known->graph, i);
            return true;
        }
    return false;
}

section section_parse(scope *s, const char *equation, const instance *in)
{
    lexicon known = {graph_new(s), state_names(s, in)};
    strings_add(s, &known.names, "t");
    for (size_t k = 0; k < in->problem->parameter_names.count; k++)
        strings_add(s, &known.names, in->problem->parameter_names.items[k]);
    const vocabulary words = {find_name, &known, known.names};
    const strings sides = text_split(s, equation, "=");
    const bool doubled = sides.count == 3 && !*sides.items[1];
    if (sides.count > 2 && !doubled)
        refuse(s, "'%s' has more than one '='", equation);
    expression g = parse_expression(s, known.graph, sides.items[0], &words);
    if (sides.count > 1)
        g = graph_binary(known.graph, OP_SUBTRACT, g,
                         parse_expression(s, known.graph, sides.items[sides.count - 1], &words));
    if (graph_constant(known.graph, g))
        refuse(s, "'%s' involves neither the state nor t", equation);
    return (section){known.graph, g, true, true};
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
