#include "section/section.h"

#include "algebra/derivative.h"

#include <ctype.h>
#include <string.h>

/* The word "mod" where it follows an operand, as no function or name does; or NULL. */
static const char *find_mod(const char *source)
{
    int depth = 0;
    bool after_operand = false;
    for (const char *c = source; *c; c++) {
        if (!depth && after_operand && c[-1] == ' ' && !strncmp(c, "mod", 3) &&
            !isalpha((unsigned char)c[3]) && c[3] != '_')
            return c;
        depth += (*c == '(') - (*c == ')');
        if (*c != ' ')
            after_operand = !strchr("+-*/^=<>,(", *c);
    }
    return NULL;
}

/* Whether the expression is a t + b, where a and b depend on parameters alone. */
static bool is_linear_in_time(scope *s, const observable *g, size_t dim)
{
    enum { CONSTANT, LINEAR, OTHER };
    int *degrees = NEW(s, int, g->root + 1);
    for (expression x = 0; x <= g->root; x++) {
        const expression_node node = g->graph->nodes[x];
        const int left = operand_count(node.op) > 0 ? degrees[node.left] : CONSTANT,
                  right = operand_count(node.op) > 1 ? degrees[node.right] : CONSTANT;
        if (node.op == OP_VARIABLE)
            degrees[x] = node.left == dim ? LINEAR : CONSTANT;
        else if (node.op == OP_ADD || node.op == OP_SUBTRACT || node.op == OP_NEGATE)
            degrees[x] = MAXIMUM(left, right);
        else if (node.op == OP_MULTIPLY || (node.op == OP_DIVIDE && right == CONSTANT))
            degrees[x] = MINIMUM(left + right, OTHER);
        else
            degrees[x] = left || right ? OTHER : CONSTANT;
    }
    return !g->read_count && degrees[g->root] == LINEAR;
}

section section_parse(scope *s, const char *source, const instance *in, strings added)
{
    const size_t dim = in->self.dim;
    const char *mod = find_mod(source),
               *equation = mod ? text_slice(s, source, (size_t)(mod - source)) : source;
    section surface = {observable_parse_equation(s, equation, in, added), true, true};
    if (!mod)
        return surface;
    const observable period = observable_parse(s, text_trim(s, mod + 3), in, added);
    if (period.read_count || graph_variables_in(s, period.graph, &period.root, 1, dim + 1)[dim])
        refuse(s, "the period after 'mod' may use parameters, but neither the state nor t");
    if (graph_is_number(period.graph, period.root, 0))
        refuse(s, "the period after 'mod' must not be zero");
    surface.period = scope_copy(s, &period, 1, sizeof period);
    if (is_linear_in_time(s, &surface.g, dim)) {
        const observable rate = {surface.g.graph,
                                 gradient(s, surface.g.graph, surface.g.root, dim + 1)[dim]};
        surface.rate = scope_copy(s, &rate, 1, sizeof rate);
    }
    return surface;
}

double section_period(scope *s, const section *surface, const instance *in)
{
    if (!surface->period)
        return 0;
    meter m = meter_new(s, surface->period, in);
    const double period = fabs(meter_value(&m, 0));
    return isnormal(period) ? period : (double)NAN;
}

bool *section_involves(scope *s, const section *surface, size_t dim)
{
    return graph_variables_in(s, surface->g.graph, &surface->g.root, 1, dim);
}
