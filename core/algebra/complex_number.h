/* Complex numbers of two 256-bit parts, and constant expressions in the imaginary unit i. */
#ifndef GLINT_ALGEBRA_COMPLEX_NUMBER_H
#define GLINT_ALGEBRA_COMPLEX_NUMBER_H

#include "algebra/expression.h"

typedef struct complex_number {
    real re, im;
} complex_number;

bool complex_is_zero(complex_number z);
complex_number complex_sub(complex_number a, complex_number b);
complex_number complex_mul(complex_number a, complex_number b);
complex_number complex_div(complex_number a, complex_number b);

/* The value of an expression in which every variable stands for i. Refuses one that is not finite,
 * or needs more than arithmetic, powers, exp and sqrt of what is not real. */
complex_number complex_value(scope *s, const expression_graph *g, expression root);

/* For a vocabulary whose context is the graph. */
bool find_imaginary_unit(void *graph, const char *name, expression *meaning);

/* An expression with no name in it but i. */
complex_number parse_complex(scope *s, const char *source);

#endif
