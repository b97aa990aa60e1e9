#include "method/family.h"

#include "algebra/complex_number.h"
#include "algebra/parser.h"

#include <math.h>
#include <string.h>

enum { MAX_NAMES = 1000 };

static size_t position_of(named_reals known, const char *name)
{
    size_t k = 0;
    while (k < known.names.count && strcmp(known.names.items[k], name) != 0)
        k++;
    return k;
}

typedef struct lookup {
    named_reals known; /* a definition that is still to be evaluated is NaN */
    expression_graph *graph;
    bool used;
    const char *awaited;
} lookup;

static bool find_name(void *context, const char *name, expression *meaning)
{
    lookup *l = context;
    const size_t k = position_of(l->known, name);
    if (k == l->known.names.count)
        return false;
    const bool ready = real_is_finite(l->known.values[k]);
    *meaning = ready ? graph_number(l->graph, l->known.values[k]) : graph_variable(l->graph, k);
    l->awaited = ready ? l->awaited : l->known.names.items[k];
    l->used = true;
    return true;
}

typedef struct evaluation {
    real value; /* NaN if a definition is awaited */
    const char *awaited;
} evaluation;

static evaluation evaluate(scope *s, const char *place, named_reals known, const char *source)
{
    scope *at = scope_at(s, place);
    lookup l = {known, graph_new(at)};
    const expression root =
        parse_expression(at, l.graph, source, &(vocabulary){find_name, &l, known.names});
    const evaluation result = {l.awaited ? real_of(NAN) : *graph_constant(l.graph, root),
                               l.awaited};
    scope_close(at);
    return result;
}

/* The known names, followed by those of a section. */
static named_reals with_section(scope *s, named_reals known, const cJSON *section)
{
    const size_t count = known.names.count + json_count(section);
    if (count > MAX_NAMES)
        refuse(s, "%zu parameters and definitions are more than the limit of %d", count, MAX_NAMES);
    named_reals all = {.values = NEW(s, real, count)};
    for (size_t k = 0; k < count; k++)
        all.values[k] = k < known.names.count ? known.values[k] : real_of(NAN);
    for (size_t k = 0; k < known.names.count; k++)
        strings_add(s, &all.names, known.names.items[k]);
    for (const cJSON *item = section->child; item; item = item->next) {
        const char *name = item->string;
        if (!is_valid_name(name) || text_same(name, "pi") || !strcmp(name, "π"))
            refuse(s, "%s: '%s' cannot be a name", section->string, name);
        if (position_of(all, name) < all.names.count)
            refuse(s, "%s: '%s' is a parameter already", section->string, name);
        strings_add(s, &all.names, name);
    }
    return all;
}

named_reals family_parameters(scope *s, const cJSON *root)
{
    const cJSON *section = json_object(s, root, "parameters");
    if (!section)
        return (named_reals){0};
    const named_reals all = with_section(s, (named_reals){0}, section);
    real *value = all.values;
    for (const cJSON *item = section->child; item; item = item->next)
        *value++ = json_real(s, item, text_of(s, "parameters: %s", item->string));
    return all;
}

/* They may come in any order, so each pass evaluates those that it can. */
static named_reals with_definitions(scope *s, named_reals parameters, const cJSON *section)
{
    const named_reals all = with_section(s, parameters, section);
    scope *at = scope_at(s, section->string);
    for (;;) {
        const char *awaited = NULL;
        bool advanced = false;
        real *value = all.values + parameters.names.count;
        for (const cJSON *item = section->child; item; item = item->next, value++) {
            if (real_is_finite(*value))
                continue;
            const evaluation found = cJSON_IsString(item)
                                         ? evaluate(at, item->string, all, item->valuestring)
                                         : (evaluation){json_real(at, item, item->string)};
            *value = found.value;
            advanced |= !found.awaited;
            awaited = found.awaited ? found.awaited : awaited;
        }
        if (!awaited)
            return all;
        if (!advanced)
            refuse(at, "'%s' has no value, for the definitions go round in a circle", awaited);
    }
}

static bool find_name_or_unit(void *context, const char *name, expression *meaning)
{
    const lookup *l = context;
    return find_name(context, name, meaning) || find_imaginary_unit(l->graph, name, meaning);
}

