#include "equations/variables.h"

#include "base/limits.h"
#include "equations/layout.h"

#include <string.h>

static const cJSON *first_of(const cJSON *container)
{
    return container ? container->child : NULL;
}

static void add_parameter(scope *s, const cJSON *value, const char *name, equations *e)
{
    const real given = json_real(s, value, text_of(s, "parameters.%s", name));
    e->defaults[e->parameters.count] = real_to_double(given);
    strings_add(s, &e->parameters, name);
}

/* Returns the lists. Their `first` counts from the first parameter. */
static layout read_parameters(scope *s, const cJSON *given, equations *e)
{
    size_t most = 0;
    for (const cJSON *item = first_of(given); item; item = item->next)
        most += 1 + json_count(item);
    e->defaults = NEW(s, double, most);
    layout lists = {NEW(s, array, json_count(given))};
    for (const cJSON *item = first_of(given); item; item = item->next) {
        if (is_derived(s, item))
            continue;
        if (!cJSON_IsArray(item)) {
            add_parameter(s, item, item->string, e);
            continue;
        }
        const array list = {item->string, e->parameters.count, json_count(item), 1};
        if (cJSON_IsArray(item->child))
            refuse(s,
                   "parameters.%s: a list has one index; write a matrix row after row in one list, "
                   "and use %s[N*(i-1) + j]",
                   item->string, item->string);
        lists.arrays[lists.count++] = list;
        for (const cJSON *each = item->child; each; each = each->next)
            add_parameter(s, each, element_name(s, &list, e->parameters.count - list.first), e);
    }
    return lists;
}

/* Lists and faults are left to whoever reads the settings for the run. */
static double *values_with(scope *s, const equations *e, strings settings)
{
    double *values = scope_copy(s, e->defaults, e->parameters.count, sizeof *values);
    for (size_t i = 0; i < settings.count; i++) {
        const char *setting = settings.items[i], *equals = strchr(setting, '=');
        const char *name = text_trim(s, text_slice(s, setting, strcspn(setting, "=")));
        const size_t k = text_position(name, e->parameters.items, e->parameters.count);
        if (equals && !strchr(equals, '[') && k < e->parameters.count)
            values[k] = real_to_double(
                parse_constant(scope_at(s, text_of(s, "--param %s", setting)), equals + 1));
    }
    return values;
}

/* In a new graph. */
static name_table *open_names(scope *s, const cJSON *root, const equations *e, layout state,
                              layout lists, layout speeds, lowering *w)
{
    const size_t dim = e->state.count, spare = first_spare_variable(e),
                 count = state.count + lists.count + speeds.count,
                 all = spare + e->velocities.count;
    loops *l = w->sizes.loops = NEW(s, loops, 1);
    *l = (loops){graph_new(s), dim, e->parameters.count, NEW(s, array, count), state.count, count};
    const strings plain = {NEW(s, const char *, all), all};
    plain.items[dim] = "t";
    for (size_t k = 0; k < e->parameters.count; k++)
        plain.items[dim + 1 + k] = e->parameters.items[k];
    for (size_t k = 0; k < count; k++) {
        array *a = &l->arrays[k];
        const size_t list = k - state.count;
        *a = k < state.count      ? state.arrays[k]
             : list < lists.count ? lists.arrays[list]
                                  : speeds.arrays[list - lists.count];
        a->first += k < state.count ? 0 : list < lists.count ? dim + 1 : spare;
        for (size_t i = 0; i < a->count; i++)
            plain.items[a->first + i] = a->plain ? a->name : NULL;
        if (a->plain)
            continue;
        const size_t which = stems_declare(s, &w->stems, a->name);
        stem_extend(s, &w->stems.items[which],
                    (stretch){a->lowest, a->lowest + (long)a->count - 1, true,
                              graph_variable(l->graph, FIRST_ARRAY + k)});
    }
    return names_new(s, w, plain, root);
}

/* The state's ranges use the parameters, whose variables come after the state's. So they are read
 * in a graph of their own, which has no state. */
typedef struct state_reader {
    scope *scope;
    lowering lowering;
    name_table *names;
    layout state;
    size_t components;
} state_reader;

static void add_components(state_reader *r, const char *written, const char *where)
{
    if (r->state.count > MAX_EQUATIONS)
        refuse(r->scope, "there are more equations than the limit of %d", MAX_EQUATIONS);
    if (!is_indexed(written)) {
        layout_add_name(r->scope, &r->state, written);
        r->components++;
        return;
    }
    scope *at = scope_at(r->scope, text_of(r->scope, "%s.%s", where, written));
    const indexed_name key = names_key(at, r->names, written);
    const long from = lower_end(at, &r->lowering, key.over.from),
               to = lower_end(at, &r->lowering, key.over.to);
    layout_add_range(at, &r->state, key.name, from, to);
    r->components += (size_t)MAXIMUM(0, to - from + 1);
}

