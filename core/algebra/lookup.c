#include "algebra/lookup.h"

#include "algebra/calls.h"

#include <string.h>

bool find_word(const parser *p, const char *name, expression *meaning)
{
    for (const bound_index *index = p->indices; index; index = index->outer)
        if (!strcmp(index->name, name)) {
            *meaning = index->variable;
            return true;
        }
    return p->words && p->words->find(p->words->context, name, meaning);
}

size_t own_function(const parser *p, const char *name)
{
    for (size_t i = 0; p->words && i < p->words->functions.names.count; i++)
        if (!strcmp(p->words->functions.names.items[i], name))
            return i;
    return SIZE_MAX;
}

/* Functions of the textbooks, which are no slips for those that they resemble. */
static const char *how_to_spell(const char *name)
{
    static const char *const spellings[][2] = {{"acot", "atan(1/x)"},
                                               {"asec", "acos(1/x)"},
                                               {"acsc", "asin(1/x)"},
                                               {"acoth", "atanh(1/x)"},
                                               {"asech", "acosh(1/x)"},
                                               {"acsch", "asinh(1/x)"},
                                               {"arcsin", "asin(x)"},
                                               {"arccos", "acos(x)"},
                                               {"arctan", "atan(x)"},
                                               {"cosec", "csc(x)"},
                                               {"sgn", "sign(x)"},
                                               {"exp2", "2^x"},
                                               {"frac", "mod(x, 1)"},
                                               {"round", "floor(x + 1/2)"},
                                               {"logit", "log(x/(1 - x))"},
                                               {"expit", "(1 + tanh(x/2))/2"},
                                               {"sinc", "if(x == 0, 1, sin(x)/x)"}};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (text_same(name, spellings[i][0]))
            return spellings[i][1];
    return NULL;
}

_Noreturn void reject_function(const parser *p, const char *start, const char *name)
{
    expression meaning;
    if (find_word(p, name, &meaning) || text_same(name, "pi"))
        reject_at(p, start,
                  text_of(p->scope, "'%.60s' is not a function; for a product, write %.60s*(...)",
                          name, name));
    if (how_to_spell(name))
        reject_at(p, start,
                  text_of(p->scope, "unknown function '%s'; write %s", name, how_to_spell(name)));
    /* One letter off is no sign of a slip in a short name, unless it starts alike. */
    const strings built_in = builtin_names(p->scope);
    strings known = {0};
    for (size_t i = 0; i < built_in.count; i++)
        if (strlen(name) > 4 || !strncmp(name, built_in.items[i], 2))
            strings_add(p->scope, &known, built_in.items[i]);
    for (size_t i = 0; p->words && i < p->words->functions.names.count; i++)
        strings_add(p->scope, &known, p->words->functions.names.items[i]);
    reject_at(p, start,
              text_of(p->scope, "unknown function '%.60s'%s", name,
                      text_suggestion(p->scope, name, known.items, known.count)));
}

const char *how_to_call(scope *s, const char *name, bool is_own, const char *rest)
{
    char *spelt = text_of(s, "%.60s", name);
    for (char *c = spelt; *c && !is_own; c++)
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    size_t length;
    const char next = operator_at(rest, &length);
    return text_of(s,
                   next == '^' || next == '2'
                       ? "a power follows the argument, as in %s(x)^2"
                       : "a function's argument goes in round brackets, as in %s(x)",
                   spelt);
}

/* The micro sign and the Greek letter are drawn alike. */
const char *hint_for_name(scope *s, const char *name, strings known)
{
    static const char *const twins[] = {"\u00B5", "\u03BC"};
    if (!strcmp(name, "e"))
        return "; for the exponential, write exp(x)";
    for (size_t i = 0; i < 2; i++) {
        char *other = text_of(s, "%s", name), *letter = strstr(other, twins[i]);
        if (letter && memcpy(letter, twins[!i], 2) &&
            text_position(other, known.items, known.count) < known.count)
            return text_of(s,
                           "; '%.60s' looks the same, but one has the micro sign (U+00B5) "
                           "and the other the Greek mu (U+03BC)",
                           other);
    }
    return text_suggestion(s, name, known.items, known.count);
}

_Noreturn void reject_name(const parser *p, const char *start, const char *name)
{
    if (text_same(name, "inf") || text_same(name, "infinity") || text_same(name, "nan"))
        reject_at(p, start, "the value must be a finite number");
    const bool is_own = own_function(p, name) != SIZE_MAX;
    if (is_own || builtin_arity(name))
        reject_at(p, p->at, how_to_call(p->scope, name, is_own, p->at));
    if (p->words && p->words->find_array && p->words->is_array(p->words->arrays, name))
        reject_at(
            p, start,
            text_of(p->scope, "%.60s is an array; give an index, as in %.60s[1]", name, name));
    const strings known = p->words ? p->words->names : (strings){0};
    reject_at(
        p, start,
        text_of(p->scope, "unknown name '%.60s'%s", name, hint_for_name(p->scope, name, known)));
}
