#include "ode/words.h"

#include "algebra/calls.h"
#include "algebra/lookup.h"
#include "algebra/parser.h"
#include "ode/spelling.h"

#include <string.h>

static void write_symbol(translator *x, symbol *found)
{
    const statement *definition = found->definition;
    const statement_kind kind = definition->kind;
    const bool constant = kind == ODE_PARAMETER || kind == ODE_NUMBER || kind == ODE_DERIVED;
    if (!constant && (x->constants != BY_NAME || x->statement->kind == ODE_DERIVED))
        translator_reject(x, "only constants can stand here, and %s varies", found->name);
    if (kind == ODE_FIXED && x->statement->kind == ODE_FIXED && definition > x->statement)
        translator_warn(x, "this uses a quantity that is defined further down; XPPAUT would take a "
                           "stale value of it, and glint takes the right one");
    found->is_used = true;
    if (x->constants < (kind == ODE_PARAMETER ? BY_VALUE : BY_PARAMETERS)) {
        translator_write(x, found->spelling);
        return;
    }
    found->is_fixed = true;
    translator inner = {x->table,
                        definition,
                        definition->formula,
                        x->out,
                        x->formula,
                        .constants = x->constants,
                        .depth = x->depth + 10};
    translator_write(x, "(");
    translate_until(&inner, "");
    translator_write(x, ")");
}

/* The whole part of a formula that must be known now. */
static double whole_until(translator *x, const char *closing)
{
    const size_t start = x->out->length;
    const int constants = x->constants;
    x->constants = BY_VALUE;
    translate_until(x, closing);
    x->constants = constants;
    translator_spend(x, 4);
    scope *work = scope_child(x->table->scope);
    const real value = parse_constant(at_line(work, x->statement->line), x->out->bytes + start);
    scope_close(work);
    x->out->bytes[x->out->length = start] = '\0';
    return trunc(real_to_double(value));
}

/* shift(u0, k) is the name of the same kind that is defined k places after u0. */
static void translate_shift(translator *x)
{
    x->at = past_spaces(x->at);
    const symbol *base = symbol_named(x->table, x->at, word_length(x->at), false);
    if (!base || base->definition->kind == ODE_FUNCTION)
        translator_reject(x, "shift needs the name of a variable or a parameter");
    x->at += word_length(x->at);
    translator_expect(x, ",");
    const statement_kind kind = base->definition->kind;
    const double places = whole_until(x, ")"), rank = (double)base->rank + places;
    if (rank < 0 || rank >= (double)x->table->counts[kind] ||
        x->table->ranked[kind][(size_t)rank]->is_array)
        translator_reject(x, "shift(%s, %g) is out of range", base->name, places);
    write_symbol(x, x->table->ranked[kind][(size_t)rank]);
}

/* XPPAUT's sum(a, b)of(... i' ...) is written out, since it may shift. */
static void translate_sum_of(translator *x)
{
    const double first = whole_until(x, ","), last = whole_until(x, ")"), *outer = x->term;
    translator_expect(x, "of");
    translator_expect(x, "(");
    if (last - first > 1e6 || fabs(first) > 1e15)
        translator_reject(x, "a sum from %g to %g is past the limit of a million terms", first,
                          last);
    const char *body = x->at;
    text_add(x->out, "(%s", first > last ? "0" : "");
    for (long k = 0; (double)k <= last - first; k++) {
        const double term = first + (double)k;
        x->term = &term;
        x->at = body;
        text_add(x->out, "%s(", k ? "+" : "");
        translate_until(x, ")");
        translator_write(x, ")");
    }
    if (first > last) {
        x->at = outside_brackets(body, ")");
        translator_expect(x, ")");
    }
    x->term = outer;
    translator_write(x, ")");
}

void translate_range(translator *x, const char *closing)
{
    const int constants = x->constants;
    x->constants = MAXIMUM(constants, BY_PARAMETERS);
    const char *end = outside_brackets(x->at, ",)]");
    translator_spend(x, (size_t)(end - x->at) / 16);
    if (memmem(x->at, (size_t)(end - x->at), "..", 2)) {
        translate_until(x, "..");
        translator_write(x, "..");
    }
    translate_until(x, closing);
    translator_write(x, closing);
    x->constants = constants;
}

/* The other form is that of equations files: sum(body, i=a..b). */
static void translate_sum(translator *x)
{
    const char *comma = outside_brackets(x->at, ",)"), *index = past_spaces(comma + !!*comma);
    const size_t length = word_length(index);
    translator_spend(x, (size_t)(comma - x->at) / 16);
    if (*comma != ',' || !length || *past_spaces(index + length) != '=') {
        translate_sum_of(x);
        return;
    }
    const char *spelling = translator_add_local(x, index, length);
    translator_write(x, "sum(");
    translate_until(x, ",");
    x->local_count--;
    x->at = past_spaces(index + length) + 1;
    text_add(x->out, ", %s=", spelling);
    translate_range(x, ")");
}

static void translate_arguments(translator *x)
{
    for (bool more = true; more;) {
        const char *end = outside_brackets(x->at, ",)");
        translator_spend(x, (size_t)(end - x->at) / 16);
        more = *end == ',';
        translate_until(x, more ? "," : ")");
        translator_write(x, more ? ", " : "");
    }
}

