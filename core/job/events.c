#include "job/events.h"

/* In an ensemble each orbit has parameters of its own, and fails on its own. */
static void check_period(scope *s, const options *o, const section *surface, const instance *in)
{
    if (o->command != ENSEMBLE && isnan(section_period(s, surface, in)))
        refuse(s, "the period after 'mod' must be finite, and not zero");
}

static const section *read_section(scope *s, const options *o, const instance *in, strings added)
{
    static const char *const directions[] = {"up", "down", "both"};
    if (option_given(o, OPT_DIRECTION) && !option_given(o, OPT_SECTION))
        refuse(s, "--direction needs --section%s",
               option_given(o, OPT_STOP) ? "; give --stop a direction with '<' or '>'" : "");
    if (!option_given(o, OPT_SECTION))
        return NULL;
    if (o->given[OPT_SECTION].count > 1)
        refuse(s, "give one --section at a time");
    scope *at = scope_at(s, "--section");
    section *surface = NEW(s, section, 1);
    *surface = section_parse(at, option_text(o, OPT_SECTION), in, added);
    check_period(at, o, surface, in);
    const size_t direction = option_choice(s, o, OPT_DIRECTION, directions, COUNT_OF(directions));
    surface->up = direction != 1;
    surface->down = direction != 0;
    return surface;
}

static void read_stops(scope *s, const options *o, const instance *in, run_plan *plan)
{
    const strings given = o->given[OPT_STOP],
                  sources = given.count ? split_at_commas(s, text_join(s, given, ",")) : given;
    barrier *stops = NEW(s, barrier, sources.count);
    for (size_t k = 0; k < sources.count; k++) {
        scope *at = scope_at(s, text_of(s, "--stop %.60s", sources.items[k]));
        stops[k] = barrier_parse(at, sources.items[k], in, plan->outputs.added);
        check_period(at, o, &stops[k].surface, in);
    }
    plan->stops = stops;
    plan->stop_count = sources.count;
}

static void read_transient(scope *s, const options *o, run_plan *plan)
{
    const span *times = &plan->span;
    plan->transient = option_given(o, OPT_TRANSIENT) ? option_number(s, o, OPT_TRANSIENT) : 0;
    if (plan->transient < 0)
        refuse(s, "--transient is a length of time, so it is not negative, even in a backward run");
    if (plan->transient == 0)
        return;
    if (plan->transient >= fabs(times->until - times->from) ||
        (times->until - plan_opening(plan)) / times->step <= 0)
        refuse(s, "--transient %s leaves nothing of the span from %s to %s, of which it is a part",
               format_double(plan->transient).text, format_double(times->from).text,
               format_double(times->until).text);
    if (plan->at_count &&
        (*plan->at - (times->from + copysign(plan->transient, times->step))) / times->step < 0)
        refuse(s, "--at %s is within the transient", format_double(*plan->at).text);
}

void plan_events(scope *s, const options *o, const instance *in, run_plan *plan)
{
    plan->section = read_section(s, o, in, plan->outputs.added);
    read_stops(s, o, in, plan);
    read_transient(s, o, plan);
}
