/* Interrupts, crashes, and plugins that exit. */
#ifndef GLINT_CLI_SIGNALS_H
#define GLINT_CLI_SIGNALS_H

#include "report/table_file.h"

#include <signal.h>

/* The request to stop that arrived after catch_interrupts, or 0. */
extern volatile sig_atomic_t interruption;

/* For a command that then watches `interruption`. A second SIGINT or SIGTERM, seconds after the
 * first, ends it at once. */
void catch_interrupts(void);

/* From now on a crash ends the program with status 1, and names this plugin and any earlier. */
void suspect_plugin(const char *kind, const char *name);

/* Lets the calling thread report that its stack has overflowed. */
void watch_thread(void);

/* Between these two, a call of exit is a failure, with a message and status 1. */
void forbid_exit(void);
void allow_exit(void);

/* Such a failure keeps this table's rows, as long as the scope is open. NULL is no table. */
void rescue_at_exit(scope *s, table_file *table);

#endif
