#include "problem/verify.h"

#include "report/grid.h"
#include "report/json_write.h"
#include "study/outputs.h"
#include "study/studies.h"

static void report_reversal(json report, grid *g, reversal found)
{
    if (found.map || found.exhaustive)
        json_put_bool(report, "reversible", found.map);
    else
        json_put_string(report, "reversible", NULL);
    json_put_string(report, "reversal", found.map);
    if (!found.sought)
        return;
    grid_add(g, "note");
    grid_pair(g, "reversible",
              found.map ? text_of(g->owner, "yes, by %s", found.map)
                        : text_of(g->owner, "not by %s; symmetric methods such as 4124D may drift",
                                  found.exhaustive ? "sign changes and swaps"
                                                   : "the sign changes and swaps that were tried"));
}

glint_status study_verification(scope *s, options *o, const caller *asker)
{
    static const char *const words[] = {
        [CHECK_PASSED] = "ok", [CHECK_FAILED] = "failed", [CHECK_SKIPPED] = "skipped"};
    const job *j = job_new(s, o, asker);
    const checks all = verify_problem(s, j->instance, j->y0);
    const json report = json_new_object(s);
    json_put_string(report, "problem", j->instance->problem->name);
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
    report_reversal(report, &g, all.reversal);
    json_put_bool(report, "passed", passed);
    json_put_warnings(report, j->warnings);
    text out = text_new(s);
    grid_print(&g, &out, 0);
    outputs_summarise(s, o, asker, outputs_want_json(o, asker) ? json_printed(report) : out);
    return passed ? GLINT_OK : GLINT_FAILED;
}
