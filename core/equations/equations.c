#include "equations/equations.h"

#include "algebra/derivative.h"
#include "base/limits.h"
#include "equations/lagrangian.h"
#include "equations/names.h"

#include <string.h>

static const cJSON *first_of(const cJSON *container)
{
    return container ? container->child : NULL;
}

static void add_listed_names(scope *s, strings *names, const cJSON *root, const char *key)
{
    const cJSON *list = json_member(root, key);
    if (!list)
        refuse(s, json_member(root, "lagrangian")
                      ? "a Lagrangian needs the lists of names \"q\" and \"v\""
                      : "a Hamiltonian needs the lists of names \"p\" and \"q\"");
    if (cJSON_IsString(list))
        strings_add(s, names, list->valuestring);
    else if (!cJSON_IsArray(list))
        refuse(s, "\"%s\" must be a list of names, not %s", key, json_kind(list));
    for (const cJSON *item = list->child; item; item = item->next) {
        if (!cJSON_IsString(item))
            refuse(s, "\"%s\" must list names, but holds %s", key, json_kind(item));
        strings_add(s, names, item->valuestring);
    }
}

/* Those of a Lagrangian are named after the positions, unless the file names them. */
static void add_momenta(scope *s, strings *state, const cJSON *root)
{
    const bool named = json_member(root, "p") || !json_member(root, "lagrangian");
    add_listed_names(s, state, root, named ? "p" : "q");
    for (size_t i = 0; !named && i < state->count; i++)
        state->items[i] = text_of(s, "p_%s", state->items[i]);
}

static strings read_state(scope *s, const cJSON *root)
{
    const cJSON *given = json_object(s, root, "equations");
    strings state = {0};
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
        strings_add(s, &state, item->string);
    if (!given) {
        add_momenta(s, &state, root);
        const size_t momenta = state.count;
        add_listed_names(s, &state, root, "q");
        if (state.count != 2 * momenta)
            refuse(s, "\"p\" has %zu names, but \"q\" has %zu", momenta, state.count - momenta);
    }
    for (size_t i = 0; given && i < state.count; i++)
        if (text_ends_with(state.items[i], "'") &&
            !json_member(given, text_slice(s, state.items[i], strlen(state.items[i]) - 1))) {
            warn(s, NOTE_INPUT,
                 "the key \"%.60s\" names a component; for the derivative of %.*s, leave out the "
                 "prime",
                 state.items[i], (int)MINIMUM(strlen(state.items[i]) - 1, 60), state.items[i]);
            break;
        }
    if (state.count == 0 || state.count > MAX_EQUATIONS)
        refuse(s, "there are %zu equations; a file holds from 1 up to the limit of %d", state.count,
               MAX_EQUATIONS);
    return state;
}

static void read_parameters(scope *s, const cJSON *root, equations *e)
{
    const cJSON *given = json_object(s, root, "parameters");
    e->defaults = NEW(s, double, json_count(given));
    for (const cJSON *item = first_of(given); item; item = item->next) {
        if (!is_plain_constant(s, item))
            continue;
        const real value = json_real(s, item, text_of(s, "parameters.%s", item->string));
        e->defaults[e->parameters.count] = real_to_double(value);
        strings_add(s, &e->parameters, item->string);
    }
}

static expression parse_in_parameters(scope *s, const cJSON *item, const char *place,
                                      name_table *names, const equations *e)
{
    const size_t dim = e->state.count;
    const expression value = names_parse(names, item, place);
    scope *work = scope_child(s);
    const bool *used = graph_variables_in(work, e->graph, &value, 1, first_spare_variable(e) + dim);
    for (size_t i = 0; i <= dim; i++)
        if (used[i])
            refuse(s, "%s may use the parameters, but not %s", place,
                   i < dim ? e->state.items[i] : "t");
    if (memchr(used + first_spare_variable(e), true, dim))
        refuse(s, "%s may use the parameters, but not the velocities", place);
    scope_close(work);
    return value;
}

static void check_derived_parameters(scope *s, const cJSON *root, name_table *names,
                                     const equations *e)
{
    for (const cJSON *item = first_of(json_member(root, "parameters")); item; item = item->next)
        if (!is_plain_constant(s, item))
            parse_in_parameters(s, item, text_of(s, "parameters.%s", item->string), names, e);
}

