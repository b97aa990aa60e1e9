#include "solver/solvers.h"

#include "base/file.h"
#include "folders.h"
#include "plugin/compile.h"
#include "plugin/module.h"
#include "solver/fixed_point.h"
#include "solver/newton.h"

static const char TABLE_SYMBOL[] = "glint_solver_table";

static bool is_solver_file(scope *s, const char *path)
{
    return !module_has(s, path, "glint_problem_table");
}

const file_kind solver_files = {.noun = "solver",
                                .folder = "solvers",
                                .installed = SOLVER_DIR,
                                .extensions = (const char *const[]){".so", NULL},
                                .built_in =
                                    (const char *const[]){"auto", "fixed-point", "newton", NULL},
                                .owns = is_solver_file};

static solver_choice load_plugin(scope *s, const char *path)
{
    const void *table =
        module_symbol(s, is_source(path) ? compile_cached(s, path).path : path, TABLE_SYMBOL);
    scope *at = scope_at(s, path);
    if (!table)
        refuse(at, "not a solver plugin; it must end with GLINT_SOLVER(...)");
    glint_solver *solver = NEW(s, glint_solver, 1);
    module_copy_table(at, solver, sizeof *solver, GLINT_SOLVER_VERSION, table);
    if (!solver->create || !solver->solve)
        refuse(at, "a solver needs `create` and `solve`");
    if (!solver->name)
        solver->name = path_stem(s, path);
    return (solver_choice){.first = solver, .path = path};
}

solver_choice solver_choose(scope *s, const char *wanted)
{
    const glint_simd set = simd_choose(s);
    const bool automatic = text_same(wanted, "auto");
    if (automatic || text_same(wanted, "fixed-point"))
        return (solver_choice){.first = automatic ? KERNEL_FOR(set, &shortcut_solver)
                                                  : KERNEL_FOR(set, &fixed_point_solver),
                               .fallback = automatic ? &newton_solver : NULL,
                               .in_lanes = KERNEL_FOR(set, &bundle_solver),
                               .by_halves = KERNEL_FOR(set, &halves_solver),
                               .by_halves_in_lanes = KERNEL_FOR(set, &bundle_halves_solver)};
    if (text_same(wanted, "newton"))
        return (solver_choice){.first = &newton_solver};
    return load_plugin(s, is_source(wanted) ? wanted : search_find(s, &solver_files, wanted));
}

/* Two halves in turn cost more than a plain sweep. Outside the second-order form, that is repaid
 * only by many stages, or by many pairs if the halves are not coupled. */
static bool gains_by_halves(const instance *in, size_t stages)
{
    enum { FEW_STAGES = 2, FEW_PAIRS = 8 };
    const partition *halves = in->halves;
    return halves && (is_second_order(halves) || stages > FEW_STAGES ||
                      (!halves->coupled && halves->count > FEW_PAIRS * in->lanes));
}

const glint_solver *solver_first(solver_choice choice, const instance *in, size_t stages)
{
    if (choice.by_halves && gains_by_halves(in, stages))
        return in->lanes > 1 ? choice.by_halves_in_lanes : choice.by_halves;
    return in->lanes > 1 ? choice.in_lanes : choice.first;
}

const char *solver_describe(scope *s, const char *name)
{
    const solver_choice choice = solver_choose(s, name);
    return choice.fallback ? "Fixed point, and Newton from the first step at which that fails"
                           : choice.first->description;
}
