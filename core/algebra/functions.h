/* The built-in functions: exact, rounded, in C, and differentiated. */
#ifndef GLINT_ALGEBRA_FUNCTIONS_H
#define GLINT_ALGEBRA_FUNCTIONS_H

#include "algebra/real.h"

typedef struct elementary_function {
    const char *name;
    const char *c_name;
    real_function *exact;
    double (*rounded)(double);
    const char *derivative; /* in x, and in f for the function's own value */
} elementary_function;

/* Ends with an entry that has no name. */
extern const elementary_function elementary_functions[];

typedef struct binary_function {
    const char *c_name;
    const char *c_body; /* in x and y; NULL if the C library has the function */
    real (*exact)(real, real);
    double (*rounded)(double, double);
    const char *derivatives[2]; /* by x and by y */
} binary_function;

/* In the order of the operations from OP_ATAN2 on. Ends with an entry that has no name. */
extern const binary_function binary_functions[];

/* NULL if there is none of that name. */
const elementary_function *elementary_function_named(const char *name);

#endif
