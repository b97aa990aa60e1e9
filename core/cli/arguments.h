/* The command line, through argp. */
#ifndef GLINT_CLI_ARGUMENTS_H
#define GLINT_CLI_ARGUMENTS_H

#include "cli/commands.h"

/* `argv` starts with the command's name. */
options arguments_parse(scope *s, int argc, char **argv);

text arguments_help(scope *s, command_id id);

/* An option's help, with its fallback. */
const char *option_description(scope *s, const option_entry *entry);

#endif