static void add_invariant(scope *s, equations *e, const char *name, expression value)
{
    e->invariants[e->invariant_names.count] = value;
    strings_add(s, &e->invariant_names, name);
}

static void keep_definition(scope *s, name_table *names, const char *name, equations *e)
{
    e->definitions[e->definition_names.count] = names_meaning(names, name);
    strings_add(s, &e->definition_names, name);
}

/* Derived parameters are among them. */
static void keep_definitions(scope *s, const cJSON *root, name_table *names, equations *e)
{
    const cJSON *given = json_object(s, root, "definitions"),
                *parameters = json_object(s, root, "parameters");
    e->definitions = NEW(s, expression, json_count(given) + json_count(parameters));
    for (const cJSON *item = first_of(given); item; item = item->next)
        keep_definition(s, names, item->string, e);
    for (const cJSON *item = first_of(parameters); item; item = item->next)
        if (!is_plain_constant(s, item))
            keep_definition(s, names, item->string, e);
}

static void read_outputs(scope *s, const cJSON *given, name_table *names, equations *e)
{
    e->outputs = NEW(s, expression, json_count(given));
    for (const cJSON *item = first_of(given); item; item = item->next) {
        e->outputs[e->output_names.count] =
            names_parse(names, item, text_of(s, "outputs.%s", item->string));
        strings_add(s, &e->output_names, item->string);
    }
}

static void read_hamiltonian(scope *s, const cJSON *root, name_table *names, equations *e)
{
    const size_t dim = e->state.count, half = dim / 2;
    const expression H = names_parse(names, json_member(root, "hamiltonian"), "hamiltonian");
    const expression *dH = gradient(s, e->graph, H, dim);
    for (size_t i = 0; i < half; i++) {
        e->slopes[i] = graph_negate(e->graph, dH[half + i]);
        e->slopes[half + i] = dH[i];
    }
    e->hamiltonian = true;
    const bool autonomous = !graph_variables_in(s, e->graph, &H, 1, dim + 1)[dim];
    e->H = H;
    e->H_by_t =
        autonomous ? graph_number(e->graph, real_of(0)) : gradient(s, e->graph, H, dim + 1)[dim];
    if (autonomous && !json_member(json_member(root, "invariants"), "H"))
        add_invariant(s, e, "H", H);
}

/* Puts each component's initial value in its place in the others, depth first. */
static void resolve_initial(scope *s, equations *e)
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
        refuse(s, "\"initial\" may use the parameters and other components, but not t");
}

/* The value that the file gives for each of the names, which are as many as the components. */
static void read_initial_values(scope *s, const cJSON *given, name_table *names, strings wanted,
                                equations *e)
{
    const size_t dim = e->state.count;
    if (!cJSON_IsObject(given) && !cJSON_IsArray(given))
        refuse(s, "\"initial\" must be an object or a list, not %s", json_kind(given));
    if (cJSON_IsArray(given) && json_count(given) != dim)
        refuse(s, "\"initial\" has %zu values for %zu equations", json_count(given), dim);
    e->initial = NEW(s, expression, dim);
    bool *found = NEW(s, bool, dim);
    size_t position = 0;
    for (const cJSON *item = given->child; item; item = item->next, position++) {
        const bool in_order =
            !item->string || (position < dim && !strcmp(item->string, wanted.items[position]));
        const size_t i = in_order ? position : text_position(item->string, wanted.items, dim);
        if (i == dim || found[i])
            refuse(s, "initial: '%s' is not in the state, or stands twice%s", item->string,
                   i < dim ? "" : text_suggestion(s, item->string, wanted.items, dim));
        e->initial[i] = names_parse(names, item, text_of(s, "initial.%s", wanted.items[i]));
        found[i] = true;
    }
    for (size_t i = 0; i < dim; i++)
        if (!found[i])
            refuse(s, "\"initial\" has no value for %s", wanted.items[i]);
}

static void read_initial(scope *s, const cJSON *given, name_table *names, equations *e)
{
    read_initial_values(s, given, names, e->state, e);
    resolve_initial(s, e);
}

static bool names_any(const cJSON *object, strings names)
{
    for (size_t i = 0; i < names.count; i++)
        if (json_member(object, names.items[i]))
            return true;
    return false;
}

