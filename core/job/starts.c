#include "job/starts.h"

#include "algebra/parser.h"
#include "job/stepping.h"
#include "problem/vocabulary.h"

#include <string.h>

static size_t element_of(scope *s, const char *list, size_t index, strings names)
{
    return text_position(text_of(s, "%s%zu", list, index), names.items, names.count);
}

/* NAME=[A, B, ...] sets NAME1, NAME2 and so on. */
static void read_list(scope *s, const char *name, const char *list, strings names, double *values)
{
    size_t length = 0;
    while (element_of(s, name, length + 1, names) < names.count)
        length++;
    const strings items = split_at_commas(s, text_slice(s, list + 1, strlen(list) - 2));
    if (!length)
        refuse(s,
               "'%s' is no list of parameters; an ensemble takes many values of one from --sweep "
               "or --initial",
               name);
    if (items.count != length)
        refuse(s, "%s has %zu elements, not %zu; only the file can change its length", name, length,
               items.count);
    for (size_t i = 0; i < length; i++)
        values[element_of(s, name, i + 1, names)] =
            real_to_double(parse_constant(s, items.items[i]));
}

const double *read_parameters(scope *s, const options *o, const problem *p)
{
    double *values = problem_default_parameters(s, p);
    const strings settings = o->given[OPT_PARAM], names = p->parameter_names;
    for (size_t i = 0; i < settings.count; i++) {
        const char *setting = settings.items[i], *equals = strchr(setting, '=');
        scope *at = scope_at(s, text_of(s, "--param %s", setting));
        if (!equals)
            refuse(at, "write NAME=VALUE");
        const char *name =
                       plain_name(at, text_slice(at, setting, (size_t)(equals - setting)), names),
                   *value = text_trim(at, equals + 1);
        if (*value == '[' && text_ends_with(value, "]")) {
            read_list(at, name, value, names, values);
        } else {
            const size_t index = problem_find_parameter(at, p, name);
            values[index] = real_to_double(parse_constant(at, equals + 1));
        }
    }
    return values;
}

static bool is_named(const char *item)
{
    return item[strcspn(item, "=(")] == '=';
}

static strings settable_names(scope *s, const instance *in)
{
    strings names = state_names(s, in);
    const strings velocities = start_velocities(in);
    for (size_t i = 0; i < velocities.count; i++)
        strings_add(s, &names, velocities.items[i]);
    return names;
}

static size_t component_named(scope *s, const char *written, strings names)
{
    const char *name = plain_name(s, written, names);
    const size_t i = text_position(name, names.items, names.count);
    if (i == names.count)
        refuse(s, "'%s' is not a component%s (there are %.200s)", name,
               text_suggestion(s, name, names.items, names.count), text_join(s, names, ", "));
    return i;
}

static void require_whole(scope *s, size_t count, const instance *in)
{
    if (count != in->self.dim)
        refuse(s, "--y0 has %zu numbers, but %s has %zu components (%.200s)", count,
               in->problem->name, in->self.dim, text_join(s, state_names(s, in), ", "));
}

/* The last whole state counts, and the components that are named after it. */
static void read_components(scope *s, const options *o, const instance *in, outset *origin)
{
    strings values = o->given[OPT_Y0];
    for (; values.count > 1; values.count--, values.items++) {
        bool replaced = false;
        for (size_t i = 1; i < values.count; i++)
            replaced |= !is_named(values.items[i]);
        if (!replaced)
            break;
    }
    const strings items = split_at_commas(s, text_join(s, values, ",")),
                  names = settable_names(s, in);
    const size_t in_order = is_named(*values.items) ? 0 : split_at_commas(s, *values.items).count;
    const constants parameters = constants_of(in, NULL);
    origin->sets_momentum = in_order;
    origin->assignments = NEW(s, assignment, items.count);
    for (size_t i = 0; i < items.count; i++) {
        scope *at = scope_at(s, text_of(s, "--y0, number %zu", i + 1));
        const char *item = items.items[i];
        assignment one = {i, item};
        if (is_named(item) != (i >= in_order))
            refuse(at, "give all the numbers in order, or each with its name, as in %s=1",
                   *names.items);
        if (i >= in_order)
            one = (assignment){component_named(at, text_slice(at, item, strcspn(item, "=")), names),
                               strchr(item, '=') + 1};
        constants_evaluate(at, &parameters, one.source);
        if (i >= in_order)
            one.component = start_will_set(at, origin, in, one.component);
        origin->assignments[origin->count++] = one;
        scope_close(at);
    }
    if (in_order)
        require_whole(s, in_order, in);
}

static void read_level(scope *s, const options *o, const instance *in, strings added,
                       outset *origin)
{
    if (o->given[OPT_LEVEL].count != 1 || o->given[OPT_ADJUST].count != 1)
        refuse(s, "give one --level with one --adjust, as in --level H=1/8 --adjust p1");
    const char *equation = option_text(o, OPT_LEVEL);
    observable *level = NEW(s, observable, 1);
    *level = observable_parse_equation(scope_at(s, "--level"), equation, in, added);
    origin->level = level;
    scope *at = scope_at(s, "--adjust");
    origin->adjusted = start_will_set(
        at, origin, in, component_named(at, option_text(o, OPT_ADJUST), settable_names(s, in)));
    if (start_in_velocities(origin, in))
        return;
    for (size_t i = 0; i < level->read_count; i++)
        if (level->reads[i] == origin->adjusted)
            return;
    refuse(s, "--level %s does not involve %s", equation, option_text(o, OPT_ADJUST));
}

outset read_start(scope *s, const options *o, const instance *in, strings added)
{
    outset origin = {0};
    if (o->arrays[OPT_Y0]) {
        size_t count;
        origin.whole = option_numbers(s, o, OPT_Y0, &count);
        require_whole(s, count, in);
        origin.sets_momentum = true;
    } else if (option_given(o, OPT_Y0)) {
        read_components(s, o, in, &origin);
    }
    if (option_given(o, OPT_LEVEL) || option_given(o, OPT_ADJUST))
        read_level(s, o, in, added, &origin);
    if (origin.level || in->problem->table.momenta)
        origin.from = initial_time(s, o, in->problem);
    return origin;
}

const double *initial_state(scope *s, const options *o, const outset *origin, const instance *in)
{
    if (!start_is_complete(s, origin, in, NULL, 0)) {
        if (origin->count && o->command != ENSEMBLE)
            refuse(s,
                   "%s has no initial state of its own, so --y0 must give every component (%.200s)",
                   in->problem->name, text_join(s, state_names(s, in), ", "));
        return NULL;
    }
    const glint_problem *table = &in->problem->table;
    if (table->starts_at_from && initial_time(s, o, in->problem) != table->from && !origin->whole &&
        origin->count < in->self.dim)
        refuse(s,
               "the initial momenta of %s hold only at t = %s; set \"from\" in the file, or give "
               "every component with --y0",
               in->problem->name, format_double(table->from).text);
    double *draft = start_draft(s, origin, in);
    if (o->command != ENSEMBLE && !start_reach_level(s, origin, in, draft))
        refuse(s, "--level %s has no root with %s >= 0, given the other components",
               option_text(o, OPT_LEVEL), option_text(o, OPT_ADJUST));
    return start_state(s, origin, in, draft);
}
