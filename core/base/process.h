/* Child processes. The words of a command reach the program as they are. */
#ifndef GLINT_BASE_PROCESS_H
#define GLINT_BASE_PROCESS_H

#include "base/text.h"

typedef struct process_result {
    bool succeeded;
    text output, errors;
} process_result;

/* The file that PATH gives for a program, or NULL. */
const char *process_find(scope *s, const char *program);

/* Runs the command to its end, with `input` as its standard input. It works whatever the
 * host has done with SIGCHLD and with its own standard streams. */
process_result process_run(scope *s, strings command, text input);

#endif
