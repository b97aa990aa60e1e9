/* The commands. Each returns its exit status, or fails in the scope. */
#ifndef GLINT_CLI_COMMANDS_H
#define GLINT_CLI_COMMANDS_H

#include "settings/options.h"

typedef glint_status command_function(scope *s, options *o);

typedef struct command {
    const char *operand; /* in brackets if it may be left out */
    const char *summary;
    const char *examples; /* one a line */
} command;

extern const command commands[COMMAND_COUNT];

command_function command_study, command_list, command_new, command_build, command_help;

#endif
