#include "equations/tangents.h"

#include "algebra/derivative.h"

#include <string.h>

/* t and the parameters move up, to make room for d. */
static expression *with_room(scope *s, const equations *e)
{
    const size_t dim = e->state.count, moved = 1 + e->parameters.count;
    expression *slopes = memcpy(NEW(s, expression, 2 * dim), e->slopes, dim * sizeof *slopes),
               *from = NEW(s, expression, moved), *to = NEW(s, expression, moved);
    for (size_t k = 0; k < moved; k++) {
        from[k] = graph_variable(e->graph, dim + k);
        to[k] = graph_variable(e->graph, 2 * dim + k);
    }
    graph_substitute(s, e->graph, slopes, dim, from, to, moved);
    return slopes;
}

equations tangent_equations(scope *s, const equations *e)
{
    const size_t dim = e->state.count;
    equations both = {.graph = e->graph, .parameters = e->parameters, .slopes = with_room(s, e)};
    for (size_t i = 0; i < 2 * dim; i++)
        strings_add(s, &both.state, e->state.items[i % dim]);
    expression *d = NEW(s, expression, dim);
    for (size_t i = 0; i < dim; i++)
        d[i] = graph_variable(e->graph, dim + i);
    memcpy(both.slopes + dim, directional_derivatives(s, e->graph, both.slopes, dim, d, dim),
           dim * sizeof *d);
    return both;
}
