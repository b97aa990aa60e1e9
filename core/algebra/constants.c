#include "algebra/constants.h"

#include "algebra/parser.h"

#include <string.h>

typedef struct inquiry {
    const constants *known;
    expression_graph *graph;
} inquiry;

static bool find(void *context, const char *name, expression *meaning)
{
    const inquiry *q = context;
    if (text_same(name, "pi") || !strcmp(name, "π"))
        return false;
    for (size_t k = 0; k < q->known->names.count; k++)
        if (!strcmp(name, q->known->names.items[k])) {
            *meaning = graph_number(q->graph, real_of(q->known->values[k]));
            if (q->known->used)
                q->known->used[k] = true;
            return true;
        }
    double value;
    if (!q->known->derive || !q->known->derive(q->graph->owner, q->known, name, &value))
        return false;
    *meaning = graph_number(q->graph, real_of(value));
    return true;
}

double constants_evaluate(scope *s, const constants *known, const char *source)
{
    scope *work = scope_child(s);
    inquiry q = {known, graph_new(work)};
    const expression root =
        parse_expression(work, q.graph, source, &(vocabulary){find, &q, known->names});
    const double value = real_to_double(*graph_constant(q.graph, root));
    scope_close(work);
    return value;
}
