/* A progress bar, on standard error if that is a terminal. */
#ifndef GLINT_REPORT_PROGRESS_H
#define GLINT_REPORT_PROGRESS_H

#include "base/scope.h"

typedef struct progress progress;

/* The work goes from `done` to `total`. The bar is erased when the scope closes. */
progress *progress_new(scope *s, double done, double total);

/* Draws at most ten times a second, and not at all in a short run. */
void progress_update(progress *p, double done);

/* Makes room for a message. */
void progress_erase(void);

#endif
