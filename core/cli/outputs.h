/* Refuses, before any work is done, an output that could not be written or would destroy an input.
 */
#ifndef GLINT_CLI_OUTPUTS_H
#define GLINT_CLI_OUTPUTS_H

#include "cli/options.h"

/* One file. "-" passes. */
void output_check(scope *s, const char *path, strings inputs);

/* The table, the picture and the checkpoint that the options name. */
void outputs_check(scope *s, const options *o, strings inputs);

/* Prints a summary for people: on standard error, if standard output has the rows. */
void outputs_summarise(scope *s, const options *o, text summary);

#endif
