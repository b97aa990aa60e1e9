/* Any text as a string of gnuplot's, which is drawn as it is typed and never run. */
#ifndef GLINT_PLOT_QUOTING_H
#define GLINT_PLOT_QUOTING_H

#include "base/text.h"

typedef enum medium { TERMINAL, SVG, CAIRO } medium;

/* NULL stands for no text. */
const char *quoted(scope *s, const char *string, medium m);

#endif