static void evaluate_coefficient(scope *s, named_reals known, cJSON *item, const char *place)
{
    scope *at = scope_at(s, place);
    lookup l = {known, graph_new(at)};
    const expression root = parse_expression(at, l.graph, item->valuestring,
                                             &(vocabulary){find_name_or_unit, &l, known.names});
    if (l.used) {
        const complex_number z = complex_value(at, l.graph, root);
        text value = text_from(at, format_real_whole(z.re).text);
        if (!real_is_zero(z.im))
            text_add(&value, " + %s*i", format_real_whole(z.im).text);
        if (!cJSON_SetValuestring(item, value.bytes))
            fail_out_of_memory(s);
    }
    scope_close(at);
}

static void evaluate_within(scope *s, named_reals known, cJSON *item, const char *place)
{
    if (cJSON_IsString(item))
        evaluate_coefficient(s, known, item, place);
    size_t i = 0;
    for (cJSON *child = item->child; child; child = child->next, i++) {
        char inner[128];
        if (child->string)
            format_into(inner, sizeof inner, "%s: %s", place, child->string);
        else
            format_into(inner, sizeof inner, "%s[%zu]", place, i);
        evaluate_within(s, known, child, inner);
    }
}

static bool holds_coefficients(const cJSON *member)
{
    static const char *const keys[] = {"A",           "U",     "B",     "V",     "b",
                                       "c",           "alpha", "beta",  "drift", "kick",
                                       "composition", "start", "finish"};
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        if (!strcmp(member->string, keys[k]))
            return true;
    return false;
}

named_reals family_evaluate(scope *s, cJSON *root, named_reals parameters)
{
    const cJSON *definitions = json_object(s, root, "definitions");
    const named_reals known =
        definitions ? with_definitions(s, parameters, definitions) : parameters;
    for (cJSON *member = root->child; member && known.names.count; member = member->next)
        if (holds_coefficients(member))
            evaluate_within(s, known, member, member->string);
    return known;
}

size_t parameter_named(scope *s, named_reals parameters, const char *name)
{
    const strings names = parameters.names;
    if (!names.count)
        refuse(s, "the method has no \"parameters\"");
    const size_t k = position_of(parameters, name);
    if (k == names.count)
        refuse(s, "'%s' is not a parameter; the method has %s", name, text_join(s, names, ", "));
    return k;
}

const char *parameter_text(scope *s, real value)
{
    const numeral brief = format_real(value, 40);
    return text_of(s, "%s",
                   real_equal(parse_constant(s, brief.text), value)
                       ? brief.text
                       : format_real_whole(value).text);
}

text family_member(scope *s, text content, named_reals parameters)
{
    const size_t count = parameters.names.count;
    text object = text_from(s, "{");
    for (size_t k = 0; k < count; k++) {
        const char *value = parameter_text(s, parameters.values[k]);
        const char *quote = strpbrk(value, "/.e") ? "\"" : "";
        text_add(&object, "%s%s\"%s\": %s%s%s", k ? "," : "", count > 1 ? "\n    " : "",
                 parameters.names.items[k], quote, value, quote);
    }
    text_add(&object, "%s}", count > 1 ? "\n  " : "");
    const text member = json_replaced(s, content, "parameters", object.bytes);
    if (member.bytes == content.bytes)
        refuse(s, "the key \"parameters\" must be written without escapes");
    return member;
}

bool is_parameter_setting(scope *s, const char *item)
{
    const size_t length = strcspn(item, "=");
    return item[length] && is_valid_name(text_trim(s, text_slice(s, item, length)));
}

/* Up to a comma or a colon outside brackets. */
static size_t setting_length(const char *settings)
{
    size_t length = 0;
    for (int depth = 0; settings[length] && (depth > 0 || !strchr(",:", settings[length]));
         length++)
        depth += (settings[length] == '(') - (settings[length] == ')');
    return length;
}

text family_member_set(scope *s, text content, const char *settings, named_reals outer)
{
    const named_reals parameters =
        family_parameters(s, json_parse(s, content.bytes, content.length));
    bool *given = NEW(s, bool, parameters.names.count);
    do {
        const char *setting = text_slice(s, settings, setting_length(settings));
        settings += strlen(setting);
        if (!is_parameter_setting(s, setting))
            refuse(s, "after the colon, write NAME=VALUE, as in x=1/8,y=2");
        const size_t length = strcspn(setting, "=");
        const char *name = text_trim(s, text_slice(s, setting, length));
        const size_t k = parameter_named(s, parameters, name);
        if (given[k])
            refuse(s, "'%s' is given twice", name);
        given[k] = true;
        parameters.values[k] = evaluate(s, name, outer, setting + length + 1).value;
    } while (*settings++);
    return family_member(s, content, parameters);
}
