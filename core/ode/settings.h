/* The lines that begin with @. */
#ifndef GLINT_ODE_SETTINGS_H
#define GLINT_ODE_SETTINGS_H

#include "ode/symbols.h"

/* A formula for an equations file, and the line that it comes from, or 0. */
typedef struct setting {
    const char *formula;
    size_t line;
} setting;

typedef struct run_times {
    setting from, until, spacing;
} run_times;

/* Refuses the settings of a map, and passes over those that leave the solution as it is. */
run_times settings_read(symbols *table, statements all);

#endif
