#include "algebra/derivative.h"

#include "algebra/calls.h"
#include "algebra/parser.h"

#include <stdlib.h>
#include <string.h>

/* The rules are written as formulas in x and y, the operands, and f, the node's own value. */
static bool find_operand(void *context, const char *name, expression *meaning)
{
    static const char letters[] = "xyf";
    const char *letter = name[1] ? NULL : strchr(letters, name[0]);
    if (letter)
        *meaning = ((const expression *)context)[letter - letters];
    return letter;
}

static expression by_rule(scope *s, expression_graph *g, expression x, const char *rule)
{
    expression operands[] = {g->nodes[x].left, g->nodes[x].right, x};
    return parse_expression(s, g, rule, &(vocabulary){.find = find_operand, .context = operands});
}

/* The derivative of a node by its left (0) or right (1) operand. */
static expression partial(scope *s, expression_graph *g, expression x, int side)
{
    const expression_node node = g->nodes[x];
    switch (node.op) {
    case OP_NEGATE: return graph_number(g, real_of(-1));
    case OP_CALL: return by_rule(s, g, x, elementary_functions[node.right].derivative);
    case OP_ADD: return graph_number(g, real_of(1));
    case OP_SUBTRACT: return graph_number(g, real_of(side ? -1 : 1));
    case OP_MULTIPLY: return side ? node.left : node.right;
    case OP_DIVIDE: return by_rule(s, g, x, side ? "-f*(1/y)" : "1/y");
    case OP_POWER: return by_rule(s, g, x, side ? "f*log(x)" : "y*x^(y-1)");
    default: return by_rule(s, g, x, binary_functions[node.op - OP_ATAN2].derivatives[side]);
    }
}

/* The nodes that the roots need and that depend on a variable below `count`. */
static bool *active_nodes(scope *s, const expression_graph *g, const expression *roots,
                          size_t root_count, size_t count)
{
    bool *active = graph_reachable(s, g, roots, root_count);
    for (expression x = 0; x < g->count; x++) {
        bool depends = g->nodes[x].op == OP_VARIABLE && g->nodes[x].left < count;
        for (int side = 0; side < operand_count(g->nodes[x].op); side++)
            depends |= active[graph_operand(g, x, side)];
        active[x] &= depends;
    }
    return active;
}

static expression *zeros(scope *s, expression_graph *g, size_t count)
{
    expression *all = NEW(s, expression, count);
    const expression zero = graph_number(g, real_of(0));
    for (size_t i = 0; i < count; i++)
        all[i] = zero;
    return all;
}

/* Adds a b where the condition holds. Elsewhere it adds nothing, even if a or b is NaN. Returns
 * false if the term is plainly zero. */
static bool add_product(expression_graph *g, expression *sum, expression condition, expression a,
                        expression b)
{
    const expression term = graph_binary(g, OP_WHEN, condition, graph_binary(g, OP_MULTIPLY, a, b));
    *sum = graph_binary(g, OP_ADD, *sum, term);
    return !graph_is_number(g, term, 0);
}

/* The condition under which a node passes its operand on. */
static expression gate_of(expression_graph *g, expression x)
{
    return g->nodes[x].op == OP_WHEN ? g->nodes[x].left : graph_number(g, real_of(1));
}

static expression either_holds(expression_graph *g, expression a, expression b)
{
    if (a == b || graph_is_number(g, a, 0) || graph_is_number(g, b, 1))
        return b;
    return graph_is_number(g, a, 1) ? a : graph_or(g, a, b);
}

/* A node in a branch that is not taken must add nothing, so each has a condition for counting. */
expression *node_derivatives(scope *s, expression_graph *g, expression root, const bool *active)
{
    expression *by_node = zeros(s, g, root + 1), *counts = zeros(s, g, root + 1);
    by_node[root] = counts[root] = graph_number(g, real_of(1));
    for (expression x = root + 1; x-- > 0;) {
        if (!active[x])
            continue;
        const expression condition = graph_binary(g, OP_WHEN, gate_of(g, x), counts[x]);
        for (int side = 0; side < arithmetic_operands(g->nodes[x].op); side++) {
            const expression operand = graph_operand(g, x, side);
            if (active[operand] &&
                add_product(g, &by_node[operand], condition, by_node[x], partial(s, g, x, side)))
                counts[operand] = either_holds(g, counts[operand], condition);
        }
    }
    return by_node;
}

expression *gradient(scope *s, expression_graph *g, expression root, size_t count)
{
    const bool *active = active_nodes(s, g, &root, 1, count);
    const expression *by_node = node_derivatives(s, g, root, active);
    expression *by_variable = zeros(s, g, count);
    for (expression x = 0; x <= root; x++)
        if (active[x] && g->nodes[x].op == OP_VARIABLE)
            by_variable[g->nodes[x].left] = by_node[x];
    return by_variable;
}

expression *directional_derivatives(scope *s, expression_graph *g, const expression *roots,
                                    size_t root_count, const expression *direction, size_t count)
{
    const size_t nodes = g->count;
    const bool *active = active_nodes(s, g, roots, root_count, count);
    expression *rate = zeros(s, g, nodes), *result = NEW(s, expression, root_count);
    for (expression x = 0; x < nodes; x++) {
        if (active[x] && g->nodes[x].op == OP_VARIABLE)
            rate[x] = direction[g->nodes[x].left];
        for (int side = 0; active[x] && side < operand_count(g->nodes[x].op); side++)
            if (active[graph_operand(g, x, side)])
                add_product(g, &rate[x], gate_of(g, x), partial(s, g, x, side),
                            rate[graph_operand(g, x, side)]);
    }
    for (size_t i = 0; i < root_count; i++)
        result[i] = rate[roots[i]];
    return result;
}

static int compare_sizes(const void *a, const void *b)
{
    const size_t left = *(const size_t *)a, right = *(const size_t *)b;
    return (left > right) - (left < right);
}

glint_structure dependence_pattern(scope *s, const expression_graph *g, const expression *roots,
                                   size_t count)
{
    size_t *row_start = NEW(s, size_t, count + 1), *seen_by = NEW(s, size_t, g->count);
    size_t capacity = 0, entries = 0,
           *columns = scope_reserve(s, NULL, &capacity, count, sizeof *columns);
    expression *pending = NEW(s, expression, g->count);
    for (size_t i = 0; i < count; i++) {
        columns = scope_reserve(s, columns, &capacity, entries + count, sizeof *columns);
        pending[0] = roots[i];
        for (size_t depth = 1; depth;) {
            const expression x = pending[--depth];
            if (g->nodes[x].op == OP_VARIABLE && g->nodes[x].left < count)
                columns[entries++] = g->nodes[x].left;
            for (int side = 0; side < operand_count(g->nodes[x].op); side++)
                if (seen_by[graph_operand(g, x, side)] != i + 1) {
                    seen_by[graph_operand(g, x, side)] = i + 1;
                    pending[depth++] = graph_operand(g, x, side);
                }
        }
        qsort(columns + row_start[i], entries - row_start[i], sizeof *columns, compare_sizes);
        row_start[i + 1] = entries;
    }
    return (glint_structure){.layout = GLINT_SPARSE, .row_start = row_start, .columns = columns};
}
