#include "problem/vocabulary.h"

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

vocabulary vocabulary_of(scope *s, expression_graph *g, const instance *in)
{
    lexicon *known = NEW(s, lexicon, 1);
    *known = (lexicon){g, state_names(s, in)};
    strings_add(s, &known->names, "t");
    for (size_t k = 0; k < in->problem->parameter_names.count; k++)
        strings_add(s, &known->names, in->problem->parameter_names.items[k]);
    return (vocabulary){find_name, known, known->names};
}
