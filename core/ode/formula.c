/* XPPAUT's grammar. Its comparisons bind as tightly as powers, and all group from the left.
 *
 *  formula = term {("+" | "-" | "|") term}
 *  term    = factor {("*" | "/" | "&") factor}
 *  factor  = {"+" | "-"} atom {("^" | comparison) {"+" | "-"} atom} */
#include "ode/formula.h"

#include "algebra/scanner.h"
#include "base/limits.h"
#include "ode/spelling.h"
#include "ode/words.h"

#include <string.h>

/* The operators that stand outside all brackets of one formula. */
typedef struct mixture {
    bool compares, calculates;
    int wraps;
} mixture;

/* Puts text before the operand that began at `start`. */
static void wrap(translator *x, mixture *seen, size_t start, const char *opening)
{
    const size_t added = strlen(opening), moved = x->out->length - start;
    if (++seen->wraps > MAX_EXPRESSION_DEPTH)
        translator_reject(x, "nested deeper than the limit of %d", MAX_EXPRESSION_DEPTH);
    translator_spend(x, moved / 256);
    text_append(x->out, opening, added);
    memmove(x->out->bytes + start + added, x->out->bytes + start, moved);
    memcpy(x->out->bytes + start, opening, added);
}

static size_t number_length(const char *start)
{
    const char *c = start + strspn(start, DIGITS);
    if (c[0] == '.' && c[1] != '.' && (c > start || strspn(c + 1, DIGITS)))
        c += 1 + strspn(c + 1, DIGITS);
    if (c > start && (*c == 'e' || *c == 'E')) {
        const char *power = c + 1 + (c[1] == '+' || c[1] == '-');
        c = strspn(power, DIGITS) ? power + strspn(power, DIGITS) : c;
    }
    return (size_t)(c - start);
}

static void translate_atom(translator *x)
{
    const bool is_root = translator_accept(x, "√");
    const size_t digits = number_length(x->at);
    translator_spend(x, 1 + (digits + word_length(x->at)) / 16);
    translator_write(x, is_root ? "sqrt(" : "");
    if (digits) {
        text_append(x->out, x->at, digits);
        x->at += digits;
    } else if (word_length(x->at)) {
        translate_word(x);
    } else if (translator_accept(x, "(") || translator_accept(x, "[")) {
        translator_write(x, "(");
        translate_until(x, x->at[-1] == '(' ? ")" : "]");
        translator_write(x, ")");
    } else {
        translator_reject(x, "%s", how_to_begin(x->at));
    }
    translator_write(x, is_root ? ")" : "");
}

/* Returns whether they make a minus. */
static bool translate_signs(translator *x)
{
    bool negative = false;
    while (translator_accept(x, "+") || translator_accept(x, "-"))
        negative ^= x->at[-1] == '-';
    translator_write(x, negative ? "-" : "");
    return negative;
}

static const char *accept_any(translator *x, const char *const *operators)
{
    while (*operators && !translator_accept(x, *operators))
        operators++;
    return *operators;
}

static void translate_factor(translator *x, mixture *seen)
{
    static const char *const operators[] = {"^", "<=", ">=", "==", "!=", "<", ">", NULL};
    seen->calculates |= translate_signs(x);
    const size_t start = x->out->length;
    translate_atom(x);
    for (const char *op, *last = NULL; (op = accept_any(x, operators)); last = op) {
        if (last && *last == '^' && *op == '^') {
            translator_warn(x, "as in XPPAUT, a^b^c is (a^b)^c; add brackets");
            wrap(x, seen, start, "(");
            translator_write(x, ")");
        }
        seen->calculates |= last && *last != '^';
        seen->compares |= *op != '^';
        if (*op != '^')
            wrap(x, seen, start, "(");
        translator_write(x, op);
        translate_signs(x);
        translate_atom(x);
        translator_write(x, *op == '^' ? "" : ")");
    }
}

