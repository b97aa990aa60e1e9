/* The overview, the man page and the completion script, all from the tables. */
#include "base/console.h"
#include "cli/arguments.h"
#include "report/grid.h"

#include <string.h>

static const char PURPOSE[] =
    "integrate ordinary differential equations with general linear methods";
static const char NAMES[] =
    "A METHOD, PROBLEM or SOLVER with a / or a known extension is a file. Any other is a\n"
    "name, looked up in the folders of GLINT_PATH, then in $XDG_DATA_HOME/glint, then\n"
    "among the shipped ones. Every number may be an expression, such as 200*pi.\n";
static const char STATUS[] = "0 done; 1 the integration or a check failed; 2 bad usage or input;\n"
                             "128 plus the signal after an interrupt.\n";

static text overview(scope *s)
{
    text out = text_new(s);
    grid list = {s};
    for (const command *c = commands; c < commands + COMMAND_COUNT; c++)
        grid_pair(&list, command_names[c - commands], c->summary);
    text_add(&out,
             "glint: %s\n\nUsage: glint COMMAND [OPTION...]\n       glint COMMAND --help\n       "
             "glint --version\n\n",
             PURPOSE);
    grid_print(&list, &out, 2);
    text_add(&out, "\nExamples:\n");
    const command_id shown[] = {RUN, ANALYZE, COMPARE, ENSEMBLE};
    for (size_t i = 0; i < COUNT_OF(shown); i++)
        text_add(&out, "  %s\n", text_split(s, commands[shown[i]].examples, "\n").items[0]);
    text_add(&out, "\n%s\nExit status: %s", NAMES, STATUS);
    return out;
}

static const char *roff(scope *s, const char *plain)
{
    const char *hyphenated = text_join(s, text_split(s, plain, "-"), "\\-");
    return text_join(s, text_split(s, hyphenated, "'"), "\\(aq");
}

static text man_page(scope *s)
{
    text out = text_new(s);
    text_add(&out,
             ".TH GLINT 1 \"\" \"glint %s\"\n.SH NAME\nglint \\- %s\n.SH SYNOPSIS\n.B glint\n.I "
             "COMMAND\n[\\fIOPTION\\fR...]\n.SH DESCRIPTION\n%s.SH COMMANDS\n",
             glint_version(), PURPOSE, NAMES);
    for (command_id id = 0; id < COMMAND_COUNT; id++) {
        const command *c = &commands[id];
        text_add(&out, ".SS glint %s %s\n%s.\n", command_names[c - commands], c->operand,
                 roff(s, c->summary));
        for (const option_entry *entry = option_table; entry->name; entry++)
            if (option_belongs(entry, id))
                text_add(&out, ".TP\n\\fB%s\\-\\-%s\\fR%s\\fI%s\\fR\n%s\n",
                         entry->letter ? text_of(s, "\\-%c, ", entry->letter) : "",
                         roff(s, entry->name), option_needs_value(entry) ? " " : "",
                         entry->argument ? entry->argument : "",
                         roff(s, option_description(s, entry)));
        text_add(&out, ".PP\n.EX\n%s\n.EE\n", roff(s, c->examples));
    }
    text_add(&out,
             ".SH ENVIRONMENT\n.TP\n.B GLINT_PATH\nFolders to search, between colons.\n.TP\n.B "
             "GLINT_SIMD\nForces a set of kernels: baseline, avx2 or avx512.\n"
             ".TP\n.B CC, CXX, CFLAGS, CXXFLAGS, LDLIBS\nHow a problem's source is "
             "compiled.\n.TP\n.B XDG_CACHE_HOME\nWhere the result is kept.\n.SH EXIT STATUS\n%s",
             STATUS);
    return out;
}

/* Bash words for what may stand as an argument of this name. Files are offered when none fits. */
static const char *candidates(scope *s, const char *argument)
{
    static const char *const kinds[][2] = {{"METHOD", "methods"},
                                           {"A,B,...", "methods"},
                                           {"PROBLEM", "problems"},
                                           {"SOLVER", "solvers"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strstr(argument, kinds[i][0]))
            return text_of(s, "$(_glint_names %s)", kinds[i][1]);
    return strchr(argument, '|') ? text_trim(s, text_join(s, text_split(s, argument, "[|]"), " "))
                                 : "";
}

static void add_completions(text *out, command_id id)
{
    scope *s = out->owner;
    strings names = {0};
    for (const option_entry *entry = option_table; entry->name; entry++) {
        if (!option_belongs(entry, id))
            continue;
        const char *name = command_names[id];
        strings_add(s, &names, text_of(s, "--%s", entry->name));
        if (option_needs_value(entry))
            text_add(out, "    '%s --%s '*%s) words=\"%s\" ;;\n", name, entry->name,
                     entry->letter ? text_of(s, " | '%s -%c '*", name, entry->letter) : "",
                     entry->id == OPT_Y0 ? "" : candidates(s, entry->argument));
    }
    text_add(out, "    '%s '*' -'*) words='%s' ;;\n", command_names[id], text_join(s, names, " "));
    text_add(out, "    '%s '*) words=\"%s\" ;;\n", command_names[id],
             candidates(s, commands[id].operand));
}

/* A name is a file's, and compgen expands its words, so only plain ones are offered. */
static text completion(scope *s)
{
    text out = text_new(s);
    strings names = {0};
    for (const command *c = commands; c < commands + COMMAND_COUNT; c++)
        strings_add(s, &names, command_names[c - commands]);
    text_add(&out,
             "# shellcheck shell=bash\n_glint_names() {\n    \"${COMP_WORDS[0]}\" list \"$1\" "
             "2>/dev/null | sed -n 's/^  \\([[:alnum:]_.+-]\\{1,\\}\\) .*/\\1/p'\n}\n\n"
             "_glint() {\n    local words=\n    case \"${COMP_WORDS[1]} $3 $2\" in\n");
    for (command_id id = 0; id < COMMAND_COUNT; id++)
        add_completions(&out, id);
    text_add(&out,
             "    esac\n    ((COMP_CWORD > 1)) || words='%s --version'\n    mapfile -t COMPREPLY < "
             "<(compgen -W \"$words\" -- \"$2\")\n}\n\ncomplete -o default -F _glint glint\n",
             text_join(s, names, " "));
    return out;
}

glint_status command_help(scope *s, options *o)
{
    console_write(s, option_given(o, OPT_MAN)          ? man_page(s)
                     : option_given(o, OPT_COMPLETION) ? completion(s)
                     : o->operand ? arguments_help(s, command_named(s, o->operand))
                                  : overview(s));
    return GLINT_OK;
}
