#include "study/survey.h"

#include "design/landscape.h"
#include "plot/survey_plot.h"
#include "report/analysis.h"
#include "study/outputs.h"

#include <string.h>

enum { MAX_MEMBERS = 10000 };

/* Keys of the analysis. A null stands for infinity where the key `boundless` is true. */
static const struct {
    const char *key;
    bool is_verdict;
    const char *boundless;
} FINDINGS[] = {{"error_norm"},
                {"order"},
                {"stage_order"},
                {"implicit_stages"},
                {"zero_stable", true},
                {"symmetric", true},
                {"g_symplectic", true},
                {"parasitism_free", true},
                {"imaginary_interval", false, "stable_on_imaginary_axis"},
                {"real_interval", false, "stable_on_real_axis"},
                {"stability_angle"},
                {"radius_at_infinity"},
                {"a_stable", true},
                {"l_stable", true},
                {"algebraically_stable", true}};

static survey plan_survey(scope *s, const options *o, const method_file *family)
{
    const strings sources = o->given[OPT_SWEEP];
    sweep *sweeps = NEW(s, sweep, sources.count);
    survey v = {s,      family->name,
                sweeps, sources.count,
                1,      .column_count = sources.count + COUNT_OF(FINDINGS)};
    v.columns = NEW(s, survey_column, v.column_count);
    for (size_t j = 0; j < sources.count; j++) {
        scope *at = scope_at(s, text_of(s, "--sweep %s", sources.items[j]));
        sweeps[j] = sweep_read(at, sources.items[j], (int64_t)v.members, MAX_MEMBERS, "members");
        v.columns[j].name = text_trim(s, sweeps[j].name);
        parameter_named(at, family->parameters, v.columns[j].name);
        for (size_t k = 0; k < j; k++)
            if (!strcmp(v.columns[k].name, v.columns[j].name))
                refuse(at, "'%s' is given twice", v.columns[j].name);
        v.members *= (size_t)sweeps[j].count;
    }
    for (size_t k = 0; k < COUNT_OF(FINDINGS); k++)
        v.columns[sources.count + k] = (survey_column){FINDINGS[k].key, FINDINGS[k].is_verdict};
    for (size_t k = 0; k < v.column_count; k++)
        v.columns[k].values = NEW(s, double, v.members);
    v.standings = NEW(s, standing, v.members);
    return v;
}

static double finding_in(const cJSON *report, size_t k)
{
    const cJSON *item = json_member(report, FINDINGS[k].key);
    if (!item)
        return FINDINGS[k].boundless && cJSON_IsTrue(json_member(report, FINDINGS[k].boundless))
                   ? INFINITY
                   : NAN;
    return cJSON_IsBool(item) ? cJSON_IsTrue(item)
                              : real_to_double(real_from_decimal(item->valuestring));
}

typedef struct visit {
    scope *scope;
    const options *options;
    const method_file *family;
    method_describer *describe;
    named_reals parameters;
    json report;
} visit;

static void analyse_member(void *context)
{
    visit *m = context;
    method_file member = method_file_member(m->scope, m->family, m->parameters.values);
    member.name = m->family->name;
    m->report = m->describe(m->scope, m->options, &member);
}

/* A member that does not exist, as at a pole, fails alone. */
static void add_member(survey *v, size_t index, visit m, json members)
{
    m.scope = scope_muted(v->scope);
    m.parameters = m.family->parameters;
    m.parameters.values =
        scope_copy(m.scope, m.parameters.values, m.parameters.names.count, sizeof(real));
    for (size_t j = v->sweep_count, rest = index; j-- > 0; rest /= (size_t)v->sweeps[j].count) {
        const real value = sweep_point(&v->sweeps[j], (int64_t)rest % v->sweeps[j].count);
        m.parameters.values[parameter_named(m.scope, m.parameters, v->columns[j].name)] = value;
        v->columns[j].values[index] = real_to_double(value);
    }
    glint_error error;
    const bool exists = scope_try(m.scope, analyse_member, &m, &error);
    if (!exists) {
        m.report = json_new_object(m.scope);
        analysis_put_parameters(m.report, m.parameters);
    }
    for (size_t k = 0; k < COUNT_OF(FINDINGS); k++)
        v->columns[v->sweep_count + k].values[index] = finding_in(m.report.node, k);
    const cJSON *fault = cJSON_GetArrayItem(json_member(m.report.node, "false_claims"), 0);
    v->standings[index] = standing_of(
        exists ? NULL : text_slice(v->scope, error.message, strcspn(error.message, "\n")),
        fault ? text_of(v->scope, "%s", fault->valuestring) : NULL);
    json_put_string(m.report, "status", standing_text(v->standings[index]).text);
    if (members.node && !cJSON_AddItemToArray(members.node, cJSON_Duplicate(m.report.node, true)))
        fail_out_of_memory(v->scope);
    scope_close(m.scope);
}

void survey_family(scope *s, options *o, const caller *asker, const method_file *family,
                   method_describer *describe, const journal *warnings)
{
    options_exclude(s, o, OPT_SWEEP, OPT_COMPLETE);
    survey v = plan_survey(s, o, family);
    if (option_given(o, OPT_PLOT) && v.sweep_count > 2)
        refuse(s, "--plot draws a sweep of one or two parameters, not %zu", v.sweep_count);
    const bool as_json = outputs_want_json(o, asker);
    if (option_given(o, OPT_SERIES) && !as_json)
        refuse(s, "with --sweep, --series needs --json");
    const json whole = json_new_object(s);
    json_put_string(whole, "method", family->name);
    const json members = as_json ? json_put_array(whole, "members") : (json){0};

    size_t failures = 0;
    for (size_t i = 0; i < v.members; i++) {
        caller_tell_progress(asker, (double)i, (double)v.members);
        if (*asker->stop)
            fail(s, GLINT_FAILED, "the sweep was stopped after %zu members", i);
        add_member(&v, i, (visit){.options = o, family, describe}, members);
        failures += v.standings[i].grade == GRADE_FAILED;
    }
    if (failures == v.members)
        fail(s, GLINT_FAILED, "no member could be analysed: %s", v.standings->reason);

    const job asked = {.scope = s, .options = o, .caller = asker};
    if (table_is_wanted(&asked))
        survey_write(&v, table_open(&asked, survey_headings(&v), NULL));
    json_put_warnings(whole, warnings);
    outputs_summarise(s, o, asker, as_json ? json_printed(whole) : survey_text(&v));
    if (option_given(o, OPT_PLOT))
        survey_draw(&v, option_text(o, OPT_PLOT));
}
