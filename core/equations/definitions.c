#include "equations/definitions.h"

#include "base/limits.h"

#include <string.h>

/* Every run pays for what is written out here, whether or not it uses any. */
enum { MOST_ADDED_NODES = 10000 };

typedef struct keeper {
    scope *scope, *quiet;
    name_table *names;
    lowering unrolled;
    equations *equations;
    size_t capacity;
    expression formula; /* the one being written out */
} keeper;

static void keep(keeper *k, const char *name, expression meaning)
{
    equations *e = k->equations;
    e->definitions = scope_reserve(k->scope, e->definitions, &k->capacity,
                                   e->definition_names.count + 1, sizeof meaning);
    e->definitions[e->definition_names.count] = meaning;
    strings_add(k->scope, &e->definition_names, name);
}

static void write_out(void *context)
{
    keeper *k = context;
    k->unrolled.obstacle = NULL;
    k->formula = lower(k->quiet, &k->unrolled, k->formula);
}

/* An element that the equations do not use may have no meaning, as at the end of a chain. */
static void keep_if_writable(keeper *k, const char *name)
{
    if (k->equations->graph->count > k->unrolled.ceiling)
        return;
    k->formula = names_written(k->names, name);
    glint_error ignored;
    if (scope_try(k->quiet, write_out, k, &ignored) && !k->unrolled.obstacle)
        keep(k, name, k->formula);
}

static void keep_plain(keeper *k, const char *name)
{
    if (is_indexed(name))
        return;
    const expression meaning = names_meaning(k->names, name);
    if (facts_of(k->equations->loops, meaning).traits & (ON_SUMS | AS_WRITTEN))
        keep_if_writable(k, name);
    else
        keep(k, name, meaning);
}

/* Element number `rank` under each key. The first of every array so come before the rest of any. */
static bool keep_elements(keeper *k, long rank)
{
    const stems *all = &k->unrolled.stems;
    bool found = false;
    for (const stem *of = all->items; of && of < all->items + all->count; of++)
        for (size_t n = 0; n < of->count; n++) {
            const long index = MAXIMUM(of->stretches[n].lowest, 0) + rank;
            if (of->stretches[n].stored || index > of->stretches[n].highest)
                continue;
            keep_if_writable(k, text_of(k->scope, "%s%ld", of->name, index));
            found = true;
        }
    return found;
}

void keep_definitions(scope *s, const cJSON *root, name_table *names, const lowering *w,
                      equations *e)
{
    const cJSON *given = json_object(s, root, "definitions"),
                *parameters = json_object(s, root, "parameters");
    keeper k = {s,
                scope_listening(s, NULL, NULL, true),
                names,
                {{w->sizes.loops, w->sizes.values, w->sizes.is_size},
                 w->stems,
                 w->plain,
                 .write_out = true,
                 .ceiling = MINIMUM(e->graph->count + MOST_ADDED_NODES, MAX_EXPRESSION_NODES / 4)},
                e};
    for (const cJSON *item = given ? given->child : NULL; item; item = item->next)
        keep_plain(&k, item->string);
    for (const cJSON *item = parameters ? parameters->child : NULL; item; item = item->next)
        if (is_derived(s, item))
            keep_plain(&k, item->string);
    for (long rank = 0; e->graph->count <= k.unrolled.ceiling && keep_elements(&k, rank);)
        rank++;
}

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
