#include "equations/equations.h"

#include "base/limits.h"
#include "equations/definitions.h"
#include "equations/finish.h"
#include "equations/mechanics.h"
#include "equations/start.h"
#include "equations/variables.h"

#include <string.h>

static const cJSON *first_of(const cJSON *container)
{
    return container ? container->child : NULL;
}

static expression parse_in_parameters(scope *s, const cJSON *item, const char *place,
                                      name_table *names, const equations *e)
{
    const size_t dim = e->state.count;
    const expression value = names_parse(names, item, place);
    scope *work = scope_child(s);
    const bool *used = graph_variables_in(work, e->graph, &value, 1, dim + 1);
    for (size_t i = 0; i <= dim; i++)
        if (used[i])
            refuse(s, "%s may use the parameters, but not %s", place,
                   i < dim ? e->state.items[i] : "t");
    if (facts_of(e->loops, value).traits & ON_STATE)
        refuse(s, "%s may use the parameters, but not the %s", place,
               e->velocities.count ? "velocities" : "state");
    scope_close(work);
    return value;
}

static void check_derived_parameters(scope *s, const cJSON *root, name_table *names,
                                     const equations *e)
{
    for (const cJSON *item = first_of(json_member(root, "parameters")); item; item = item->next)
        if (is_derived(s, item) && !is_indexed(item->string))
            parse_in_parameters(s, item, text_of(s, "parameters.%s", item->string), names, e);
}

static void add_invariant(scope *s, equations *e, const char *name, expression value)
{
    e->invariants[e->invariant_names.count] = value;
    strings_add(s, &e->invariant_names, name);
}

static void read_outputs(scope *s, const cJSON *given, name_table *names, equations *e)
{
    e->outputs = NEW(s, expression, json_count(given));
    for (const cJSON *item = first_of(given); item; item = item->next) {
        const char *place = text_of(s, "outputs.%s", item->string);
        if (is_indexed(item->string) && strstr(item->string, ".."))
            refuse(scope_at(s, place), "an output cannot have a range; a definition can, and "
                                       "--show and --axes take its elements");
        e->outputs[e->output_names.count] = names_parse(names, item, place);
        strings_add(s, &e->output_names, item->string);
    }
}

static void read_hamiltonian(scope *s, const cJSON *root, name_table *names, equations *e)
{
    e->hamiltonian = true;
    e->H = names_parse(names, json_member(root, "hamiltonian"), "hamiltonian");
    if (!(facts_of(e->loops, e->H).traits & ON_TIME) &&
        !json_member(json_member(root, "invariants"), "H"))
        add_invariant(s, e, "H", e->H);
}

static void read_slopes(scope *s, const cJSON *given, name_table *names, equations *e)
{
    const loops *l = e->loops;
    const array *plain = l->arrays;
    for (const cJSON *item = given->child; item; item = item->next) {
        const char *place = text_of(s, "equations.%s", item->string);
        if (is_indexed(item->string)) {
            names_terms(names, item, place, &e->terms);
            continue;
        }
        while (!plain->plain)
            plain++;
        const expression row = graph_variable(e->graph, plain++->first);
        terms_add(s, &e->terms, (summand){NULL, row, names_parse(names, item, place)});
    }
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
            if (facts_of(e->loops, span[i]).traits & ON_SUMS)
                refuse(s, "%s cannot hold a sum of more than three terms", keys[i]);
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

static equations read_model(scope *s, const cJSON *root, strings settings, lowering *w)
{
    equations e = {.name = json_text(s, root, "name", NULL),
                   .description = json_text(s, root, "description", NULL),
                   .method = json_text(s, root, "method", NULL),
                   .tolerance = read_tolerance(s, root)};
    read_rows(s, root, &e);
    name_table *names = read_variables(s, root, settings, w, &e);
    check_derived_parameters(s, root, names, &e);
    read_span(s, root, names, &e);

    const cJSON *invariants = json_object(s, root, "invariants");
    e.invariants = NEW(s, expression, json_count(invariants) + 1);
    if (json_member(root, "hamiltonian"))
        read_hamiltonian(s, root, names, &e);
    else if (!e.velocities.count)
        read_slopes(s, json_member(root, "equations"), names, &e);
    for (const cJSON *item = first_of(invariants); item; item = item->next)
        add_invariant(s, &e, item->string,
                      names_parse(names, item, text_of(s, "invariants.%s", item->string)));
    read_outputs(s, json_object(s, root, "outputs"), names, &e);
    if (json_member(root, "initial"))
        read_initial(s, json_member(root, "initial"), names, w, &e);
    keep_definitions(s, root, names, w, &e);
    if (e.velocities.count)
        read_lagrangian(s, root, names, &e);
    else if (json_member(root, "initial") && !w->obstacle)
        check_start(s, &e, e.state);
    return e;
}

equations equations_parse_sized(scope *s, const char *path, text content, strings settings)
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
    lowering w = {.write_out = json_member(root, "lagrangian")};
    equations e = read_model(s, root, settings, &w);
    if (is_better_written_out(s, &w, &e)) {
        w = (lowering){.write_out = true};
        e = read_model(scope_listening(s, NULL, NULL, true), root, settings, &w);
    }
    finish_model(s, &w, &e);
    return e;
}

equations equations_parse(scope *s, const char *path, text content)
{
    return equations_parse_sized(s, path, content, (strings){0});
}
