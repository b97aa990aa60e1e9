#include "problem/verify.h"

#include "cli/commands.h"
#include "cli/study.h"
#include "report/console.h"
#include "report/json_write.h"

glint_status command_verify(scope *s, options *o)
{
    static const char *const words[] = {
        [CHECK_PASSED] = "ok", [CHECK_FAILED] = "failed", [CHECK_SKIPPED] = "skipped"};
    const study *st = study_new(s, o);
    const checks all = verify_problem(s, st->instance, st->y0);
    const json report = json_new_object(s);
    json_put_string(report, "problem", st->instance->problem->name);
    const json list = json_put_array(report, "checks");
    grid g = {s};
    bool passed = true;
    for (const check *c = all.items; c < all.items + all.count; c++) {
        const json one = json_put_object(list, NULL);
        json_put_string(one, "name", c->name);
        json_put_string(one, "outcome", words[c->outcome]);
        json_put_string(one, "detail", c->detail);
        grid_add(&g, "%s", words[c->outcome]);
        grid_pair(&g, c->name, c->detail);
        passed &= c->outcome != CHECK_FAILED;
    }
    json_put_bool(report, "passed", passed);
    json_put_warnings(report, st->warnings);
    text out = text_new(s);
    grid_print(&g, &out, 0);
    if (option_given(o, OPT_JSON))
        json_print(report);
    else
        console_write(s, out);
    return passed ? GLINT_OK : GLINT_FAILED;
}
