#include "ode/ode.h"

#include "base/file.h"
#include "base/limits.h"
#include "ode/document.h"
#include "ode/ranges.h"
#include "ode/settings.h"
#include "ode/spelling.h"
#include "ode/words.h"

#include <string.h>

typedef struct source {
    scope *scope;
    statements all;
    symbols *table;
    const statement *energy; /* the Hamiltonian or the Lagrangian, if there is one */
    document *document;
} source;

static bool is_in_state(const symbol *each)
{
    return each && each->definition->kind <= ODE_VELOCITY;
}

static bool has_kind(statements all, statement_kind kind)
{
    for (size_t i = 0; i < all.count; i++)
        if (all.items[i].kind == kind)
            return true;
    return false;
}

/* To XPPAUT, "hamiltonian = ..." defines a quantity, and so it does in a file with no positions. */
static const statement *find_energy(scope *s, statements all)
{
    static const char *const names[] = {"hamiltonian", "lagrangian"};
    const bool has_positions = has_kind(all, ODE_POSITION);
    const statement *found = NULL;
    for (size_t i = 0; i < all.count; i++) {
        statement *each = &all.items[i];
        const size_t which = text_position(each->name, names, COUNT_OF(names));
        if (has_positions && each->kind == ODE_FIXED && which < COUNT_OF(names))
            *each = (statement){ODE_ENERGY, each->line, names[which], each->formula};
        if (each->kind == ODE_ENERGY && found)
            refuse(at_line(s, each->line), "there is a %s already, on line %zu", found->name,
                   found->line);
        found = each->kind == ODE_ENERGY ? each : found;
    }
    return found;
}

/* A file has equations, or a Hamiltonian with momenta, or a Lagrangian with velocities. */
static void check_form(const source *f)
{
    scope *s = f->scope;
    const size_t *counts = f->table->counts;
    if (!f->energy && !counts[ODE_SLOPE])
        refuse(s, "there is no equation, such as x' = -x, and no hamiltonian or lagrangian");
    const bool is_lagrangian = f->energy && !strcmp(f->energy->name, "lagrangian");
    const statement_kind partner = is_lagrangian ? ODE_VELOCITY : ODE_MOMENTUM;
    if (f->energy && !(counts[ODE_POSITION] && counts[partner]))
        refuse(at_line(s, f->energy->line), "a %s needs lines such as 'positions x, y' and '%s'",
               f->energy->name, is_lagrangian ? "velocities vx, vy" : "momenta px, py");
    for (statement_kind kind = ODE_SLOPE; kind <= ODE_VELOCITY; kind++)
        if (counts[kind] &&
            (f->energy ? kind != ODE_POSITION && kind != partner : kind != ODE_SLOPE))
            refuse(at_line(s, f->table->ranked[kind][0]->definition->line),
                   "this line does not belong in a file with %s%s", f->energy ? "a " : "equations",
                   f->energy ? f->energy->name : "");
    if (counts[ODE_SLOPE] > MAX_EQUATIONS)
        refuse(at_line(s, f->table->ranked[ODE_SLOPE][MAX_EQUATIONS]->definition->line),
               "there are %zu equations, past the limit of %d", counts[ODE_SLOPE], MAX_EQUATIONS);
}

/* In XPPAUT, "aux E=E" shows the quantity E. A column keeps its name, and the quantity yields. */
static void set_names_apart(const source *f)
{
    for (size_t i = 0; i < f->all.count; i++) {
        statement *each = &f->all.items[i];
        symbol *same = symbol_named(f->table, each->name, word_length(each->name), false);
        const bool is_column = each->kind == ODE_OUTPUT || each->kind == ODE_INVARIANT;
        if (!same || !(is_column || (each->kind == ODE_FUNCTION && is_built_in(same->name))))
            continue;
        if (same->definition->kind > ODE_PARAMETER)
            same->spelling = symbols_unused(f->table, same->name);
        else if (text_same(same->name, each->name))
            each->name = symbols_unused(f->table, each->name);
    }
}

static void put(const source *f, const char *object, const char *key, setting value)
{
    document_put(f->document, object, (translation){key, {&value.formula, 1}}, value.line);
}

static void put_names(const source *f, const char *key, statement_kind kind)
{
    translation list = {.key = key, .is_list = true};
    for (size_t i = 0; i < f->table->counts[kind]; i++)
        strings_add(f->scope, &list.formulas,
                    translate_statement(f->table, f->table->ranked[kind][i]->definition).key);
    if (list.formulas.count)
        document_put(f->document, NULL, list, f->table->ranked[kind][0]->definition->line);
}

