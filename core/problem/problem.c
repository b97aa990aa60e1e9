#include "problem/problem.h"

#include "base/file.h"
#include "base/limits.h"
#include "folders.h"
#include "ode/ode.h"
#include "plugin/compile.h"
#include "plugin/module.h"
#include "read/json_read.h"

#include <string.h>
#include <xxhash.h>

static const char TABLE_SYMBOL[] = "glint_problem_table";

static bool is_problem_file(scope *s, const char *path)
{
    if (text_ends_with(path, ".json"))
        return !json_file_has(s, path,
                              (const char *[]){"A", "B", "b", "composition", "implicit", NULL});
    return !text_ends_with(path, ".so") || !module_has(s, path, "glint_solver_table");
}

const file_kind problem_files = {
    .noun = "problem",
    .folder = "problems",
    .installed = PROBLEM_DIR,
    .extensions = (const char *const[]){".so", ".json", ".c", ".cpp", ".ode", NULL},
    .owns = is_problem_file};

static glint_kernel best_of(const glint_kernel *kernels, glint_simd allowed, glint_kernel plain)
{
    glint_kernel best = plain;
    for (const glint_kernel *each = kernels; each && each->rhs; each++)
        if (each->simd <= allowed && each->simd >= best.simd)
            best = (glint_kernel){each->rhs, each->rhs_lanes ? each->rhs_lanes : plain.rhs_lanes,
                                  each->simd};
    return best;
}

static void choose_kernels(problem *p)
{
    const glint_kernel best = best_of(p->table.kernels, p->simd, p->plain);
    p->table.rhs = best.rhs;
    p->table.rhs_lanes = best.rhs_lanes;
    p->variational = best_of(p->table.variational, p->simd, (glint_kernel){0});
}

static strings quantity_names(scope *s, const glint_invariant *list, const char *noun)
{
    strings names = {0};
    for (; list && list->name; list++) {
        if (!list->value)
            refuse(s, "the %s %s has no function", noun, list->name);
        strings_add(s, &names, list->name);
    }
    return names;
}

problem *problem_from_table(scope *s, const void *table, const char *name, void *data)
{
    problem *p = NEW(s, problem, 1);
    module_copy_table(s, &p->table, sizeof p->table, GLINT_PLUGIN_VERSION, table);
    if (!p->table.rhs)
        refuse(s, "the problem has no `rhs`");
    if (!isfinite(p->table.step) || !isfinite(p->table.until))
        refuse(s, "the problem's default `step` and `until` must be finite");
    if (!isfinite(p->table.from) || !isfinite(p->table.spacing) || p->table.spacing < 0)
        refuse(s, "the problem's default `from` must be finite, and its `spacing` not negative");
    if (!(p->table.tolerance >= 0 && p->table.tolerance < 1))
        refuse(s, "the problem's default `tolerance` must be between 0 and 1");
    if (p->table.method && !*p->table.method)
        refuse(s, "the problem's default `method` is empty");
    p->name = p->table.name ? p->table.name : name;
    p->data = data;
    p->simd = simd_choose(s);
    p->plain = (glint_kernel){p->table.rhs, p->table.rhs_lanes, GLINT_BASELINE};
    choose_kernels(p);
    for (const glint_parameter *each = p->table.parameters; each && each->name; each++)
        strings_add(s, &p->parameter_names, each->name);
    p->invariant_names = quantity_names(s, p->table.invariants, "invariant");
    p->output_names = quantity_names(s, p->table.outputs, "output");
    return p;
}

/* A method that is given by a relative path lies beside the problem's file. */
static const char *method_beside(scope *s, const char *method, const char *path)
{
    const bool relative = method && !is_json_text(method) && *method != '/' &&
                          (strchr(method, '/') || text_ends_with(method, ".json"));
    return relative ? text_of(s, "%s/%s", path_folder(s, path), method) : method;
}

bool is_problem_text(const char *wanted)
{
    return is_json_text(wanted) || is_ode_text(wanted);
}

/* `content` is that of a source. */
static problem *load_file(scope *s, const char *path, text content, strings settings, bool tangents)
{
    const compiled built =
        content.bytes ? compile_content(s, path, content, settings, tangents) : (compiled){path, 0};
    const void *table = module_symbol(s, built.path, TABLE_SYMBOL);
    if (!table)
        refuse(s, "%s: not a problem plugin; it must end with GLINT_PROBLEM(...)", path);
    problem *p = problem_from_table(scope_at(s, path), table, path_stem(s, path), NULL);
    p->path = path;
    p->table.method = method_beside(s, p->table.method, path);
    p->content_hash = built.content_hash;
    p->equations = holds_equations(path) ? content : (text){0};
    return p;
}

