/*  any     = all {"|" all}
 *  all     = test {"&" test}
 *  test    = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
 *  sum     = product {("+" | "-") product}
 *  product = ratio {("*" | "/") ratio}
 *  ratio   = signed {"//" signed}
 *  signed  = ("+" | "-") signed | power
 *  power   = atom ["^" signed]
 *  atom    = number | name | name "(" any {"," any} ")" | "(" any ")" | "√" atom
 *          | name "[" any "]" | "sum" "(" any {"," name "=" sum ".." sum} ")" */
#include "algebra/parser.h"

#include "algebra/calls.h"
#include "algebra/lookup.h"
#include "base/limits.h"

#include <string.h>

bool is_valid_name(const char *name)
{
    return *name && !name[name_length(name)];
}

/* Huge constants are stopped at once: the sine of one would take for ever. */
static expression checked(const parser *p, const char *at, expression x)
{
    const real *constant = graph_constant(p->graph, x);
    if (constant && p->untaken && !isfinite(real_to_double(*constant)))
        return graph_number(p->graph, real_of(0));
    if (constant && isnan(real_to_double(*constant)))
        reject_at(p, at, "the value is not a real number");
    if (constant && isinf(real_to_double(*constant)))
        reject_at(p, at, "the value is infinite or too large for a double");
    return x;
}

static expression parse_number(parser *p)
{
    enum { LONGEST_NUMBER = 100000 };
    const char *start = p->at, *end = start + strspn(start, "0123456789");
    if (*end == '.' && end[1] != '.')
        end += 1 + strspn(end + 1, "0123456789");
    if (end - start > LONGEST_NUMBER)
        end = start + LONGEST_NUMBER;
    scope *work = scope_child(p->scope);
    text digits = text_new(work);
    text_append(&digits, start, (size_t)(end - start));
    p->at = end;
    if (*end && strchr("eEdD", *end)) {
        size_t length;
        const char sign = operator_at(end + 1, &length);
        const char *power = end + 1 + (sign == '-' || sign == '+' ? length : 0);
        if (is_digit(*power)) {
            p->at = power + strspn(power, "0123456789");
            text_add(&digits, "e%s%.*s", sign == '-' ? "-" : "", (int)(p->at - power), power);
        }
    }
    if (is_digit(*p->at))
        reject_at(p, start, "the number has more digits than the limit of 100000");
    const real value = real_from_decimal(digits.bytes);
    scope_close(work);
    return checked(p, start, graph_number(p->graph, value));
}

static expression parse_any(parser *p);

static void close_bracket(parser *p)
{
    if (!scan(p, ')'))
        reject_leftover(p, "expected ')'");
}

static size_t parse_arguments(parser *p, bool choice, expression *arguments)
{
    const bool untaken = p->untaken;
    size_t count = 0;
    do {
        if (count == MAX_ARGUMENTS)
            reject_at(p, p->at,
                      text_of(p->scope, "more arguments than the limit of %d", MAX_ARGUMENTS));
        if (choice && count && graph_constant(p->graph, *arguments))
            p->untaken = untaken || graph_is_number(p->graph, *arguments, 0) == (count == 1);
        arguments[count++] = parse_any(p);
    } while (scan(p, ','));
    p->untaken = untaken;
    close_bracket(p);
    return count;
}

static expression parse_sum(parser *p);

/* The name in "i=", or "" if that is not what follows. */
static const char *parse_index_name(parser *p)
{
    skip_spaces(p);
    const char *start = p->at;
    const size_t length = name_length(start);
    p->at += length;
    skip_spaces(p);
    const bool named = length && p->at[0] == '=' && p->at[1] != '=';
    p->at = named ? p->at + 1 : start;
    return text_slice(p->scope, start, named ? length : 0);
}

/* Without a name, one index may stand for a range. */
static index_range parse_range(parser *p, bool named)
{
    index_range r = {graph_variable(p->graph, FIRST_WRITTEN_INDEX + p->graph->count)};
    r.to = r.from = parse_sum(p);
    if (!strncmp(p->at, "..", 2)) {
        p->at += 2;
        r.to = parse_sum(p);
    } else if (named || *p->at == ':') {
        reject_leftover(p, "expected '..', as in i=1..N");
    }
    return r;
}

static const char HOW_TO_SUM[] = "a sum has a term and a range, as in sum(x[i], i=1..N)";

