#include "base/file.h"
#include "base/limits.h"
#include "method/method.h"
#include "plot/analysis_plot.h"
#include "report/latex.h"
#include "report/splitting.h"
#include "study/outputs.h"
#include "study/studies.h"
#include "study/survey.h"
#include "study/transforms.h"

#include <string.h>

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
    else if (claimed.order > (found ? found->order - found->undecided : 0))
        warn(s, NOTE_UNCHECKED, "the claim of order %d could not be checked", claimed.order);
    if (a->has_order && !a->order.undecided && a->stage_order < claimed.stage_order)
        strings_add(s, faults,
                    text_of(s, "the file claims stage order %d, but the method has stage order %d",
                            claimed.stage_order, a->stage_order));
}

static void check_property_claims(scope *s, claims claimed, claims found, strings *faults)
{
    const struct {
        const char *property;
        verdict claimed, found;
    } each[] = {{"symmetric", claimed.symmetric, found.symmetric},
                {"G-symplectic", claimed.g_symplectic, found.g_symplectic},
                {"parasitism-free", claimed.parasitism_free, found.parasitism_free}};
    for (size_t i = 0; i < COUNT_OF(each); i++) {
        if (each[i].claimed == UNDECIDED || each[i].claimed == each[i].found)
            continue;
        if (each[i].found == UNDECIDED)
            warn(s, NOTE_UNCHECKED, "whether the method is %s could not be checked",
                 each[i].property);
        else
            strings_add(s, faults,
                        text_of(s, "the file claims that the method is %s%s, but it is%s",
                                each[i].claimed == HOLDS ? "" : "not ", each[i].property,
                                each[i].found == HOLDS ? "" : " not"));
    }
}

/* What the study of either kind of method comes to. */
typedef struct outcome {
    strings false_claims;
    json object;            /* if JSON is wanted */
    text report;            /* if it is not */
    const char *incomplete; /* why the file cannot be completed, or NULL */
    const analysis *general;
    splitting_analysis splitting;
} outcome;

static void state_digits(scope *s, const options *o, precision *digits)
{
    if (option_given(o, OPT_DIGITS))
        digits->stated = (int)option_whole(s, o, OPT_DIGITS, FEWEST_DIGITS, MOST_DIGITS);
}

static outcome study_general(scope *s, const options *o, bool as_json, const method_file *file)
{
    glm given = file->glm;
    state_digits(s, o, &given.digits);
    const analysis *a = (option_given(o, OPT_COMPLETE) ? analyse_for_file : analyse)(s, &given);
    outcome found = {.report = text_new(s), .incomplete = a->incomplete, .general = a};
    check_order_claims(s, file->claims, a, &found.false_claims);
    check_property_claims(s, file->claims,
                          (claims){.symmetric = a->symmetry.finding.verdict,
                                   .g_symplectic = a->symplecticity.finding.verdict,
                                   .parasitism_free = a->canonical.parasitism_free.verdict},
                          &found.false_claims);
    if (as_json) {
        found.object = analysis_json(s, file, a, option_given(o, OPT_SERIES));
        return found;
    }
    analysis_add_verdicts(&found.report, file, a);
    analysis_add_details(&found.report, a);
    if (option_given(o, OPT_SERIES))
        analysis_add_series(&found.report, a);
    return found;
}

static outcome study_splitting(scope *s, const options *o, bool as_json, const method_file *file)
{
    if (option_given(o, OPT_SERIES))
        refuse(s, "--series is for general linear methods; a splitting method has no B-series");
    splitting given = file->splitting;
    state_digits(s, o, &given.digits);
    const splitting_analysis a = analyse_splitting(s, &given);
    outcome found = {.incomplete = a.consistent.reason, .splitting = a};
    const char *fault = false_splitting_order(s, &a.quadratic, file->claims.order);
    if (fault)
        strings_add(s, &found.false_claims, fault);
    else if (file->claims.order > a.quadratic.order - a.quadratic.undecided)
        warn(s, NOTE_UNCHECKED, "the claim of order %d could not be checked", file->claims.order);
    if (file->claims.stage_order)
        warn(s, NOTE_UNCHECKED, "a splitting method has no stage order to check");
    check_property_claims(
        s, file->claims,
        (claims){.symmetric = a.symmetric.verdict, .g_symplectic = HOLDS, .parasitism_free = HOLDS},
        &found.false_claims);
    if (as_json)
        found.object = splitting_json(s, file, &a);
    else
        found.report = splitting_text(s, file, &a);
    return found;
}