/* A chain of operands. The last of the operators is logical, and takes all before it as one. */
static void translate_chain(translator *x, mixture *seen, const char *const *operators,
                            void (*operand)(translator *, mixture *))
{
    const size_t start = x->out->length;
    operand(x, seen);
    for (const char *op; (op = accept_any(x, operators));) {
        const bool logical = op == operators[2];
        seen->calculates |= !logical;
        if (logical)
            wrap(x, seen, start, "(((");
        translator_write(x, logical ? ")!=0)+((" : op);
        operand(x, seen);
        translator_write(x, !logical ? "" : *op == '&' ? ")!=0)>1)" : ")!=0)>0)");
    }
}

static void translate_term(translator *x, mixture *seen)
{
    static const char *const operators[] = {"*", "/", "&", NULL};
    translate_chain(x, seen, operators, translate_factor);
}

static void translate_formula(translator *x)
{
    static const char *const operators[] = {"+", "-", "|", NULL};
    mixture seen = {0};
    translate_chain(x, &seen, operators, translate_term);
    if (seen.compares && seen.calculates)
        translator_warn(x, "as in XPPAUT, a comparison binds as tightly as a power, so x<a+1 is "
                           "(x<a)+1 and -x<0 is -(x<0); add brackets");
}

static void translate_signature(translator *x)
{
    for (const char *before = "("; *before == '(' || translator_accept(x, ","); before = ", ") {
        const size_t length = word_length(x->at);
        if (!length)
            translator_reject(x, "expected the name of an argument; an initial value is x(0)=");
        text_add(x->out, "%s%s", before, translator_add_local(x, x->at, length));
        x->at += length;
    }
    translator_expect(x, ")");
    translator_write(x, ")");
}

/* [1..N] becomes [j=1..N], unless it names its own index, or is only a list of names. */
static void translate_subscript(translator *x)
{
    const statement_kind kind = x->statement->kind;
    const size_t length = word_length(x->at);
    const bool is_named = length && x->at[length] == '=';
    const bool lists = kind == ODE_MOMENTUM || kind == ODE_POSITION || kind == ODE_VELOCITY;
    translator_write(x, "[");
    if (is_named || (!lists && strstr(x->at, "..")))
        text_add(x->out,
                 "%s=", translator_add_local(x, is_named ? x->at : "j", is_named ? length : 1));
    x->at += is_named ? length + 1 : 0;
    translate_range(x, "]");
}

static const char *take_output(translator *x)
{
    const char *taken = text_slice(x->table->scope, x->out->bytes, x->out->length);
    x->table->work += x->out->length / 32;
    x->out->bytes[x->out->length = 0] = '\0';
    return taken;
}

static const char *translate_key(translator *x)
{
    const statement *each = x->statement;
    const size_t length = word_length(each->name);
    const char next = each->name[length];
    if (next != '[' && each->kind > ODE_FUNCTION && each->kind != ODE_INITIAL)
        return each->name;
    const symbol *known = symbol_named(x->table, each->name, length, next == '[');
    text_add(x->out, "%.*s", known ? (int)strlen(known->spelling) : (int)length,
             known ? known->spelling : each->name);
    x->at = each->name + length;
    if (translator_accept(x, "["))
        translate_subscript(x);
    else if (each->kind == ODE_FUNCTION && translator_accept(x, "("))
        translate_signature(x);
    translator_expect(x, "");
    return take_output(x);
}

translation translate_statement(symbols *table, const statement *each)
{
    scope *work = scope_child(table->scope);
    text out = text_new(work);
    translator x = {table, each, each->name, &out, translate_formula};
    translation result = {translate_key(&x)};
    x.at = each->formula;
    if (each->kind == ODE_PARAMETER || each->kind == ODE_SETTING || each->kind == ODE_DEFAULT)
        x.constants = BY_PARAMETERS;
    result.is_list =
        each->kind == ODE_PARAMETER && !strchr(each->name, '[') && translator_accept(&x, "[");
    for (bool more = true; more;) {
        more = result.is_list && *outside_brackets(x.at, ",]") == ',';
        translate_until(&x, more ? "," : result.is_list ? "]" : "");
        strings_add(table->scope, &result.formulas, take_output(&x));
    }
    translator_expect(&x, "");
    scope_close(work);
    return result;
}