static void add_listed(state_reader *r, const cJSON *root, const char *key, const char *prefix)
{
    const cJSON *list = json_member(root, key);
    if (!list)
        refuse(r->scope, json_member(root, "lagrangian")
                             ? "a Lagrangian needs the lists of names \"q\" and \"v\""
                             : "a Hamiltonian needs the lists of names \"p\" and \"q\"");
    if (cJSON_IsString(list))
        add_components(r, text_of(r->scope, "%s%s", prefix, list->valuestring), key);
    else if (!cJSON_IsArray(list))
        refuse(r->scope, "\"%s\" must be a list of names, not %s", key, json_kind(list));
    for (const cJSON *item = list->child; item; item = item->next) {
        if (!cJSON_IsString(item))
            refuse(r->scope, "\"%s\" must list names, but holds %s", key, json_kind(item));
        add_components(r, text_of(r->scope, "%s%s", prefix, item->valuestring), key);
    }
}

static void read_state(state_reader *r, const cJSON *root)
{
    scope *s = r->scope;
    const cJSON *given = json_object(s, root, "equations");
    const char *kind = NULL;
    for (const char **key = (const char *[]){"hamiltonian", "lagrangian", "equations", NULL}; *key;
         key++) {
        if (kind && json_member(root, *key))
            refuse(s, "the file has both \"%s\" and \"%s\"; keep one, since each fixes the motion",
                   kind, *key);
        kind = json_member(root, *key) ? *key : kind;
    }
    if (!kind)
        refuse(s, json_member(root, "A") || json_member(root, "composition")
                      ? "this file holds a method, not a problem"
                      : "a problem needs either \"equations\", \"hamiltonian\" or \"lagrangian\"");
    if (given && (json_member(root, "p") || json_member(root, "q")))
        refuse(s, "\"p\" and \"q\" belong to a \"hamiltonian\", not to \"equations\"");
    for (const cJSON *item = first_of(given); item; item = item->next)
        add_components(r, item->string, "equations");
    if (!given) {
        /* The momenta of a Lagrangian are named after the positions, unless the file names them. */
        const bool named = json_member(root, "p") || !json_member(root, "lagrangian");
        add_listed(r, root, named ? "p" : "q", named ? "" : "p_");
        const size_t momenta = r->components;
        r->state.first_open = r->state.count;
        add_listed(r, root, "q", "");
        if (r->components != 2 * momenta)
            refuse(s, "\"p\" has %zu names, but \"q\" has %zu", momenta, r->components - momenta);
    }
    if (r->components == 0 || r->components > MAX_COMPONENTS)
        refuse(s, "there are %zu equations; a file holds from 1 up to the limit of %d",
               r->components, MAX_COMPONENTS);
    layout_finish(s, &r->state);
}

static void warn_of_primes(scope *s, const cJSON *given, strings state)
{
    for (size_t i = 0; given && i < state.count; i++)
        if (text_ends_with(state.items[i], "'") &&
            !json_member(given, text_slice(s, state.items[i], strlen(state.items[i]) - 1))) {
            warn(s, NOTE_INPUT,
                 "the key \"%.60s\" names a component; for the derivative of %.*s, leave out the "
                 "prime",
                 state.items[i], (int)MINIMUM(strlen(state.items[i]) - 1, 60), state.items[i]);
            break;
        }
}

static layout read_velocities(state_reader r, const cJSON *root, equations *e)
{
    r.state = (layout){0};
    r.components = 0;
    if (!json_member(root, "lagrangian"))
        return r.state;
    add_listed(&r, root, "v", "");
    if (2 * r.components != e->state.count)
        refuse(r.scope, "\"v\" has %zu names, but \"q\" has %zu", r.components, e->state.count / 2);
    layout_finish(r.scope, &r.state);
    e->velocities = layout_names(r.scope, &r.state);
    return r.state;
}

name_table *read_variables(scope *s, const cJSON *root, strings settings, lowering *w, equations *e)
{
    const layout lists = read_parameters(s, json_object(s, root, "parameters"), e);
    e->is_size = NEW(s, bool, e->parameters.count);
    w->sizes = (sizing){NULL, values_with(s, e, settings), e->is_size};
    state_reader r = {s, {w->sizes, .write_out = true}};
    r.names = open_names(s, root, e, r.state, lists, r.state, &r.lowering);
    read_state(&r, root);
    e->state = layout_names(s, &r.state);
    if (w->write_out && e->state.count > MAX_EQUATIONS)
        refuse(s, "there are %zu equations to write out; the limit is %d", e->state.count,
               MAX_EQUATIONS);
    warn_of_primes(s, json_member(root, "equations"), e->state);
    const layout speeds = read_velocities(r, root, e);
    name_table *names = open_names(s, root, e, r.state, lists, speeds, w);
    e->loops = w->sizes.loops;
    e->graph = e->loops->graph;
    names_read_all(names);
    return names;
}
