/* The commands that are studies. The program asks for them as any caller of the library does. */
#include "base/console.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "library/program.h"

#include <stdio.h>

static void show_summary(scope *s, text summary, bool beside_rows)
{
    progress_erase();
    if (beside_rows)
        (void)fputs(summary.bytes, stderr);
    else
        console_write(s, summary);
}

/* Until the work begins there is nothing to save, and an interrupt may end the program at once. */
static void show_progress(void *bar, double done, double total)
{
    if (!progress_has_begun(bar))
        catch_interrupts();
    progress_update(bar, done, total);
}

static void show_warning(void *unused, const glint_warning *warning)
{
    (void)unused;
    print_warning(warning->message);
}

static void free_study(void *study)
{
    progress_erase();
    glint_study_free(study);
}

glint_status command_study(scope *s, options *o)
{
    static const process_hooks hooks = {&interruption, suspect_plugin, watch_thread, rescue_at_exit,
                                        show_summary};
    if (o->command == ENSEMBLE && !option_given(o, OPT_OUTPUT) && !option_given(o, OPT_PLOT) &&
        !option_given(o, OPT_JSON))
        option_set(s, o, OPT_OUTPUT, "-");
    glint_error error;
    glint_study *study = glint_study_new(command_names[o->command], o->operand, &error);
    if (!study)
        fail(s, error.status, "%s", error.message);
    scope_defer(s, free_study, study);
    study_own_process(study, &hooks);
    glint_study_observe(study, &(glint_observer){GLINT_OBSERVER_HEADER, .data = NEW(s, progress, 1),
                                                 .on_progress = show_progress,
                                                 .on_warning = show_warning});
    for (const option_entry *entry = option_table; entry->name; entry++)
        for (size_t i = 0; option_belongs(entry, o->command) && i < o->given[entry->id].count; i++)
            if (glint_study_set(study, entry->name,
                                entry->argument ? o->given[entry->id].items[i] : NULL, &error))
                fail(s, error.status, "%s", error.message);
    const glint_status status = glint_study_run(study, &error);
    if (status != GLINT_OK && *error.message)
        fail(s, status, "%s", error.message);
    return status;
}
