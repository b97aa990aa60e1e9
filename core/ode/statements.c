#include "ode/statements.h"

#include "base/encoding.h"
#include "base/limits.h"
#include "ode/spelling.h"

#include <string.h>

typedef struct reader {
    scope *scope;
    statements found;
    size_t line;
} reader;

typedef enum shape { LIST, NAMES, ASSIGNMENT, WHOLE, VERBATIM, PASSED_OVER, LACKING, LAST } shape;

/* As in XPPAUT, the first letters of its own keywords are enough. */
typedef struct keyword {
    const char *word;
    size_t enough;
    shape shape;
    statement_kind kind;
    const char *lacking;
} keyword;

static const keyword keywords[] = {
    {"momenta", 7, NAMES, ODE_MOMENTUM},
    {"positions", 9, NAMES, ODE_POSITION},
    {"velocities", 10, NAMES, ODE_VELOCITY},
    {"hamiltonian", 11, WHOLE, ODE_ENERGY},
    {"lagrangian", 10, WHOLE, ODE_ENERGY},
    {"invariant", 9, ASSIGNMENT, ODE_INVARIANT},
    {"step", 4, WHOLE, ODE_DEFAULT},
    {"tolerance", 9, WHOLE, ODE_DEFAULT},
    {"method", 6, WHOLE, ODE_TEXT},
    {"name", 4, VERBATIM, ODE_TEXT},
    {"description", 11, VERBATIM, ODE_TEXT},
    {"source", 6, VERBATIM, ODE_TEXT},
    {"par", 1, LIST, ODE_PARAMETER},
    {"number", 1, LIST, ODE_NUMBER},
    {"init", 1, LIST, ODE_INITIAL},
    {"aux", 1, ASSIGNMENT, ODE_OUTPUT},
    {"done", 1, LAST},
    {"bndry", 1, PASSED_OVER},
    {"bdry", 2, PASSED_OVER},
    {"boundary", 2, PASSED_OVER},
    {"set", 2, PASSED_OVER},
    {"only", 2, PASSED_OVER},
    {"wiener", 1, LACKING, .lacking = "noise"},
    {"markov", 1, LACKING, .lacking = "Markov processes, or other noise"},
    {"table", 1, LACKING, .lacking = "tables"},
    {"tabular", 4, LACKING, .lacking = "tables"},
    {"special", 2, LACKING, .lacking = "special sums over tables and networks"},
    {"global", 1, LACKING, .lacking = "events that reset the state"},
    {"volterra", 1, LACKING, .lacking = "integral equations"},
    {"solve", 2, LACKING, .lacking = "algebraic equations"},
    {"mksol", 5, LACKING, .lacking = "chemical equilibria, or other algebraic equations"},
    {"export", 1, LACKING, .lacking = "calls to XPPAUT's libraries; write a plugin"},
    {"options", 2, LACKING, .lacking = "files of options; put them on a line after @"},
};

#define REJECT(r, ...) refuse(at_line((r)->scope, (r)->line), __VA_ARGS__)

_Noreturn static void lack(const reader *r, const char *name, const char *what)
{
    REJECT(r, "'%.60s' is not supported: glint has no %s", name, what);
}

void statements_add(scope *s, statements *list, statement next)
{
    if (list->count == MAX_ODE_STATEMENTS)
        refuse(at_line(s, next.line), "the file has more statements than the limit of %d",
               MAX_ODE_STATEMENTS);
    list->items = scope_reserve(s, list->items, &list->capacity, list->count + 1, sizeof next);
    list->items[list->count++] = next;
}

static char *between(const reader *r, const char *from, const char *to)
{
    while (from < to && *from == ' ')
        from++;
    while (to > from && to[-1] == ' ')
        to--;
    return text_slice(r->scope, from, (size_t)(to - from));
}