/* The velocities stand in the place of the momenta, until those can be found from them. */
static void read_initial_velocities(scope *s, const cJSON *given, name_table *names,
                                    const lagrangian *system, const expression *momenta,
                                    equations *e)
{
    const size_t n = system->n, dim = 2 * n;
    strings wanted = {0};
    expression *variables = NEW(s, expression, dim + 1), *values = NEW(s, expression, dim + 1);
    for (size_t i = 0; i <= dim; i++)
        variables[i] = graph_variable(e->graph, i);
    for (size_t i = 0; i < dim; i++)
        strings_add(s, &wanted, i < n ? system->velocity_names[i] : e->state.items[i]);
    const strings momentum_names = {e->state.items, n, n};
    if (names_any(given, momentum_names))
        refuse(s, "\"initial\" names both velocities and momenta; give one kind");
    read_initial_values(s, given, names, wanted, e);
    if (memchr(graph_variables_in(s, e->graph, e->initial, dim, n), true, n))
        refuse(s, "\"initial\" names the velocities, so it cannot use the momenta");
    lagrangian_substitute(s, e->graph, system, variables, e->initial, dim);
    resolve_initial(s, e);
    memcpy(values, e->initial, dim * sizeof *values);
    values[dim] = graph_number(e->graph, real_of(e->from));
    memcpy(e->initial, momenta, n * sizeof *momenta);
    lagrangian_substitute(s, e->graph, system, variables, e->initial, n);
    graph_substitute(s, e->graph, e->initial, n, variables, values, dim + 1);
}

/* Comes last, and takes the velocities out of all that was read before. */
static void read_lagrangian(scope *s, const cJSON *root, name_table *names, strings velocities,
                            equations *e)
{
    expression_graph *g = e->graph;
    const size_t n = velocities.count, dim = e->state.count;
    const lagrangian system = {names_parse(names, json_member(root, "lagrangian"), "lagrangian"), n,
                               first_spare_variable(e), velocities.items, e->defaults};
    const legendre_transform found = lagrangian_transform(scope_at(s, "lagrangian"), g, &system);
    e->slopes = found.slopes;
    e->hamiltonian = true;
    e->H = found.H;
    e->H_by_t = found.H_by_t;
    lagrangian_substitute(s, g, &system, found.velocities, e->invariants, e->invariant_names.count);
    lagrangian_substitute(s, g, &system, found.velocities, e->outputs, e->output_names.count);
    lagrangian_substitute(s, g, &system, found.velocities, e->definitions,
                          e->definition_names.count);
    if (!graph_variables_in(s, g, &system.L, 1, dim + 1)[dim] &&
        !json_member(json_member(root, "invariants"), "H"))
        add_invariant(s, e, "H", e->H);
    expression *outputs = NEW(s, expression, e->output_names.count + n);
    for (size_t k = 0; k < e->output_names.count; k++)
        outputs[k] = e->outputs[k];
    e->outputs = outputs;
    for (size_t i = 0; i < n; i++) {
        outputs[e->output_names.count] = found.velocities[i];
        strings_add(s, &e->output_names, velocities.items[i]);
    }
    const cJSON *initial = json_member(root, "initial");
    if (cJSON_IsObject(initial) && names_any(initial, velocities)) {
        read_initial_velocities(s, initial, names, &system, found.momenta, e);
    } else if (initial) {
        read_initial_values(s, initial, names, e->state, e);
        lagrangian_substitute(s, g, &system, found.velocities, e->initial, dim);
        resolve_initial(s, e);
    }
}

static strings read_velocities(scope *s, const cJSON *root, const equations *e)
{
    strings velocities = {0};
    if (!json_member(root, "lagrangian"))
        return velocities;
    add_listed_names(s, &velocities, root, "v");
    if (2 * velocities.count != e->state.count)
        refuse(s, "\"v\" has %zu names, but \"q\" has %zu", velocities.count, e->state.count / 2);
    return velocities;
}

static void read_span(scope *s, const cJSON *root, name_table *names, equations *e)
{
    static const char *const keys[] = {"step", "until"};
    double *plain[] = {&e->step, &e->until};
    expression *span = NEW(s, expression, COUNT_OF(keys));
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const cJSON *item = json_member(root, keys[i]);
        if (item && !is_plain_constant(s, item)) {
            span[i] = parse_in_parameters(s, item, keys[i], names, e);
            e->span = span;
        } else {
            *plain[i] = item ? real_to_double(json_real(s, item, keys[i])) : 0;
            span[i] = graph_number(e->graph, real_of(*plain[i]));
        }
    }
}

