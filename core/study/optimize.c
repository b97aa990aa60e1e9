#include "algebra/parser.h"
#include "base/file.h"
#include "design/optimum.h"
#include "report/optimum.h"
#include "study/outputs.h"
#include "study/studies.h"

#include <string.h>

static void add_bounds(scope *s, const landscape *l, const char *source)
{
    scope *at = scope_at(s, text_of(s, "--bounds %s", source));
    const strings parts = text_split(at, source, "=:");
    if (parts.count < 2 || parts.count > 3 || source[strcspn(source, "=:")] != '=')
        refuse(at, "write NAME=FROM:TO, or NAME=VALUE to hold a parameter");
    const size_t k = parameter_named(at, l->family->parameters, text_trim(at, parts.items[0]));
    if (real_is_finite(l->lower.entries[k]))
        refuse(at, "'%s' is given twice", parts.items[0]);
    l->lower.entries[k] = parse_constant(at, parts.items[1]);
    l->upper.entries[k] = parse_constant(at, parts.items[parts.count - 1]);
    if (real_to_double(l->lower.entries[k]) > real_to_double(l->upper.entries[k]))
        refuse(at, "FROM must not be above TO");
    scope_close(at);
}

static void check_target(scope *s, const options *o, const caller *asker, const method_file *family)
{
    const char *target = option_text(o, OPT_OUTPUT);
    if (!target)
        return;
    const bool prints = !strcmp(target, "-");
    if (prints && !asker->process)
        refuse(s, "only the program can write to '-'; name a file");
    if (prints && option_given(o, OPT_JSON))
        refuse(s, "only one of --json and -o - can have standard output");
    if (!prints && !text_ends_with(target, ".json"))
        refuse(s, "-o %s: the name must end with .json, or be - for standard output", target);
    output_check(s, target, (strings){(const char *[]){family->path}, 1});
    /* A composition may need the file beside it. */
    if (!prints)
        method_file_parse(scope_muted(s), target, family->content);
}

/* The family's file with the best values, under the name of its new file. */
static text document_of(scope *s, const search_record *found, const char *target)
{
    const method_file *family = found->family;
    const named_reals values = {family->parameters.names, found->best.x.entries};
    const text member = family_member(s, family->content, values);
    if (!target || !strcmp(target, "-"))
        return member;
    const json name = json_new_array(s);
    json_put_string(name, NULL, path_stem(s, target));
    const text list = json_printed(name);
    const char *first = strchr(list.bytes, '"'), *last = strrchr(list.bytes, '"');
    return json_replaced(s, member, "name", text_slice(s, first, (size_t)(last + 1 - first)));
}

static void run_starts(scope *s, const options *o, const caller *asker, const landscape *l,
                       search_record *found)
{
    const size_t starts = (size_t)option_whole(s, o, OPT_STARTS, 1, 100000);
    uint64_t seed = (uint64_t)option_whole(s, o, OPT_SEED, 0, INT32_MAX);
    caller_tell_progress(asker, 0, (double)starts);
    while (found->starts < starts && !*asker->stop) {
        const optimum local =
            optimum_from(s, l, starting_point(s, l, found->starts++ ? &seed : NULL));
        if (local.x.entries && optimum_beats(&local, &found->best)) {
            found->best = local;
            found->agreeing = 0;
        }
        found->confirmed += local.x.entries != NULL;
        found->agreeing += local.x.entries && !optimum_beats(&found->best, &local);
        caller_tell_progress(asker, (double)found->starts, (double)starts);
    }
}

glint_status study_optimization(scope *s, options *o, const caller *asker)
{
    const journal *warnings = journal_new(s, false);
    s = warnings->scope;
    const method_file family = method_file_read(s, o->operand);
    scope *at = scope_at(s, family.path);
    if (!family.parameters.names.count)
        refuse(at, "the method has no \"parameters\" to choose; 4124 is a family that has");
    if (splitting_present(&family.splitting))
        refuse(at, "a splitting method has no error coefficients to minimise");
    check_target(s, o, asker, &family);
    search_record found = {&family, analyse(at, &family.glm)};
    const landscape l = landscape_of(at, &family, found.given, asker->stop);
    for (size_t i = 0; i < o->given[OPT_BOUNDS].count; i++)
        add_bounds(s, &l, o->given[OPT_BOUNDS].items[i]);

    run_starts(s, o, asker, &l, &found);
    if (!found.confirmed && *asker->stop)
        fail(s, GLINT_FAILED, "the search was stopped before it found a member");
    if (!found.confirmed)
        fail(at, GLINT_FAILED,
             "no start of %zu led to a member that meets the claims; at the last, %s", found.starts,
             l.trouble->message);

    const char *target = option_text(o, OPT_OUTPUT);
    const text document = document_of(s, &found, target);
    if (target && !strcmp(target, "-"))
        asker->process->show_summary(s, document, false);
    else if (target)
        file_replace(s, target, document.bytes, document.length);
    outputs_summarise(s, o, asker,
                      outputs_want_json(o, asker) ? optimum_json(s, &found, document, warnings)
                                                  : optimum_text(s, &found));
    if (*asker->stop)
        fail(s, GLINT_FAILED, "the search was stopped; the result is the best so far");
    return GLINT_OK;
}
