#include "base/console.h"
#include "base/file.h"
#include "base/limits.h"
#include "cli/commands.h"
#include "cli/signals.h"
#include "plugin/compile.h"
#include "plugin/module.h"
#include "report/grid.h"
#include "study/outputs.h"

#include <string.h>

static text plugin_from(scope *s, const char *source)
{
    const char *built = compile_portable(s, source).path;
    suspect_plugin("new", source);
    if (!module_symbol(s, built, "glint_problem_table") &&
        !module_symbol(s, built, "glint_solver_table"))
        refuse(s, "%s: not a plugin; it must end with GLINT_PROBLEM(...) or GLINT_SOLVER(...)",
               source);
    return file_read(s, built, MAX_PLUGIN_BYTES);
}

glint_status command_build(scope *s, options *o)
{
    const char *source = o->operand, *target = option_text(o, OPT_OUTPUT);
    const bool emits = option_given(o, OPT_EMIT_C);
    if (!is_source(source))
        refuse(s, "%s: a source is a .c, .cpp, .json or .ode file", source);
    if (!target)
        target = emits ? "-" : text_of(s, "%s.so", path_stem(s, source));
    output_check(s, target, (strings){&source, 1});
    if (emits ? strcmp(target, "-") != 0 && !text_ends_with(target, ".c")
              : !text_ends_with(target, ".so"))
        refuse(s, "-o %s: the name must end with %s", target, emits ? ".c" : ".so");
    const text result = emits ? source_text(s, source) : plugin_from(s, source);
    if (!strcmp(target, "-")) {
        console_write(s, result);
        return GLINT_OK;
    }
    file_replace(s, target, result.bytes, result.length);
    text note = text_new(s);
    text_add(&note, "Wrote %s\n", printable(s, target));
    console_write(s, note);
    return GLINT_OK;
}