/* The term is read last, when its indices are known. */
static expression parse_ranges(parser *p, const char *term, const char *term_end, int count)
{
    const char *name = parse_index_name(p);
    if (!*name)
        reject_at(p, p->at,
                  count == 1 ? HOW_TO_SUM
                             : "expected another range; a condition goes in the term, as in "
                               "sum(if(j != i, x[j], 0), j=1..N)");
    if (count > MAX_LOOP_DEPTH)
        reject_at(p, p->at, text_of(p->scope, "more ranges than the limit of %d", MAX_LOOP_DEPTH));
    const index_range over = parse_range(p, true);
    const bound_index index = {p->indices, name, over.index};
    p->indices = &index;
    expression body;
    if (scan(p, ',')) {
        body = parse_ranges(p, term, term_end, count + 1);
    } else {
        close_bracket(p);
        const char *end = p->at;
        p->at = term;
        body = parse_any(p);
        if (p->at != term_end)
            reject_leftover(p, "expected an operator or ','");
        p->at = end;
    }
    p->indices = index.outer;
    return graph_binary(p->graph, OP_SUM, body, graph_range(p->graph, over));
}

static expression parse_summation(parser *p, const char *start)
{
    const char *term = p->at;
    for (long depth = 0; depth || *p->at != ','; p->at++) {
        depth += (*p->at == '(' || *p->at == '[') - (*p->at == ')' || *p->at == ']');
        if (!*p->at || depth < 0)
            reject_at(p, start, HOW_TO_SUM);
    }
    return parse_ranges(p, term, p->at++, 1);
}

static bool find_array(const parser *p, const char *name, expression *named)
{
    return p->words && p->words->find_array && p->words->find_array(p->words->arrays, name, named);
}

static expression parse_element(parser *p, expression named)
{
    const expression index = parse_any(p);
    if (!scan(p, ']'))
        reject_leftover(p, *p->at == ',' ? "an array has one index" : "expected ']'");
    return graph_binary(p->graph, OP_ELEMENT, named, index);
}

static expression parse_call(parser *p, const char *start, const char *name)
{
    const size_t own = own_function(p, name), arity = builtin_arity(name);
    if (own == SIZE_MAX && text_same(name, "sum") && p->words && p->words->find_array)
        return parse_summation(p, start);
    if (own == SIZE_MAX && !arity)
        reject_function(p, start, name);
    expression arguments[MAX_ARGUMENTS];
    size_t count = parse_arguments(p, own == SIZE_MAX && text_same(name, "if"), arguments);
    if (own != SIZE_MAX)
        return p->untaken
                   ? *arguments
                   : p->words->functions.call(p->words->functions.context, own, arguments, count);
    for (; count > 2 && (text_same(name, "min") || text_same(name, "max")); count--)
        arguments[count - 2] = builtin_call(p->graph, name, arguments + count - 2);
    if (count != arity)
        reject_at(p, start,
                  text_of(p->scope, "%s takes %s", name,
                          arity == 1   ? "one argument"
                          : arity == 2 ? "a first and a second argument"
                                       : "a condition and two values, as in if(x < 0, a, b)"));
    return builtin_call(p->graph, name, arguments);
}

static expression parse_name(parser *p)
{
    const char *start = p->at;
    p->at += name_length(start);
    const char *name = text_slice(p->scope, start, (size_t)(p->at - start));
    if (scan(p, '('))
        return checked(p, start, parse_call(p, start, name));
    expression meaning;
    const bool indexed = *p->at == '[';
    if (indexed && find_array(p, name, &meaning) && scan(p, '['))
        return parse_element(p, meaning);
    if (indexed && !builtin_arity(name) && own_function(p, name) == SIZE_MAX)
        reject_at(p, start, text_of(p->scope, "unknown array '%.60s'", name));
    if (find_word(p, name, &meaning))
        return meaning;
    if (text_same(name, "pi") || !strcmp(name, "π"))
        return graph_number(p->graph, real_pi());
    reject_name(p, start, name);
}

/* Every cycle of the grammar passes through here. */
static expression descend(parser *p, expression (*rule)(parser *))
{
    if (++p->depth > MAX_EXPRESSION_DEPTH)
        reject_at(p, p->at,
                  text_of(p->scope, "nested deeper than the limit of %d", MAX_EXPRESSION_DEPTH));
    const expression result = rule(p);
    p->depth--;
    return result;
}

static expression parse_atom(parser *p)
{
    if (scan(p, '(')) {
        const expression inner = parse_any(p);
        close_bracket(p);
        return inner;
    }
    const char *start = p->at;
    if (scan(p, 'r')) {
        const expression radicand = descend(p, parse_atom);
        return checked(p, start, graph_call(p->graph, elementary_function_named("sqrt"), radicand));
    }
    if (is_digit(start[0]) || (start[0] == '.' && is_digit(start[1])))
        return parse_number(p);
    if (name_length(start))
        return parse_name(p);
    reject_at(p, start, how_to_begin(start));
}

static expression combine(parser *p, const char *at, operation op, expression a, expression b)
{
    const real *right = graph_constant(p->graph, b);
    if (op == OP_DIVIDE && right && real_is_zero(*right) && !p->untaken)
        reject_at(p, at, "division by zero");
    return checked(p, at, graph_binary(p->graph, op, a, b));
}

