/* Arithmetic on numbers that have names. */
#ifndef GLINT_ALGEBRA_CONSTANTS_H
#define GLINT_ALGEBRA_CONSTANTS_H

#include "base/text.h"

typedef struct constants {
    strings names;
    const double *values;
    bool *used; /* marks those that have been asked for; or NULL */
    /* For any other name; or NULL. */
    bool (*derive)(scope *s, const struct constants *known, const char *name, double *value);
    const void *context;
} constants;

double constants_evaluate(scope *s, const constants *known, const char *source);

#endif
