#include "ode/settings.h"

#include "algebra/parser.h"
#include "ode/formula.h"
#include "ode/spelling.h"

#include <string.h>

/* The last that is given. As in XPPAUT, a longer name will do, unless `exactly`. */
static const statement *given(statements all, const char *name, bool exactly)
{
    for (size_t i = all.count; i--;) {
        const statement *each = &all.items[i];
        if (each->kind == ODE_SETTING &&
            (exactly ? text_same(each->name, name) : begins_with(each->name, name)))
            return each;
    }
    return NULL;
}

static setting setting_of(symbols *table, const statement *each, const char *fallback)
{
    return each ? (setting){translate_statement(table, each).formulas.items[0], each->line}
                : (setting){fallback};
}

static double value_of(scope *s, setting each)
{
    return real_to_double(parse_constant(at_line(s, each.line), each.formula));
}

/* XPPAUT knows a method by its first letter. */
static bool method_is(const statement *method, const char *initials)
{
    return method && strspn(method->formula, initials);
}

/* These choose among the rows, or add runs. */
static void tell_of_unused(scope *s, statements all)
{
    static const char *const unused[][2] = {
        {"trans", "the rows begin at the initial time"},
        {"poimap", "for a Poincaré map, give --section"},
        {"range", "for a range of runs, use 'glint ensemble --sweep'"},
        {"fold", "angles are not reduced to a period"}};
    for (size_t i = 0; i < COUNT_OF(unused); i++) {
        const statement *each = given(all, unused[i][0], i > 0);
        if (each && strcmp(each->formula, "0") != 0)
            warn(at_line(s, each->line), NOTE_INPUT, "'%s' is passed over; %s", unused[i][0],
                 unused[i][1]);
    }
}

run_times settings_read(symbols *table, statements all)
{
    scope *s = table->scope;
    const statement *method = given(all, "meth", false), *stride = given(all, "nout", false);
    if (method_is(method, "dD0"))
        refuse(at_line(s, method->line), "'meth=%.20s' is not supported: glint has no maps",
               method->formula);
    for (size_t i = 1; i < all.count; i++)
        if (all.items[i].kind == ODE_SETTING && strspn(all.items[i].name, DIGITS))
            refuse(at_line(s, all.items[i].line),
                   "expected a name at '%.20s'; write a decimal point, as in 0.5",
                   all.items[i].name);
    tell_of_unused(s, all);
    const statement *jump = given(all, "njmp", false);
    stride = !stride || (jump && jump > stride) ? jump : stride;
    const bool is_adaptive = method_is(method, "gGqQsScC582"); /* and so has a row at every dt */
    const setting from = setting_of(table, given(all, "t0", true), "0"),
                  total = setting_of(table, given(all, "total", false), "20"),
                  dt = setting_of(table, given(all, "dt", true), "0.05"),
                  rows = setting_of(table, is_adaptive ? NULL : stride, "1");
    if (*total.formula == '-')
        refuse(at_line(s, total.line), "'total' must be positive; a negative 'dt' runs backward");
    return (run_times){
        from,
        {text_of(s, "%s%c(%s)", from.formula, value_of(s, dt) < 0 ? '-' : '+', total.formula),
         total.line},
        {text_of(s, "abs(%s)*(%s)", dt.formula, rows.formula), MAXIMUM(dt.line, rows.line)}};
}
