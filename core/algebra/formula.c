#include "algebra/formula.h"

struct formula {
    const expression_node *nodes;
    double *values; /* of each node */
    expression *program, root;
    size_t length;
};

formula *formula_new(scope *s, const expression_graph *g, expression root)
{
    return formula_of_several(s, g, &root, 1);
}

formula *formula_of_several(scope *s, const expression_graph *g, const expression *roots,
                            size_t count)
{
    formula *f = NEW(s, formula, 1);
    *f = (formula){.nodes = scope_copy(s, g->nodes, g->count, sizeof *g->nodes),
                   .values = NEW(s, double, g->count),
                   .program = NEW(s, expression, g->count),
                   .root = *roots};
    const bool *needed = graph_reachable(s, g, roots, count);
    for (expression x = 0; x < g->count; x++)
        if (graph_constant(g, x))
            f->values[x] = real_to_double(*graph_constant(g, x));
        else if (needed[x])
            f->program[f->length++] = x;
    return f;
}

static double power(double x, double exponent)
{
    return exponent == 2 ? x * x : pow(x, exponent);
}

static double node_value(expression_node node, const double *values, const double *variables)
{
    switch (node.op) {
    case OP_VARIABLE: return variables[node.left];
    case OP_NEGATE: return -values[node.left];
    case OP_CALL: return elementary_functions[node.right].rounded(values[node.left]);
    case OP_ADD: return values[node.left] + values[node.right];
    case OP_SUBTRACT: return values[node.left] - values[node.right];
    case OP_MULTIPLY: return values[node.left] * values[node.right];
    case OP_DIVIDE: return values[node.left] / values[node.right];
    case OP_POWER: return power(values[node.left], values[node.right]);
    default:
        return binary_functions[node.op - OP_ATAN2].rounded(values[node.left], values[node.right]);
    }
}

double formula_value(formula *f, const double *variables)
{
    for (size_t i = 0; i < f->length; i++)
        f->values[f->program[i]] = node_value(f->nodes[f->program[i]], f->values, variables);
    return f->values[f->root];
}

double formula_part(const formula *f, expression root)
{
    return f->values[root];
}
