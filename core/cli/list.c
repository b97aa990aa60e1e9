#include "base/console.h"
#include "base/file.h"
#include "cli/commands.h"
#include "method/method_file.h"
#include "plugin/compile.h"
#include "problem/instance.h"
#include "report/grid.h"
#include "report/json_write.h"
#include "solver/solvers.h"

typedef struct entry {
    scope *scope;
    const char *name, *path, *description;
} entry;

static void describe_method(void *context)
{
    entry *e = context;
    const method_file file = method_file_read(e->scope, e->path);
    e->description = file.claims.order
                         ? text_of(e->scope, "Order %d. %s", file.claims.order, file.description)
                         : file.description;
}

/* A source is not compiled only to be listed. */
static void describe_problem(void *context)
{
    entry *e = context;
    scope *s = e->scope;
    if (is_source(e->path)) {
        e->description = "Compiled on demand";
        return;
    }
    const problem *p = problem_load(s, e->path);
    strings settings = {0};
    for (size_t k = 0; k < p->parameter_names.count; k++)
        strings_add(s, &settings,
                    text_of(s, "%s=%s", p->parameter_names.items[k],
                            format_double(p->table.parameters[k].value).text));
    const char *description = p->table.description ? p->table.description : "";
    e->description = settings.count
                         ? text_of(s, "%s (%s)", description, text_join(s, settings, ", "))
                         : description;
}

static void describe_solver(void *context)
{
    entry *e = context;
    const char *description = solver_describe(e->scope, e->path ? e->path : e->name);
    e->description = description ? description : "";
}

static const struct {
    const file_kind *kind;
    void (*describe)(void *entry);
} SHELVES[] = {{&method_files, describe_method},
               {&problem_files, describe_problem},
               {&solver_files, describe_solver}};

/* Ends with an entry that has no name. */
static const entry *gather(scope *s, size_t shelf)
{
    const file_kind *kind = SHELVES[shelf].kind;
    const strings files = search_list(s, kind), names = search_built_in(s, kind);
    const size_t built_in = names.count;
    entry *all = NEW(s, entry, built_in + files.count + 1);
    for (size_t i = 0; i < built_in + files.count; i++) {
        const char *path = i < built_in ? NULL : files.items[i - built_in];
        all[i] = (entry){s, path ? path_stem(s, path) : names.items[i], path};
        glint_error error;
        if (!scope_try(s, SHELVES[shelf].describe, &all[i], &error))
            all[i].description = text_of(s, "BROKEN: %s", error.message);
    }
    return all;
}

static void put_entries(json list, const entry *e)
{
    for (; e->name; e++) {
        const json one = json_put_object(list, NULL);
        json_put_string(one, "name", e->name);
        json_put_string(one, "description", e->description);
        json_put_string(one, "file", e->path);
    }
}

static void add_entries(text *out, const char *heading, const entry *e)
{
    grid g = {out->owner};
    for (; e->name; e++) {
        grid_add(&g, "%s", e->name);
        grid_pair(&g, e->description, e->path ? e->path : "built in");
    }
    text_add(out, "%s%s:\n", out->length ? "\n" : "", heading);
    grid_print(&g, out, 2);
}

glint_status command_list(scope *s, options *o)
{
    const json all = json_new_object(s);
    text out = text_new(s);
    const char *headings[COUNT_OF(SHELVES)];
    for (size_t i = 0; i < COUNT_OF(SHELVES); i++) {
        headings[i] = SHELVES[i].kind->folder;
        if (o->operand && !text_same(o->operand, headings[i]))
            continue;
        const entry *entries = gather(s, i);
        put_entries(json_put_array(all, headings[i]), entries);
        add_entries(&out, headings[i], entries);
    }
    if (!out.length)
        refuse(s, "list takes methods, problems or solvers, not '%s'%s", o->operand,
               text_suggestion(s, o->operand, headings, COUNT_OF(headings)));
    if (option_given(o, OPT_JSON))
        console_write(s, json_printed(all));
    else
        console_write(s, out);
    return GLINT_OK;
}
