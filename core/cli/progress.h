/* Standard error: warnings, and a progress bar if it is a terminal. */
#ifndef GLINT_CLI_PROGRESS_H
#define GLINT_CLI_PROGRESS_H

#include <stdbool.h>

/* Start it at zero. */
typedef struct progress {
    double first, began, due;
} progress;

static inline bool progress_has_begun(const progress *p)
{
    return p->began > 0;
}

/* Draws at most ten times a second, and not at all in a short run. */
void progress_update(progress *p, double done, double total);

/* Makes room for a message. */
void progress_erase(void);

void print_warning(const char *message);

#endif