static double read_default(scope *s, const cJSON *root, const char *key)
{
    const cJSON *item = json_member(root, key);
    return item ? real_to_double(json_real(s, item, key)) : 0;
}

static double read_tolerance(scope *s, const cJSON *root)
{
    const double tolerance = read_default(s, root, "tolerance");
    if (json_member(root, "tolerance") && !(tolerance > 0 && tolerance < 1))
        refuse(s, "\"tolerance\" must be between 0 and 1, not %s", format_double(tolerance).text);
    return tolerance;
}

static void read_rows(scope *s, const cJSON *root, equations *e)
{
    e->from = read_default(s, root, "from");
    e->spacing = read_default(s, root, "spacing");
    if (e->from != 0 && !json_member(root, "until"))
        refuse(s, "\"from\" needs \"until\"");
    if (json_member(root, "spacing") && !(e->spacing > 0))
        refuse(scope_at(s, "spacing"), "the time between rows must be positive");
}

/* Folding constants is slow, so a file that is plainly too large is refused before that starts. */
static void check_written_size(scope *s, text content)
{
    size_t operators = 0;
    for (size_t i = 0; i < content.length; i++)
        operators += content.bytes[i] && strchr("+-*/^(", content.bytes[i]);
    if (operators > MAX_EXPRESSION_NODES)
        refuse(s, "the file has %zu operators and brackets; the limit is %d", operators,
               MAX_EXPRESSION_NODES);
}

equations equations_parse(scope *s, const char *path, text content)
{
    static const char *const keys[] = {
        "format",      "name",      "description", "source",      "p",          "q",
        "hamiltonian", "equations", "parameters",  "definitions", "invariants", "initial",
        "step",        "until",     "method",      "tolerance",   "functions",  "outputs",
        "from",        "spacing",   "lagrangian",  "v",           NULL};
    s = scope_at(s, path);
    const cJSON *root = json_parse(s, content.bytes, content.length);
    check_written_size(s, content);
    json_check_format(s, root);
    if (!json_member(root, "A"))
        json_check_keys(s, root, keys);
    equations e = {.name = json_text(s, root, "name", NULL),
                   .description = json_text(s, root, "description", NULL),
                   .graph = graph_new(s),
                   .state = read_state(s, root),
                   .method = json_text(s, root, "method", NULL),
                   .tolerance = read_tolerance(s, root)};
    read_rows(s, root, &e);
    read_parameters(s, root, &e);

    strings variables = {0};
    for (size_t i = 0; i <= e.state.count; i++)
        strings_add(s, &variables, i < e.state.count ? e.state.items[i] : "t");
    for (size_t k = 0; k < e.parameters.count; k++)
        strings_add(s, &variables, e.parameters.items[k]);
    const strings velocities = read_velocities(s, root, &e);
    for (size_t k = 0; k < velocities.count; k++)
        strings_add(s, &variables, velocities.items[k]);
    name_table *names = names_new(s, e.graph, variables, root);
    check_derived_parameters(s, root, names, &e);
    read_span(s, root, names, &e);

    const cJSON *invariants = json_object(s, root, "invariants");
    e.slopes = NEW(s, expression, e.state.count);
    e.invariants = NEW(s, expression, json_count(invariants) + 1);
    if (json_member(root, "hamiltonian"))
        read_hamiltonian(s, root, names, &e);
    size_t i = 0;
    for (const cJSON *item = first_of(json_member(root, "equations")); item; item = item->next)
        e.slopes[i++] = names_parse(names, item, text_of(s, "equations.%s", item->string));
    for (const cJSON *item = first_of(invariants); item; item = item->next)
        add_invariant(s, &e, item->string,
                      names_parse(names, item, text_of(s, "invariants.%s", item->string)));
    keep_definitions(s, root, names, &e);
    read_outputs(s, json_object(s, root, "outputs"), names, &e);
    if (velocities.count)
        read_lagrangian(s, root, names, velocities, &e);
    else if (json_member(root, "initial"))
        read_initial(s, json_member(root, "initial"), names, &e);
    return e;
}
