#include "study/outputs.h"

#include "base/file.h"
#include "base/limits.h"
#include "plot/appearance.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_output(const char *path)
{
    return path && !strcmp(path, "-");
}

static bool is_special(const char *path)
{
    struct stat status;
    return !stat(path, &status) && !S_ISREG(status.st_mode);
}

static bool same_file(scope *s, const char *one, const char *other)
{
    struct stat a, b;
    if (!stat(one, &a) && !stat(other, &b))
        return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
    return !strcmp(path_absolute(s, one), path_absolute(s, other));
}

/* Returns an error number. */
static int obstacle_to_writing(scope *s, const char *path)
{
    struct stat status;
    if (!stat(path, &status))
        return S_ISDIR(status.st_mode) ? EISDIR : access(path, W_OK) ? errno : 0;
    return errno != ENOENT || !*path || access(path_folder(s, path), W_OK | X_OK) ? errno : 0;
}

void output_check(scope *s, const char *path, strings inputs)
{
    if (is_standard_output(path))
        return;
    const int obstacle = obstacle_to_writing(s, path);
    if (obstacle)
        refuse(s, "cannot write %s: %s", path, strerror(obstacle));
    for (size_t i = 0; i < inputs.count; i++)
        if (same_file(s, path, inputs.items[i]))
            refuse(s, "%s is a file that this command already uses; choose another name", path);
}

void output_check_vacant(scope *s, option_id id, const char *path, text content)
{
    struct stat status;
    if (!stat(path, &status) && status.st_size &&
        strcmp(file_read(s, path, MAX_JSON_BYTES).bytes, content.bytes) != 0)
        refuse(s, "--%s %s: that file holds something else; remove it, or choose another name",
               option_name(id), path);
}

static void check_checkpoint(scope *s, const char *path)
{
    if (is_standard_output(path) || is_special(path))
        refuse(s, "--checkpoint %s: it must be an ordinary file", path);
    if (file_exists(path) && !archive_resembles(path))
        refuse(s, "--checkpoint %s: that file exists and is not a checkpoint; choose another name",
               path);
}

void outputs_check(scope *s, const options *o, const caller *asker, strings inputs)
{
    const char *table = option_text(o, OPT_OUTPUT), *plot = option_text(o, OPT_PLOT),
               *checkpoint = option_text(o, OPT_CHECKPOINT);
    if (!asker->process && (is_standard_output(table) || is_standard_output(plot) ||
                            is_standard_output(option_text(o, OPT_COMPLETE))))
        refuse(s, "only the program can write to '-'; name a file");
    if (is_standard_output(table) + is_standard_output(plot) + option_given(o, OPT_JSON) > 1)
        refuse(s, "only one of --json, -o - and --plot - can have standard output");
    appearance_check(s, o);
    if (option_given(o, OPT_CHECKPOINT_EVERY) && !checkpoint)
        refuse(s, "--checkpoint-every needs --checkpoint");
    const char *paths[] = {table, plot, checkpoint};
    strings taken = {scope_copy(s, inputs.items, inputs.count, sizeof *inputs.items), inputs.count,
                     inputs.count};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i]) {
            output_check(s, paths[i], taken);
            strings_add(s, &taken, paths[i]);
        }
    if (table && !is_standard_output(table) && !is_special(table) &&
        !text_ends_with(table, ".csv") && !text_ends_with(table, ".npy"))
        refuse(s, "-o %s: the name must end with .csv or .npy, or be - for standard output", table);
    if (plot)
        figure_check(s, plot);
    if (checkpoint)
        check_checkpoint(s, checkpoint);
}

bool outputs_want_json(const options *o, const caller *asker)
{
    return option_given(o, OPT_JSON) || !asker->process;
}

void outputs_summarise(scope *s, const options *o, const caller *asker, text summary)
{
    if (asker->process)
        asker->process->show_summary(s, summary, is_standard_output(option_text(o, OPT_OUTPUT)));
    else
        text_append(asker->summary, summary.bytes, summary.length);
}
