/* The commands. Each returns its exit status, or fails in the scope. */
#ifndef GLINT_CLI_COMMANDS_H
#define GLINT_CLI_COMMANDS_H

#include "cli/options.h"

typedef glint_status command_function(scope *s, options *o);

typedef struct command {
    const char *name;
    command_function *function;
    const char *operand; /* in brackets if it may be left out */
    const char *summary;
    const char *examples; /* one a line */
} command;

extern const command commands[COMMAND_COUNT];

/* Refuses an unknown name, with the nearest. */
command_id command_named(scope *s, const char *name);

command_function command_run, command_list, command_analyze, command_compare, command_new,
    command_build, command_verify, command_ensemble, command_resume, command_help;

#endif
