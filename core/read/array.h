/* A table of numbers that was never text. */
#ifndef GLINT_READ_ARRAY_H
#define GLINT_READ_ARRAY_H

#include "base/text.h"

typedef struct number_array {
    size_t rows, columns;
    strings names;        /* of the columns; or none */
    const double *values; /* row by row */
} number_array;

#endif
