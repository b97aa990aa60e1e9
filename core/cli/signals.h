/* Interrupts and crashes. */
#ifndef GLINT_CLI_SIGNALS_H
#define GLINT_CLI_SIGNALS_H

#include <signal.h>

/* The SIGINT or SIGTERM that arrived after catch_interrupts, or 0. */
extern volatile sig_atomic_t interruption;

/* For a command that then watches `interruption`. Another, seconds later, ends it at once. */
void catch_interrupts(void);

/* From now on a crash ends the program with status 1, and names this plugin and any earlier. */
void suspect_plugin(const char *kind, const char *name);

#endif
