#include "section/section.h"

bool *section_involves(scope *s, const section *surface, size_t dim)
{
    return graph_variables_in(s, surface->g.graph, &surface->g.root, 1, dim);
}
