#include "cli/arguments.h"

#include <argp.h>
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* An option with no letter has this key, plus its place in the table. */
enum { FIRST_LONG_KEY = 256 };

typedef struct parsing {
    scope *scope;
    options options;
    const char *surplus; /* an operand after the first */
} parsing;

static int key_of(const option_entry *entry)
{
    return entry->letter ? entry->letter : FIRST_LONG_KEY + (int)(entry - option_table);
}

const char *option_description(scope *s, const option_entry *entry)
{
    return entry->fallback ? text_of(s, "%s (default: %s)", entry->help, entry->fallback)
                           : entry->help;
}

/* Each list has room for every value, so nothing can fail beneath argp's frames. */
static error_t take(int key, char *value, struct argp_state *state)
{
    parsing *p = state->input;
    if (key == ARGP_KEY_ARG) {
        *(p->options.operand ? &p->surplus : &p->options.operand) = value;
        return 0;
    }
    for (const option_entry *entry = option_table; entry->name; entry++)
        if (key == key_of(entry) && option_belongs(entry, p->options.command)) {
            strings_add(p->scope, &p->options.given[entry->id], value ? value : "");
            return 0;
        }
    return ARGP_ERR_UNKNOWN;
}

static struct argp parser_for(scope *s, command_id id)
{
    struct argp_option *list = NEW(s, struct argp_option, OPTION_COUNT + 1);
    int count = 0;
    for (const option_entry *entry = option_table; entry->name; entry++)
        if (option_belongs(entry, id)) {
            /* argp adds the brackets round an optional value. */
            const bool optional = entry->argument && !option_needs_value(entry);
            const char *argument =
                optional ? text_slice(s, entry->argument + 2, strlen(entry->argument) - 3)
                         : entry->argument;
            /* A group each, so that the help keeps the table's order. */
            list[count] = (struct argp_option){entry->name,
                                               key_of(entry),
                                               argument,
                                               optional ? OPTION_ARG_OPTIONAL : 0,
                                               option_description(s, entry),
                                               count + 1};
            count++;
        }
    return (struct argp){.options = list, .parser = take};
}

static const option_entry *entry_for(scope *s, command_id id, const char *word)
{
    if (word[1] == '-')
        return option_named(s, id, text_slice(s, word + 2, strcspn(word + 2, "=")));
    for (const option_entry *entry = option_table; entry->name; entry++)
        if (option_belongs(entry, id) && word[1] == entry->letter)
            return entry;
    refuse_option(s, id, word, text_of(s, "-%s", word));
}

/* argp takes abbreviations, which a later option would make ambiguous, and suggests nothing. */
static void check_spelling(scope *s, command_id id, int argc, char **argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        const char *word = argv[i];
        if (word[0] != '-' || !word[1])
            continue;
        const option_entry *entry = entry_for(s, id, word);
        const bool attached = word[1] == '-' ? strchr(word, '=') != NULL : word[2] != '\0';
        if (attached && !entry->argument)
            refuse(s, "--%s takes no value", entry->name);
        if (!attached && option_needs_value(entry) && (++i == argc || !strncmp(argv[i], "--", 2)))
            refuse(s, "%s needs a value: %s", word, entry->argument);
        if (!attached && entry->argument && !option_needs_value(entry) && i > 1 && i + 1 < argc &&
            (!strcmp(argv[i + 1], "all") || isdigit((unsigned char)argv[i + 1][0])) &&
            argv[1][0] != '-')
            refuse(s, "join the value to the option: %s=%s", word, argv[i + 1]);
    }
}

options arguments_parse(scope *s, int argc, char **argv)
{
    const command_id id = command_named(s, argv[0]);
    check_spelling(s, id, argc, argv);
    parsing p = {s, {.command = id}};
    for (strings *list = p.options.given; list < p.options.given + OPTION_COUNT; list++)
        list->items =
            scope_reserve(s, NULL, &list->capacity, (size_t)argc + 2, sizeof *list->items);
    const struct argp parser = parser_for(s, id);
    const error_t error = argp_parse(&parser, argc, argv, ARGP_SILENT | ARGP_IN_ORDER, NULL, &p);
    if (error)
        fail(s, GLINT_FAILED, "cannot read the command line: %s",
             error == ENOMEM ? "out of memory" : strerror(error));
    if (p.surplus)
        refuse(s, "%s takes one %s, but got '%s' and '%s'", command_names[id], commands[id].operand,
               p.options.operand, p.surplus);
    if (!p.options.operand && commands[id].operand[0] != '[' && !option_given(&p.options, OPT_HELP))
        refuse(s, "%s needs a %s, as in: %.*s", command_names[id], commands[id].operand,
               (int)strcspn(commands[id].examples, "\n"), commands[id].examples);
    return p.options;
}

text arguments_help(scope *s, command_id id)
{
    const command *c = &commands[id];
    const struct argp parser = parser_for(s, id);
    char *listed = NULL;
    size_t size;
    FILE *stream = open_memstream(&listed, &size);
    if (stream)
        argp_help(&parser, stream, ARGP_HELP_LONG, NULL);
    if (!stream || fclose(stream) || !listed)
        fail_out_of_memory(s);
    scope_defer(s, free, listed);
    /* The list is followed by a blank line, and a remark on short options. */
    const char *remark = strstr(listed, "\n\nMandatory");
    text help = text_new(s);
    text_add(&help, "Usage: glint %s %s [OPTION...]\n%s.\n\n%.*s\n\nExamples:\n  %s\n",
             command_names[id], c->operand, c->summary,
             (int)(remark ? (size_t)(remark - listed) : size - 1), listed,
             text_join(s, text_split(s, c->examples, "\n"), "\n  "));
    return help;
}