static text report(const journal *warnings, const outcome *found, text latex)
{
    if (!found->object.node)
        return latex.bytes ? latex : found->report;
    if (latex.bytes)
        json_put_string(found->object, "latex", latex.bytes);
    json_put_strings(found->object, "false_claims", found->false_claims);
    json_put_warnings(found->object, warnings);
    return json_printed(found->object);
}

static json describe_member(scope *s, const options *o, const method_file *file)
{
    const outcome found =
        (splitting_present(&file->splitting) ? study_splitting : study_general)(s, o, true, file);
    json_put_strings(found.object, "false_claims", found.false_claims);
    return found.object;
}

/* With two files, it is easy to take --complete for a flag, and both for inputs. */
static void write_completed(scope *s, const char *target, const method_file *file, text completed)
{
    if (strcmp(path_absolute(s, target), path_absolute(s, file->path)) != 0)
        output_check_vacant(s, OPT_COMPLETE, target, completed);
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
    if (prints_method && option_given(o, OPT_LATEX))
        refuse(s, "only one of --latex and --complete - can have standard output");
    const method_file file = method_file_read(
        s, o->operand                                               ? o->operand
           : strchr(target, '/') || text_ends_with(target, ".json") ? target
                                                                    : text_of(s, "./%s", target));
    outputs_check(s, o, asker, (strings){(const char *[]){file.path, target}, target ? 2 : 1});
    if (target)
        output_check(s, target, (strings){0});
    if (option_given(o, OPT_SWEEP)) {
        options_exclude(s, o, OPT_SWEEP, OPT_ADJOINT);
        options_exclude(s, o, OPT_SWEEP, OPT_INVERSE);
        options_exclude(s, o, OPT_SWEEP, OPT_DIAGONAL);
        options_exclude(s, o, OPT_SWEEP, OPT_LATEX);
        survey_family(s, o, asker, &file, describe_member, warnings);
        return GLINT_OK;
    }
    if (option_given(o, OPT_OUTPUT))
        refuse(s, "-o writes the table of --sweep; to write the method, use --complete");

    scope *at = scope_at(s, file.path);
    const bool splits = splitting_present(&file.splitting);
    outcome found =
        (splits ? study_splitting : study_general)(at, o, outputs_want_json(o, asker), &file);
    const strings faults = found.false_claims;
    const text latex = option_given(o, OPT_LATEX) ? method_latex(s, &file) : (text){0};
    report_matrix_functions(at, o, found.general, found.object, &found.report);
    if (!write_transforms(s, o, asker, &file) && !prints_method)
        outputs_summarise(s, o, asker, report(warnings, &found, latex));
    if (plot && splits)
        splitting_draw(s, &file, &found.splitting, plot);
    else if (plot)
        analysis_draw(s, &file, found.general, plot);
    if (target && found.incomplete)
        fail(at, GLINT_FAILED, "it cannot be completed: %s", found.incomplete);
    if (target) {
        /* A splitting method needs no start or finish. */
        const text completed =
            splits ? file.content : method_file_completed(at, &file, &found.general->method);
        if (prints_method)
            outputs_summarise(s, o, asker, completed);
        else
            write_completed(s, target, &file, completed);
    }
    if (faults.count)
        fail(at, GLINT_FAILED, "%s", text_join(s, faults, "; "));
    return GLINT_OK;
}