static void add(reader *r, statement_kind kind, const char *name, const char *formula)
{
    statements_add(r->scope, &r->found, (statement){kind, r->line, name, formula});
}

/* Spaces end a value unless an operator stands beside them. */
static const char *end_of_value(const char *c)
{
    for (c = outside_brackets(c, ", "); *c == ' '; c = outside_brackets(past_spaces(c), ", "))
        if (!strchr("+-*/^<>=&|", c[-1]) && word_length(past_spaces(c)))
            break;
    return c;
}

/* "a=1, b=2 c", where c is 0. */
static void read_list(reader *r, const char *c, statement_kind kind, bool has_values)
{
    for (c += strspn(c, ", "); *c; c += strspn(c, ", ")) {
        const char *end = outside_brackets(c, "=, "), *name = between(r, c, end), *value = "0";
        if (kind != ODE_SETTING && !word_length(name))
            REJECT(r, "expected a name at '%.20s'%s", c,
                   c[-1] == ',' && strspn(c, DIGITS) ? "; write a decimal point, as in 0.5" : "");
        c = past_spaces(end);
        if (*c == '=') {
            if (!has_values)
                REJECT(r, "this line takes names alone; give the value of %.60s after 'init'",
                       name);
            const char *start = past_spaces(c + 1);
            c = end_of_value(start);
            value = between(r, start, c);
        }
        add(r, kind, name, value);
    }
}

static void read_assignment(reader *r, const char *c, statement_kind kind)
{
    const char *equals = outside_brackets(c, "=");
    if (!*equals || equals == past_spaces(c))
        REJECT(r, "expected NAME = FORMULA, not '%.60s'", c);
    add(r, kind, between(r, c, equals), past_spaces(equals + 1));
}

/* The formula of "hamiltonian H = p^2/2" is what follows the sign. */
static const char *without_label(const char *c)
{
    const char *sign = past_spaces(c + word_length(c));
    return sign[0] == '=' && sign[1] != '=' ? past_spaces(sign + 1) : c;
}

static const keyword *keyword_of(const reader *r, const char *word)
{
    const char *known[COUNT_OF(keywords)];
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        const keyword *k = &keywords[i];
        if (begins_with(word, k->word) || (strlen(word) >= k->enough && begins_with(k->word, word)))
            return k;
        known[i] = k->word;
    }
    REJECT(r, "'%.60s' begins no line that glint knows%s", word,
           text_suggestion(r->scope, word, known, COUNT_OF(known)));
}

/* Returns false at the end of the file. */
static bool read_keyword_line(reader *r, const char *line, const char *as_written)
{
    const char *word = between(r, line, line + word_length(line));
    const char *rest = past_spaces(line + strlen(word));
    const keyword *k = keyword_of(r, word);
    if (k->shape == LACKING)
        lack(r, word, k->lacking);
    if (k->shape == LAST && *outside_brackets(rest, "="))
        REJECT(r, "'%.60s' would end the file, but a formula follows; an equation is x' = -x",
               word);
    if (k->shape == LIST || k->shape == NAMES)
        read_list(r, rest, k->kind, k->shape == LIST);
    if (k->shape == ASSIGNMENT)
        read_assignment(r, rest, k->kind);
    if (k->shape == WHOLE)
        add(r, k->kind, k->word, without_label(rest));
    const char *found = k->shape == VERBATIM ? strstr(as_written, word) : NULL;
    if (found)
        add(r, k->kind, k->word, text_trim(r->scope, found + strlen(word)));
    return k->shape != LAST;
}