const problem *problem_load_sized(scope *s, const char *wanted, strings settings, bool tangents)
{
    const bool typed = is_problem_text(wanted);
    const char *path = !typed                 ? search_find(s, &problem_files, wanted)
                       : is_json_text(wanted) ? "problem.json"
                                              : "problem.ode";
    const text source = typed             ? text_from(s, wanted)
                        : is_source(path) ? read_source(s, path)
                                          : (text){0};
    problem *p = load_file(s, path, source, settings, tangents);
    p->shipped =
        path != wanted && !strcmp(path_folder(s, path), shipped_folder(s, "problems", PROBLEM_DIR));
    if (!p->shipped && !is_source(path)) {
        scope *work = scope_child(s);
        const text content = file_read(work, path, MAX_PLUGIN_BYTES);
        p->content_hash = XXH64(content.bytes, content.length, 0);
        scope_close(work);
    }
    return p;
}

const problem *problem_load(scope *s, const char *wanted)
{
    return problem_load_sized(s, wanted, (strings){0}, false);
}

/* Of an equations file's parameters, only the sizes have limits. */
static bool is_size(const problem *p, size_t index)
{
    const glint_parameter *rule = &p->table.parameters[index];
    return p->equations.bytes && (rule->minimum != 0 || rule->maximum != 0);
}

const problem *problem_resized(scope *s, const problem *p, const double *parameters)
{
    bool differs = false;
    for (size_t k = 0; parameters && k < p->parameter_names.count; k++)
        differs |= is_size(p, k) && parameters[k] != p->table.parameters[k].value;
    if (!differs)
        return p;
    strings settings = {0};
    for (size_t k = 0; k < p->parameter_names.count; k++)
        strings_add(
            s, &settings,
            text_of(s, "%s=%s", p->parameter_names.items[k], format_double(parameters[k]).text));
    problem *resized = load_file(s, p->path, p->equations, settings, p->variational.rhs);
    resized->shipped = p->shipped;
    return resized;
}

double *problem_default_parameters(scope *s, const problem *p)
{
    double *values = NEW(s, double, p->parameter_names.count);
    for (size_t k = 0; k < p->parameter_names.count; k++)
        values[k] = p->table.parameters[k].value;
    return values;
}

static bool is_definition(scope *s, const problem *p, const char *name)
{
    const strings all = text_split(s, p->table.definitions ? p->table.definitions : "", ";");
    for (size_t i = 0; i < all.count; i++)
        if (!strcmp(name, text_trim(s, text_slice(s, all.items[i], strcspn(all.items[i], "=")))))
            return true;
    return false;
}

size_t problem_find_parameter(scope *s, const problem *p, const char *name)
{
    const strings names = p->parameter_names;
    const size_t index = text_position(name, names.items, names.count);
    if (index == names.count && is_definition(s, p, name))
        refuse(
            s,
            "%s is a definition in %s; to set it, make it a parameter with a number as its value",
            name, p->name);
    if (!names.count)
        refuse(s, "%s has no parameters", p->name);
    if (index == names.count)
        refuse(s, "%s has no parameter '%s'%s (it has %s)", p->name, name,
               text_suggestion(s, name, names.items, names.count), text_join(s, names, ", "));
    return index;
}

void problem_check_parameter(scope *s, const problem *p, size_t index, double value)
{
    const glint_parameter *rule = &p->table.parameters[index];
    const bool bounded = rule->minimum != 0 || rule->maximum != 0;
    if (!isfinite(value))
        refuse(s, "the parameter %s must be a finite number", rule->name);
    if (is_size(p, index) && value != rule->value)
        refuse(s, "the parameter %s sets a size, so it is the same for all orbits; give it with -p",
               rule->name);
    if (rule->integer && value != floor(value))
        refuse(s, "the parameter %s must be a whole number, not %s", rule->name,
               format_double(value).text);
    if (bounded && (value < rule->minimum || value > rule->maximum))
        refuse(s, "the parameter %s must be from %s to %s, not %s", rule->name,
               format_double(rule->minimum).text, format_double(rule->maximum).text,
               format_double(value).text);
}
