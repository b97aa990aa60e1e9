#include "problem/vocabulary.h"

#include <stdlib.h>
#include <string.h>

typedef struct word {
    const char *name, *formula; /* a variable has no formula */
    expression meaning;
    bool needed, known;
} word;

typedef struct lexicon {
    scope *scope;
    expression_graph *graph;
    word *words, **sorted;
    size_t count, basic; /* the first words are the state, t and the parameters */
    const word *horizon; /* a formula sees only the words before its own */
    strings suggested;
} lexicon;

static int compare_words(const void *a, const void *b)
{
    const word *x = *(word *const *)a, *y = *(word *const *)b;
    const int order = strcmp(x->name, y->name);
    return order ? order : (x > y) - (x < y);
}

/* A basic word keeps its name. Among the others, the last of a name hides the rest. */
static word *look_up(const lexicon *l, const char *name)
{
    size_t low = 0;
    for (size_t high = l->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (strcmp(l->sorted[middle]->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    word *found = NULL;
    for (; low < l->count && !strcmp(l->sorted[low]->name, name); low++)
        if (l->sorted[low] < l->horizon && (!found || found >= l->words + l->basic))
            found = l->sorted[low];
    return found;
}

static bool find_known(void *context, const char *name, expression *meaning)
{
    const lexicon *l = context;
    word *w = look_up(l, name);
    if (w) {
        w->needed = true;
        *meaning = w->known ? w->meaning : graph_variable(l->graph, (size_t)(w - l->words));
    }
    return w;
}

static expression read_formula(lexicon l, const word *w)
{
    scope *at = scope_at(l.scope, w->name);
    l.horizon = w;
    const expression meaning = parse_expression(at, l.graph, without_brackets(at, w->formula),
                                                &(vocabulary){find_known, &l, l.suggested});
    scope_close(at);
    return meaning;
}

/* One pass backward marks the formulas that are needed, and one forward reads them. So a chain of
 * them may be of any length, and the rest cost nothing. */
static void resolve(lexicon *l, word *wanted)
{
    wanted->needed = true;
    for (const word *w = wanted; w->formula; w--)
        if (w->needed && !w->known)
            read_formula(*l, w);
    for (word *w = l->words; w <= wanted; w++)
        if (w->formula && w->needed && !w->known) {
            w->meaning = read_formula(*l, w);
            w->known = true;
        }
}

static bool find(void *context, const char *name, expression *meaning)
{
    word *w = look_up(context, name);
    if (w && w->formula && !w->known)
        resolve(context, w);
    return find_known(context, name, meaning);
}

static void add_word(lexicon *l, const char *name, const char *formula)
{
    l->sorted[l->count] = &l->words[l->count];
    l->words[l->count++] = (word){name, formula};
    if (!formula || *name != '_')
        strings_add(l->scope, &l->suggested, name);
}

static void add_variables(lexicon *l, strings names)
{
    for (size_t i = 0; i < names.count; i++)
        add_word(l, names.items[i], NULL);
}

static void add_definitions(lexicon *l, strings definitions)
{
    scope *s = l->scope;
    for (size_t i = 0; i < definitions.count; i++) {
        const char *one = definitions.items[i], *equals = strchr(one, '=');
        if (equals)
            add_word(l, text_trim(s, text_slice(s, one, (size_t)(equals - one))), equals + 1);
        else if (*text_trim(s, one))
            refuse(s, "the problem's definition '%.60s' is not NAME = FORMULA", one);
    }
}

vocabulary vocabulary_of(scope *s, expression_graph *g, const instance *in, strings added)
{
    const problem *p = in->problem;
    const strings own = text_split(s, p->table.definitions ? p->table.definitions : "", ";");
    const size_t basic = in->self.dim + 1 + p->parameter_names.count,
                 most = basic + p->output_names.count + p->invariant_names.count + own.count +
                        added.count;
    lexicon *l = NEW(s, lexicon, 1);
    *l = (lexicon){s, g, NEW(s, word, most), NEW(s, word *, most), 0, basic};
    add_variables(l, state_names(s, in));
    add_word(l, "t", NULL);
    add_variables(l, p->parameter_names);
    add_variables(l, p->output_names);
    add_variables(l, p->invariant_names);
    add_definitions(l, own);
    add_definitions(l, added);
    l->horizon = l->words + l->count;
    qsort((void *)l->sorted, l->count, sizeof(word *), compare_words);
    return (vocabulary){find, l, l->suggested};
}

const char *without_brackets(scope *s, const char *source)
{
    char *plain = text_of(s, "%s", source);
    for (char *open = plain; (open = strchr(open, '[')); open++) {
        const size_t digits = strspn(open + 1, "0123456789");
        if (digits && open[1 + digits] == ']' && open > plain &&
            (open[-1] & 0x80 || is_valid_name((char[]){open[-1], '\0'}))) {
            memmove(open, open + 1, digits);
            memset(open + digits, ' ', 2);
        }
    }
    return plain;
}

const char *plain_name(scope *s, const char *name, strings known)
{
    name = text_trim(s, name);
    return text_position(name, known.items, known.count) < known.count
               ? name
               : text_trim(s, without_brackets(s, name));
}