/* The left side tells what is defined. */
static void read_definition(reader *r, const char *line)
{
    const char *equals = outside_brackets(line, "="), *formula = past_spaces(equals + !!*equals);
    char *left = between(r, line, equals);
    size_t length = 0;
    for (const char *c = left; *c; c++)
        if (*c != ' ')
            left[length++] = *c;
    left[length] = '\0';
    if (*equals && !strcmp(left, "0"))
        lack(r, "0=", "algebraic equations");
    if (!*equals || !word_length(left))
        REJECT(r, "expected an equation such as x' = -x, not '%.60s'", line);
    const char *semicolon = strchr(formula, ';');
    if (semicolon && strchr(semicolon, '='))
        REJECT(r, "';' does not part equations; give each a line of its own");
    if (text_ends_with(left, "(t+1)"))
        lack(r, left, "maps");
    if (text_ends_with(left, "''") || text_ends_with(left, "/dt^2") || text_ends_with(left, "/dt2"))
        REJECT(r, "write an equation of second order as two, such as x' = v and v' = -x");
    if (text_ends_with(left, "'"))
        add(r, ODE_SLOPE, between(r, left, left + length - 1), formula);
    else if (begins_with(left, "d") && text_ends_with(left, "/dt"))
        add(r, ODE_SLOPE, between(r, left + 1, left + length - 3), formula);
    else if (text_ends_with(left, "(0)"))
        add(r, ODE_INITIAL, between(r, left, left + length - 3), formula);
    else
        add(r, text_ends_with(left, ")") ? ODE_FUNCTION : ODE_FIXED, left, formula);
}

static bool has_integral(const char *line)
{
    for (const char *c = line; *c; c += MAXIMUM(1, word_length(c)))
        if (begins_with(c, "int{") || begins_with(c, "int[."))
            return true;
    return false;
}

/* Not in "x '= 1", "f (x) = 1" or "d x/dt = 1", where the first word is part of a left side. */
static bool opens_with_keyword(const char *line)
{
    const char *after_word = line + word_length(line), *next = past_spaces(after_word);
    if (!word_compare(line, word_length(line), "d") && *outside_brackets(next, "/=") == '/')
        return false;
    return after_word > line && (!*next || (next > after_word && !strchr("='/", *next))) &&
           !(*next == '(' && *past_spaces(outside_brackets(next, " =")) == '=');
}

static bool read_line(reader *r, const char *as_written)
{
    char *whole = plainly_spelt(r->scope, as_written);
    if (begins_with(past_spaces(whole), "#include "))
        lack(r, "#include", "included files; paste the lines in");
    const char *line = between(r, whole, whole + strcspn(whole, "#"));
    if (!*line || *line == '"')
        return true;
    if (opens_with_keyword(line))
        return read_keyword_line(r, line, as_written);
    if (has_integral(line))
        lack(r, "int", "integral equations");
    if (*line == '@')
        read_list(r, line + 1, ODE_SETTING, true);
    else if (*line == '%')
        add(r, ODE_BLOCK, past_spaces(line + 1), "");
    else if (*line == '!')
        read_assignment(r, line + 1, ODE_DERIVED);
    else
        read_definition(r, line);
    return true;
}

/* Appends the line at `c` and those that continue it. Returns what follows, and counts lines. */
static const char *take_line(const char *c, text *joined, size_t *count)
{
    for (bool continued = true; continued && *c; ++*count) {
        const size_t whole = strcspn(c, "\n");
        size_t length = whole;
        while (length && strchr(" \t", c[length - 1]))
            length--;
        continued = length && c[length - 1] == '\\';
        text_append(joined, c, length - continued);
        c += whole + (c[whole] == '\n');
    }
    return c;
}

statements statements_read(scope *s, text content)
{
    reader r = {.scope = s};
    text joined = text_new(s);
    size_t count = 0;
    for (const char *c = decode_text(s, content.bytes, content.length).bytes; *c;) {
        r.line = count + 1;
        if (r.line > MAX_ODE_STATEMENTS)
            refuse(s, "the file has more lines than the limit of %d", MAX_ODE_STATEMENTS);
        joined.bytes[joined.length = 0] = '\0';
        c = take_line(c, &joined, &count);
        if (!read_line(&r, joined.bytes))
            break;
    }
    return r.found;
}