/* The last value that is given holds, and one that is not given is 0. */
static void put_initial_values(const source *f)
{
    for (size_t i = 0; i < f->all.count; i++) {
        const statement *each = &f->all.items[i];
        if (each->kind != ODE_INITIAL)
            continue;
        const size_t length = word_length(each->name);
        symbol *found = symbol_named(f->table, each->name, length, each->name[length] == '[');
        if (!found)
            found = symbol_holding(f->table, each->name, length);
        if (!is_in_state(found))
            refuse(at_line(f->scope, each->line), "'%.60s' is not in the state%s", each->name,
                   found ? "" : symbols_suggestion(f->table, each->name));
        found->initial = each;
        if (found->is_array)
            document_put(f->document, "initial", translate_statement(f->table, each), each->line);
    }
    for (statement_kind kind = ODE_SLOPE; kind <= ODE_VELOCITY; kind++)
        for (size_t i = 0; i < f->table->counts[kind]; i++) {
            const symbol *each = f->table->ranked[kind][i];
            const statement zero = {ODE_INITIAL, 0, each->definition->name, "0"},
                            *given = each->initial ? each->initial : &zero;
            if (!each->is_array || !each->initial)
                document_put(f->document, "initial", translate_statement(f->table, given),
                             given->line);
        }
}

/* Parameters come last, since any formula may fix one. */
static void put_formulas(const source *f)
{
    static const char *const objects[ODE_KINDS] = {
        [ODE_SLOPE] = "equations",     [ODE_NUMBER] = "definitions", [ODE_DERIVED] = "definitions",
        [ODE_FIXED] = "definitions",   [ODE_FUNCTION] = "functions", [ODE_OUTPUT] = "outputs",
        [ODE_INVARIANT] = "invariants"};
    for (size_t i = 0; i < f->all.count; i++) {
        const statement *each = &f->all.items[i];
        if (each->kind == ODE_TEXT)
            put(f, NULL, each->name, (setting){each->formula, each->line});
        else if (objects[each->kind] || each->kind == ODE_ENERGY || each->kind == ODE_DEFAULT)
            document_put(f->document, objects[each->kind], translate_statement(f->table, each),
                         each->line);
    }
    const size_t count = f->table->counts[ODE_PARAMETER];
    symbol *const *parameters = f->table->ranked[ODE_PARAMETER];
    translation *values = NEW(f->scope, translation, count);
    for (size_t i = 0; i < count; i++)
        values[i] = translate_statement(f->table, parameters[i]->definition);
    for (size_t i = 0; i < count; i++)
        document_put(f->document, parameters[i]->is_fixed ? "definitions" : "parameters", values[i],
                     parameters[i]->definition->line);
}

/* On paper, x0 is where x starts. */
static void warn_of_idle_starts(const source *f)
{
    for (const symbol *idle = f->table->sorted; idle < f->table->sorted + f->table->count; idle++) {
        if (idle->is_used || idle->is_array || is_in_state(idle) ||
            !text_ends_with(idle->name, "0"))
            continue;
        const size_t stem = strlen(idle->name) - 1 - text_ends_with(idle->name, "_0");
        const symbol *meant = symbol_named(f->table, idle->name, stem, false);
        if (is_in_state(meant) && !meant->initial)
            warn(at_line(f->scope, idle->definition->line), NOTE_INPUT,
                 "nothing uses %s, and %s starts at 0; an initial value is written %s(0)=",
                 idle->name, meant->name, meant->name);
    }
}

text ode_translate(scope *s, const char *path, text content)
{
    source f = {.scope = scope_at(s, path), .document = document_new(s)};
    if (content.length > MAX_ODE_BYTES)
        refuse(f.scope, "the text is longer than the limit of %d MiB", MAX_ODE_BYTES >> 20);
    f.all = ranges_expand(f.scope, statements_read(f.scope, content));
    f.energy = find_energy(f.scope, f.all);
    f.table = symbols_new(f.scope, f.all);
    const run_times times = settings_read(f.table, f.all);
    check_form(&f);
    set_names_apart(&f);
    put(&f, NULL, "from", times.from);
    put(&f, NULL, "until", times.until);
    put(&f, NULL, "spacing", times.spacing);
    put_names(&f, "p", ODE_MOMENTUM);
    put_names(&f, "q", ODE_POSITION);
    put_names(&f, "v", ODE_VELOCITY);
    put_initial_values(&f);
    put_formulas(&f);
    warn_of_idle_starts(&f);
    scope_close(f.scope);
    return document_finish(f.document, s);
}

bool is_ode_text(const char *wanted)
{
    const char *equals = strchr(wanted, '=');
    const bool has_equation = equals && (memchr(wanted, '\'', (size_t)(equals - wanted)) ||
                                         memmem(wanted, (size_t)(equals - wanted), "/dt", 3));
    return (has_equation || strchr(wanted, '\n')) && !file_exists(wanted);
}
