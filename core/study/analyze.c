#include "base/file.h"
#include "base/limits.h"
#include "method/method.h"
#include "plot/analysis_plot.h"
#include "report/analysis.h"
#include "study/outputs.h"
#include "study/studies.h"

#include <string.h>
#include <sys/stat.h>

static void check_order_claims(scope *s, claims claimed, const analysis *a, strings *faults)
{
    const order_result *found = a->has_order              ? &a->order
                                : a->has_attainable_order ? &a->attainable_order
                                                          : NULL;
    if (claimed.order && a->consistency.finding.verdict != HOLDS)
        strings_add(s, faults,
                    text_of(s, "the file claims order %d, but the method is not consistent: %s",
                            claimed.order, a->consistency.finding.reason));
    else if (found && found->order < claimed.order && !found->at_least)
        strings_add(s, faults,
                    text_of(s, "the file claims order %d, but the method has order %d: %s",
                            claimed.order, found->order, describe_failure(s, found)));
    else if (claimed.order > (found ? found->order : 0))
        warn(s, NOTE_UNCHECKED, "the claim of order %d could not be checked", claimed.order);
    if (a->has_order && a->stage_order < claimed.stage_order)
        strings_add(s, faults,
                    text_of(s, "the file claims stage order %d, but the method has stage order %d",
                            claimed.stage_order, a->stage_order));
}

static strings false_claims(scope *s, claims claimed, const analysis *a)
{
    const struct {
        const char *property;
        verdict claimed, found;
    } each[] = {{"symmetric", claimed.symmetric, a->symmetry.finding.verdict},
                {"G-symplectic", claimed.g_symplectic, a->symplecticity.finding.verdict},
                {"parasitism-free", claimed.parasitism_free, a->canonical.parasitism_free.verdict}};
    strings faults = {0};
    check_order_claims(s, claimed, a, &faults);
    for (size_t i = 0; i < COUNT_OF(each); i++) {
        if (each[i].claimed == UNDECIDED || each[i].claimed == each[i].found)
            continue;
        if (each[i].found == UNDECIDED)
            warn(s, NOTE_UNCHECKED, "whether the method is %s could not be checked",
                 each[i].property);
        else
            strings_add(s, &faults,
                        text_of(s, "the file claims that the method is %s%s, but it is%s",
                                each[i].claimed == HOLDS ? "" : "not ", each[i].property,
                                each[i].found == HOLDS ? "" : " not"));
    }
    return faults;
}

static text report(const journal *warnings, const options *o, bool as_json, const method_file *file,
                   const analysis *a, strings faults)
{
    scope *s = warnings->scope;
    if (as_json) {
        const json object = analysis_json(s, file, a, option_given(o, OPT_SERIES));
        json_put_strings(object, "false_claims", faults);
        json_put_warnings(object, warnings);
        return json_printed(object);
    }
    text out = text_new(s);
    analysis_add_verdicts(&out, file, a);
    analysis_add_details(&out, a);
    if (option_given(o, OPT_SERIES))
        analysis_add_series(&out, a);
    return out;
}

/* With two files, it is easy to take --complete for a flag, and both for inputs. */
static void write_completed(scope *s, const char *target, const method_file *file, text completed)
{
    struct stat status;
    if (!stat(target, &status) && status.st_size &&
        strcmp(path_absolute(s, target), path_absolute(s, file->path)) != 0 &&
        strcmp(file_read(s, target, MAX_JSON_BYTES).bytes, completed.bytes) != 0)
        refuse(s,
               "--complete %s: that file holds something else; remove it, or choose another name",
               target);
    file_replace(s, target, completed.bytes, completed.length);
}

glint_status study_analysis(scope *s, options *o, const caller *asker)
{
    const journal *warnings = journal_new(s, false);
    s = warnings->scope;
    const char *target = option_text(o, OPT_COMPLETE), *plot = option_text(o, OPT_PLOT);
    const bool prints_method = target && !strcmp(target, "-");
    if (!o->operand && (!target || prints_method))
        refuse(s, "analyze needs a METHOD, as in: glint analyze 4124D");
    if (prints_method && option_given(o, OPT_JSON))
        refuse(s, "only one of --json and --complete - can have standard output");
    const method_file file = method_file_read(
        s, o->operand                                               ? o->operand
           : strchr(target, '/') || text_ends_with(target, ".json") ? target
                                                                    : text_of(s, "./%s", target));
    outputs_check(s, o, asker, (strings){(const char *[]){file.path, target}, target ? 2 : 1});
    if (target)
        output_check(s, target, (strings){0});

    scope *at = scope_at(s, file.path);
    const analysis *a = analyse(at, &file.glm);
    const strings faults = false_claims(at, file.claims, a);
    if (!prints_method)
        outputs_summarise(s, o, asker,
                          report(warnings, o, outputs_want_json(o, asker), &file, a, faults));
    if (plot)
        analysis_draw(s, &file, a, plot);
    if (target && a->incomplete)
        fail(at, GLINT_FAILED, "it cannot be completed: %s", a->incomplete);
    if (target) {
        const text completed = method_file_completed(at, &file, &a->method);
        if (prints_method)
            outputs_summarise(s, o, asker, completed);
        else
            write_completed(s, target, &file, completed);
    }
    if (faults.count)
        fail(at, GLINT_FAILED, "%s", text_join(s, faults, "; "));
    return GLINT_OK;
}