static expression parse_signed(parser *p)
{
    if (scan(p, '+'))
        return descend(p, parse_signed);
    if (scan(p, '-'))
        return graph_negate(p->graph, descend(p, parse_signed));
    const expression base = parse_atom(p);
    const char *at = p->at;
    if (scan(p, '^'))
        return combine(p, at, OP_POWER, base, descend(p, parse_signed));
    const int raised = scan(p, '2') ? 2 : scan(p, '3') ? 3 : 0;
    return raised ? combine(p, at, OP_POWER, base, graph_number(p->graph, real_of(raised))) : base;
}

static bool is_whole(const parser *p, expression x)
{
    const real *constant = graph_constant(p->graph, x);
    return constant && real_to_double(*constant) == floor(real_to_double(*constant));
}

/* Julia has "//" for whole numbers only, so any other use was meant in another sense. */
static expression parse_ratio(parser *p)
{
    expression ratio = descend(p, parse_signed);
    bool whole = is_whole(p, ratio);
    for (const char *at = p->at; scan(p, 'q'); at = p->at) {
        const expression divisor = descend(p, parse_signed);
        whole &= is_whole(p, divisor);
        if (!whole && !p->told_of_ratio) {
            warn(p->scope, NOTE_INPUT,
                 "in '%.60s', '//' divides exactly; it neither rounds down nor starts a comment",
                 p->source);
            p->told_of_ratio = true;
        }
        ratio = combine(p, at, OP_DIVIDE, ratio, divisor);
    }
    return ratio;
}

static expression parse_product(parser *p)
{
    for (expression product = parse_ratio(p);;) {
        const char *at = p->at;
        const bool divide = scan(p, '/');
        if (!divide && !scan(p, '*'))
            return product;
        product = combine(p, at, divide ? OP_DIVIDE : OP_MULTIPLY, product, parse_ratio(p));
    }
}

static expression parse_sum(parser *p)
{
    for (expression sum = parse_product(p);;) {
        const char *at = p->at;
        const bool subtract = scan(p, '-');
        if (!subtract && !scan(p, '+'))
            return sum;
        sum = combine(p, at, subtract ? OP_SUBTRACT : OP_ADD, sum, parse_product(p));
    }
}

static char accept_comparison(parser *p)
{
    for (const char *sign = "<>lg=n"; *sign; sign++)
        if (scan(p, *sign))
            return *sign;
    return '\0';
}

static expression parse_test(parser *p)
{
    const expression a = parse_sum(p);
    const char sign = accept_comparison(p);
    if (!sign)
        return a;
    const expression b = parse_sum(p);
    const char *at = p->at;
    if (accept_comparison(p))
        reject_at(p, at, "comparisons do not chain; write a < x & x < b");
    switch (sign) {
    case '<': return graph_binary(p->graph, OP_LESS, a, b);
    case '>': return graph_binary(p->graph, OP_LESS, b, a);
    case 'l': return graph_at_most(p->graph, a, b);
    case 'g': return graph_at_most(p->graph, b, a);
    case '=': return graph_binary(p->graph, OP_EQUAL, a, b);
    default: return graph_not(p->graph, graph_binary(p->graph, OP_EQUAL, a, b));
    }
}

static expression parse_all(parser *p)
{
    expression all = parse_test(p);
    while (scan(p, '&'))
        all = graph_and(p->graph, all, parse_test(p));
    return all;
}

static expression parse_any(parser *p)
{
    expression any = parse_all(p);
    while (scan(p, '|'))
        any = graph_or(p->graph, any, parse_all(p));
    return any;
}

expression parse_expression(scope *s, expression_graph *g, const char *source,
                            const vocabulary *words)
{
    parser p = {scope_child(s), g, words, source, source, .indices = words ? words->indices : NULL};
    const expression result = parse_any(&p);
    if (*p.at)
        reject_leftover(&p, "expected an operator or the end");
    scope_close(p.scope);
    return result;
}

indexed_name parse_indexed_name(scope *s, expression_graph *g, const char *source,
                                const vocabulary *words)
{
    parser p = {s, g, words, source, source + name_length(source)};
    indexed_name key = {text_slice(s, source, name_length(source))};
    if (!*key.name || !scan(&p, '['))
        reject_at(&p, p.at, "expected a name and a range, as in x[i=1..N]");
    key.index_name = parse_index_name(&p);
    key.over = parse_range(&p, *key.index_name);
    if (!scan(&p, ']') || *p.at)
        reject_leftover(&p, *p.at == ',' ? "an array has one index" : "expected ']' at the end");
    return key;
}

real parse_constant(scope *s, const char *source)
{
    if (!strcmp(source, "0")) /* most of a large tableau */
        return real_of(0);
    scope *work = scope_child(s);
    expression_graph *g = graph_new(work);
    const expression result = parse_expression(work, g, source, NULL);
    const real value = *graph_constant(g, result);
    scope_close(work);
    return value;
}
