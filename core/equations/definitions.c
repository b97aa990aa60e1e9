#include "equations/definitions.h"

#include <string.h>

static const char *variable_name(const equations *e, size_t i)
{
    const size_t dim = e->state.count;
    return i < dim ? e->state.items[i] : i == dim ? "t" : e->parameters.items[i - dim - 1];
}

/* More underscores than any of the file's names starts with. */
static const char *private_prefix(scope *s, const equations *e)
{
    size_t most = 0;
    for (size_t i = 0; i < first_spare_variable(e); i++)
        most = MAXIMUM(most, strspn(variable_name(e, i), "_"));
    for (size_t k = 0; k < e->definition_names.count; k++)
        most = MAXIMUM(most, strspn(e->definition_names.items[k], "_"));
    return memset(NEW(s, char, most + 2), '_', most + 1);
}

static void add_operation(text *out, expression_node node, const char *const *names)
{
    /* What stands before, between and after two operands. */
    static const char *const forms[][3] = {
        [OP_ADD] = {"", "+", ""},          [OP_SUBTRACT] = {"", "-", ""},
        [OP_MULTIPLY] = {"", "*", ""},     [OP_DIVIDE] = {"", "/", ""},
        [OP_POWER] = {"", "^", ""},        [OP_ATAN2] = {"atan2(", ",", ")"},
        [OP_HYPOT] = {"hypot(", ",", ")"}, [OP_MOD] = {"mod(", ",", ")"},
        [OP_LESS] = {"(", "<", ")"},       [OP_EQUAL] = {"(", "==", ")"},
        [OP_WHEN] = {"if(", ",", ",0)"}};
    const char *left = names[node.left];
    if (node.op == OP_NEGATE)
        text_add(out, "-%s;", left);
    else if (node.op == OP_CALL)
        text_add(out, "%s(%s);", elementary_functions[node.right].name, left);
    else
        text_add(out, "%s%s%s%s%s;", forms[node.op][0], left, forms[node.op][1], names[node.right],
                 forms[node.op][2]);
}

/* Each operation is a definition of its own, with a private name. */
const char *definitions_text(scope *s, const equations *e)
{
    const expression_graph *g = e->graph;
    const bool *used = graph_reachable(s, g, e->definitions, e->definition_names.count);
    const char *prefix = private_prefix(s, e), **names = NEW(s, const char *, g->count);
    text out = text_new(s);
    for (expression x = 0; x < g->count; x++) {
        if (!used[x])
            continue;
        if (graph_constant(g, x)) {
            names[x] =
                text_of(s, "(%s)", format_double(real_to_double(*graph_constant(g, x))).text);
        } else if (g->nodes[x].op == OP_VARIABLE) {
            names[x] = variable_name(e, g->nodes[x].left);
        } else {
            names[x] = text_of(s, "%s%u", prefix, x);
            text_add(&out, "%s=", names[x]);
            add_operation(&out, g->nodes[x], names);
        }
    }
    for (size_t k = 0; k < e->definition_names.count; k++)
        text_add(&out, "%s=%s;", e->definition_names.items[k], names[e->definitions[k]]);
    return out.bytes;
}
