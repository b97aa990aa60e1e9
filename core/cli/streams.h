/* The process's standard streams, which it shares with its plugins. */
#ifndef GLINT_CLI_STREAMS_H
#define GLINT_CLI_STREAMS_H

#include "settings/options.h"

/* Gives each closed stream a stand-in, so that no file that is opened later takes its number. */
void streams_occupy(void);

/* Keeps standard output for the results, and sends what others write to descriptor 1 to standard
 * error. An option that names standard output by a path is made to follow it. */
void streams_divert(scope *s, options *o);

#endif
