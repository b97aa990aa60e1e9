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

_Noreturn void reject_function(const parser *p, const char *start, const char *name)
{
    expression meaning;
    if (find_word(p, name, &meaning) || text_same(name, "pi"))
        reject_at(p, start,
                  text_of(p->scope, "'%.60s' is not a function; for a product, write %.60s*(...)",
                          name, name));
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

_Noreturn static void reject_bare_function(const parser *p, const char *name)
{
    char *spelt = text_of(p->scope, "%.60s", name);
    for (char *c = spelt; *c && own_function(p, name) == SIZE_MAX; c++)
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    size_t length;
    const char next = operator_at(p->at, &length);
    reject_at(p, p->at,
              text_of(p->scope,
                      next == '^' || next == '2'
                          ? "a power follows the argument, as in %s(x)^2"
                          : "a function's argument goes in round brackets, as in %s(x)",
                      spelt));
}

/* The micro sign and the Greek letter are drawn alike. */
static const char *look_alike(const parser *p, const char *name)
{
    static const char *const twins[] = {"\u00B5", "\u03BC"};
    for (size_t i = 0; i < 2; i++) {
        char *other = text_of(p->scope, "%s", name), *letter = strstr(other, twins[i]);
        expression meaning;
        if (letter && memcpy(letter, twins[!i], 2) && find_word(p, other, &meaning))
            return text_of(p->scope,
                           "; '%.60s' looks the same, but one has the micro sign (U+00B5) "
                           "and the other the Greek mu (U+03BC)",
                           other);
    }
    return NULL;
}

_Noreturn void reject_name(const parser *p, const char *start, const char *name)
{
    if (text_same(name, "inf") || text_same(name, "infinity") || text_same(name, "nan"))
        reject_at(p, start, "the value must be a finite number");
    if (!strcmp(name, "e"))
        reject_at(p, start, "unknown name 'e'; for the exponential, write exp(x)");
    if (builtin_arity(name) || own_function(p, name) != SIZE_MAX)
        reject_bare_function(p, name);
    const char *twin = look_alike(p, name);
    if (!twin && p->words && p->words->find_array && p->words->is_array(p->words->arrays, name))
        reject_at(
            p, start,
            text_of(p->scope, "%.60s is an array; give an index, as in %.60s[1]", name, name));
    const strings known = p->words ? p->words->names : (strings){0};
    reject_at(p, start,
              text_of(p->scope, "unknown name '%.60s'%s", name,
                      twin ? twin : text_suggestion(p->scope, name, known.items, known.count)));
}
