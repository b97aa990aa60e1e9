#include "ode/ranges.h"

#include "algebra/parser.h"
#include "base/limits.h"
#include "ode/spelling.h"

#include <stdlib.h>
#include <string.h>

typedef struct range {
    bool given;
    long first, last;
} range;

typedef struct expander {
    scope *scope;
    statements done;
    text out;
    size_t bytes, warned_line;
} expander;

/* The range of numbers in the bracket that opens at `c`, if it has one. */
static range range_at(const expander *x, size_t line, const char *c)
{
    char *dots, *end;
    const long first = strtol(c + 1, &dots, 10);
    const char *second = past_spaces(dots);
    if (dots == c + 1 || !begins_with(second, ".."))
        return (range){0};
    const long last = strtol(second + 2, &end, 10);
    const double written = strspn(end, "eE") ? strtod(second + 2, &end) : (double)last;
    if (end == second + 2 || *past_spaces(end) != ']')
        return (range){0};
    if (fmax(fabs((double)first), fabs(written)) > 1e9 ||
        fabs(written - (double)first) >= MAX_ODE_STATEMENTS)
        refuse(at_line(x->scope, line), "the range %.*s] is past the limit of %d members",
               (int)MINIMUM(end - c, 60), c, MAX_ODE_STATEMENTS);
    return (range){true, first, (long)written};
}

static range range_in(const expander *x, const statement *each)
{
    const char *bracket = strchr(each->name, '[');
    return bracket ? range_at(x, each->line, bracket) : (range){0};
}

/* The output ends with a bracket that opened at `start`. If that is arithmetic, works it out. */
static void settle_bracket(expander *x, size_t line, size_t start, const char *next)
{
    const char *inside = x->out.bytes + start + 1;
    if (!*inside || inside[strspn(inside, DIGITS "+-*/() ")]) {
        text_add(&x->out, "]");
        return;
    }
    scope *work = scope_child(x->scope);
    const double value = real_to_double(parse_constant(at_line(work, line), inside));
    if (value != floor(value) || fabs(value) > 1e15)
        refuse(at_line(work, line), "the index [%.60s] is not a whole number", inside);
    if (value < 0 && *next == '^' && x->warned_line != line) {
        warn(at_line(work, line), NOTE_INPUT,
             "as in XPPAUT, an index is pasted in, so [-2]^2 is -4; write ([...])^2");
        x->warned_line = line;
    }
    scope_close(work);
    x->out.length = start;
    text_add(&x->out, "%.0f", value + 0.0);
    x->bytes += 16; /* for the work */
}

static const char *with_index(expander *x, size_t line, const char *c, const long *j)
{
    if (!strchr(c, '[')) {
        x->bytes += j ? strlen(c) : 0;
        return c;
    }
    size_t starts[MAX_EXPRESSION_DEPTH], depth = 0;
    for (x->out.length = 0; *c && x->bytes <= MAX_JSON_BYTES;) {
        size_t length = MAXIMUM(1, word_length(c));
        if (*c == '[' && depth == MAX_EXPRESSION_DEPTH)
            refuse(at_line(x->scope, line), "nested deeper than the limit of %zu", depth);
        if (*c == '[' && j && range_at(x, line, c).given) {
            text_add(&x->out, "%ld", *j);
            length = strcspn(c, "]") + 1;
        } else if (depth && *c == ']') {
            settle_bracket(x, line, starts[--depth], past_spaces(c + length));
        } else if (depth && j && !word_compare(c, length, "j")) {
            text_add(&x->out, *j < 0 ? "(%ld)" : "%ld", *j);
        } else {
            if (*c == '[')
                starts[depth++] = x->out.length;
            text_append(&x->out, c, length);
        }
        c += length;
        x->bytes += length;
    }
    return text_slice(x->scope, x->out.bytes, x->out.length);
}

static void add_with_index(expander *x, statement each, const long *j)
{
    if (each.kind != ODE_TEXT) {
        each.name = with_index(x, each.line, each.name, j);
        each.formula = with_index(x, each.line, each.formula, j);
    }
    if (x->bytes > MAX_JSON_BYTES)
        refuse(at_line(x->scope, each.line),
               "with its ranges written out, the file is past the limit of %d MiB",
               MAX_JSON_BYTES >> 20);
    statements_add(x->scope, &x->done, each);
}

static void repeat(expander *x, const statement *group, size_t count, range over)
{
    const long step = over.first <= over.last ? 1 : -1;
    for (long j = over.first; count && j != over.last + step; j += step)
        for (size_t i = 0; i < count; i++)
            add_with_index(x, group[i], over.given ? &j : NULL);
}

/* Returns the number of statements in the block, its two ends among them. */
static size_t expand_block(expander *x, const statement *opening, size_t left)
{
    const range over = range_in(x, opening);
    if (!over.given)
        refuse(at_line(x->scope, opening->line), "a block opens with numbers, as in %%[1..4]");
    size_t end = 1;
    for (; end < left && opening[end].kind != ODE_BLOCK; end++)
        if (range_in(x, &opening[end]).given)
            refuse(at_line(x->scope, opening[end].line), "a range cannot stand in a %% block");
    if (end == left || *opening[end].name)
        refuse(at_line(x->scope, opening->line), "this block needs a line with %% to close it");
    repeat(x, opening + 1, end - 1, over);
    return end + 1;
}

statements ranges_expand(scope *s, statements written)
{
    expander x = {.scope = s, .out = text_new(s)};
    range over = {0};
    for (size_t i = 0; i < written.count;) {
        const statement *each = &written.items[i];
        if (each->kind == ODE_BLOCK) {
            i += expand_block(&x, each, written.count - i);
            continue;
        }
        /* In "init x[1..3]=0, y[j]=1", the range serves both. */
        if (!i || each[-1].line != each->line || !strcasestr(each->name, "[j"))
            over = range_in(&x, each);
        repeat(&x, each, 1, over);
        i++;
    }
    return x.done;
}
