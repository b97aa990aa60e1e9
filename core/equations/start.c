#include "equations/start.h"

#include <string.h>

static const char NO_TIME[] = "\"initial\" may use the parameters and other components, but not t";

/* The components that a variable or an element may be: so many from the one returned. */
static size_t extent_of(loops *l, expression x, size_t *count)
{
    const expression_node node = l->graph->nodes[x];
    *count = 1;
    if (node.op == OP_VARIABLE)
        return node.left;
    const array *a = locate(l, x).array;
    const interval index = facts_of(l, node.right).values;
    const bool known = !(facts_of(l, x).traits & DOUBTFUL);
    *count = known ? (size_t)(index.most - index.least + 1) : a->count;
    return a->first + (known ? (size_t)((long)index.least - a->lowest) : 0);
}

static bool is_component(loops *l, expression x)
{
    const expression_node node = l->graph->nodes[x];
    return node.op == OP_VARIABLE ? node.left < l->dim
                                  : node.op == OP_ELEMENT && facts_of(l, x).traits & ON_STATE;
}

void check_start(scope *s, const equations *e, strings names)
{
    const size_t dim = e->state.count;
    bool *found = NEW(s, bool, dim);
    for (size_t k = 0; k < e->start.count; k++) {
        const summand *t = &e->start.items[k];
        if (!is_component(e->loops, t->row))
            refuse(s, "\"initial\" gives a value to an element that is not in the state");
        if (facts_of(e->loops, t->value).traits & ON_TIME)
            refuse(s, "%s", NO_TIME);
        size_t count;
        for (size_t i = extent_of(e->loops, t->row, &count); count--; found[i++] = true)
            if (found[i])
                refuse(s, "initial: '%s' stands twice", names.items[i]);
    }
    for (size_t i = 0; i < dim; i++)
        if (!found[i])
            refuse(s, "\"initial\" has no value for %s", names.items[i]);
}

void read_initial(scope *s, const cJSON *given, name_table *names, const lowering *w, equations *e)
{
    const size_t dim = e->state.count;
    if (!cJSON_IsObject(given) && !cJSON_IsArray(given))
        refuse(s, "\"initial\" must be an object or a list, not %s", json_kind(given));
    if (cJSON_IsArray(given) && json_count(given) != dim)
        refuse(s, "\"initial\" has %zu values for %zu equations", json_count(given), dim);
    size_t position = 0;
    for (const cJSON *item = given->child; item; item = item->next, position++) {
        if (item->string && is_indexed(item->string)) {
            names_terms(names, item, text_of(s, "initial.%s", item->string), &e->start);
            continue;
        }
        const bool in_order =
            !item->string || (position < dim && !strcmp(item->string, e->state.items[position]));
        const size_t i = in_order ? position : text_position(item->string, e->state.items, dim);
        const strings speeds = e->velocities;
        size_t k =
            in_order ? speeds.count : text_position(item->string, speeds.items, speeds.count);
        if (i < dim && k < speeds.count && strcmp(item->string, speeds.items[k]) != 0)
            k = speeds.count;
        if (i == dim && k == speeds.count)
            refuse(s, "initial: '%s' is not in the state%s", item->string,
                   stems_find(&w->stems, item->string) < w->stems.count
                       ? text_of(s, "; give a range, as in \"%s[i=1..N]\"", item->string)
                       : text_suggestion(s, item->string, e->state.items, dim));
        const bool is_velocity = k < speeds.count;
        const char *place =
            text_of(s, "initial.%s", is_velocity ? speeds.items[k] : e->state.items[i]);
        const expression row =
            graph_variable(e->graph, is_velocity ? first_spare_variable(e) + k : i);
        terms_add(s, &e->start, (summand){NULL, row, names_parse(names, item, place)});
    }
}

/* Depth first. */
void resolve_initial(scope *s, equations *e)
{
    expression_graph *g = e->graph;
    const size_t dim = e->state.count;
    expression *image = NEW(s, expression, g->count), *path = NEW(s, expression, g->count);
    enum { UNSEEN, ON_PATH, DONE };
    char *state = NEW(s, char, g->count);
    for (size_t i = 0; i < dim; i++) {
        path[0] = e->initial[i];
        for (size_t depth = state[*path] != DONE; depth;) {
            const expression x = path[depth - 1];
            const expression_node node = g->nodes[x];
            const bool component = node.op == OP_VARIABLE && node.left < dim;
            const int operands = component ? 1 : operand_count(node.op);
            const expression first = component ? e->initial[node.left] : node.left;
            const expression next = operands == 2 && state[first] == DONE ? node.right : first;
            state[x] = ON_PATH;
            if (operands && state[next] == ON_PATH)
                refuse(s, "the initial value of %s needs one that depends on itself",
                       e->state.items[i]);
            if (operands && state[next] == UNSEEN) {
                path[depth++] = next;
                continue;
            }
            image[x] = component ? image[first] : operands ? graph_rebuild(g, node, image) : x;
            state[x] = DONE;
            depth--;
        }
    }
    for (size_t i = 0; i < dim; i++)
        e->initial[i] = image[e->initial[i]];
    if (graph_variables_in(s, g, e->initial, dim, dim + 1)[dim])
        refuse(s, "%s", NO_TIME);
}

static bool is_ready(scope *s, loops *l, expression value, const bool *set)
{
    if (!(facts_of(l, value).traits & ON_STATE))
        return true;
    scope *work = scope_child(s);
    const bool *reached = graph_reachable(work, l->graph, &value, 1);
    bool ready = true;
    for (expression x = 0; ready && x <= value; x++)
        if (reached[x] && is_component(l, x)) {
            size_t count;
            const size_t first = extent_of(l, x, &count);
            ready = !memchr(set + first, false, count);
        }
    scope_close(work);
    return ready;
}

bool order_start(scope *s, equations *e)
{
    summand *items = e->start.items;
    bool *set = NEW(s, bool, e->state.count);
    for (size_t done = 0, before = SIZE_MAX; done < e->start.count;) {
        if (done == before)
            return false;
        before = done;
        for (size_t k = done; k < e->start.count; k++) {
            const summand t = items[k];
            if (!is_ready(s, e->loops, t.value, set))
                continue;
            size_t count;
            const size_t first = extent_of(e->loops, t.row, &count);
            memset(set + first, true, count);
            items[k] = items[done];
            items[done++] = t;
        }
    }
    return true;
}