/* if(c)then(a)else(b), or if(c, a, b). */
static void translate_if(translator *x)
{
    const bool has_commas = *outside_brackets(x->at, ",)") == ',';
    translator_write(x, "if(");
    for (int part = 0; part < 3; part++) {
        if (part && !has_commas) {
            translator_expect(x, part == 1 ? "then" : "else");
            translator_expect(x, "(");
        }
        translate_until(x, has_commas && part < 2 ? "," : ")");
        translator_write(x, part < 2 ? ", " : ")");
    }
}

typedef struct built_in {
    const char *name;
    void (*translate)(translator *x);
    const char *before, *after; /* or what goes round the arguments */
    const char *lacking;
} built_in;

static const built_in built_ins[] = {
    {"if", translate_if},
    {"sum", translate_sum},
    {"shift", translate_shift},
    {"heav", NULL, "heaviside(", ")"},
    {"heaviside", NULL, "heaviside(", ")"},
    {"not", NULL, "((", ")==0)"},
    {"flr", NULL, "floor(", ")"},
    {"floor", NULL, "floor(", ")"},
    {"delay", .lacking = "delays"},
    {"del_shft", .lacking = "delays"},
    {"ran", .lacking = "noise"},
    {"normal", .lacking = "noise"},
    {"poisson", .lacking = "noise"},
    {"besselj", .lacking = "Bessel functions"},
    {"bessely", .lacking = "Bessel functions"},
    {"besseli", .lacking = "Bessel functions"},
    {"lgamma", .lacking = "gamma function"},
};

static const built_in *built_in_named(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(built_ins); i++)
        if (!word_compare(name, length, built_ins[i].name))
            return &built_ins[i];
    return NULL;
}

bool is_built_in(const char *name)
{
    return built_in_named(name, strlen(name));
}

/* A function that is not known here is left for the equations file to know. */
static void translate_call(translator *x, const char *name, size_t length)
{
    const symbol *own = symbol_named(x->table, name, length, false);
    const bool is_own = own && own->definition->kind == ODE_FUNCTION;
    const built_in *known = is_own ? NULL : built_in_named(name, length);
    if (known && known->lacking)
        refuse(at_line(x->table->scope, x->statement->line),
               "'%s' is not supported: glint has no %s", known->name, known->lacking);
    if (known && known->translate) {
        known->translate(x);
        return;
    }
    if (known)
        translator_write(x, known->before);
    else
        text_add(x->out, "%.*s(", is_own ? (int)strlen(own->spelling) : (int)length,
                 is_own ? own->spelling : name);
    translate_arguments(x);
    translator_write(x, known ? known->after : ")");
}

static void check_not_function(translator *x, const char *name, size_t length)
{
    const symbol *own = symbol_named(x->table, name, length, false);
    char typed[64];
    format_into(typed, sizeof typed, "%.*s", (int)MINIMUM(length, 60), name);
    if (own ? own->definition->kind != ODE_FUNCTION : !builtin_arity(typed))
        return;
    x->at = name;
    translator_reject(x, "%s",
                      how_to_call(x->table->scope, typed, own, past_spaces(name + length)));
}

static void translate_name(translator *x, const char *name, size_t length)
{
    for (size_t i = x->local_count; i--;)
        if (!word_compare(name, length, x->locals[i].name)) {
            translator_write(x, x->locals[i].spelling);
            return;
        }
    symbol *found = symbol_named(x->table, name, length, false);
    const symbol *array = found ? NULL : symbol_holding(x->table, name, length);
    const bool is_time = !word_compare(name, length, "t");
    if (found && found->definition->kind != ODE_FUNCTION) {
        write_symbol(x, found);
    } else if (array) {
        const size_t stem = strlen(array->name);
        text_add(x->out, "%s[%.*s]", array->spelling, (int)(length - stem), name + stem);
    } else if (is_time && x->constants == BY_NAME && x->statement->kind != ODE_DERIVED &&
               x->statement->kind != ODE_INITIAL) {
        translator_write(x, "t");
    } else if (!word_compare(name, length, "pi") || !word_compare(name, length, "π")) {
        translator_write(x, "pi");
    } else {
        const char *typed = text_slice(x->table->scope, name, MINIMUM(length, 60));
        x->at = name;
        if (is_time)
            translator_reject(x, "only constants can stand here, and t varies");
        check_not_function(x, name, length);
        translator_reject(x, "unknown name '%s'%s", typed, symbols_suggestion(x->table, typed));
    }
}

void translate_word(translator *x)
{
    const char *name = x->at;
    const size_t length = word_length(name);
    x->at += length;
    if (translator_accept(x, "(")) {
        translate_call(x, name, length);
    } else if (translator_accept(x, "[")) {
        const symbol *array = symbol_named(x->table, name, length, true);
        if (!array)
            check_not_function(x, name, length);
        text_add(x->out, "%.*s[", (int)length, array ? array->spelling : name);
        translate_range(x, "]");
    } else if (*x->at != '\'') {
        translate_name(x, name, length);
    } else if (x->term && !word_compare(name, length, "i")) {
        x->at++;
        text_add(x->out, "(%.0f)", *x->term);
    } else {
        x->at = name;
        translator_reject(x, "a derivative cannot stand in a formula; give its own formula a name");
    }
}
