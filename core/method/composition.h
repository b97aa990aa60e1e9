/* A method whose step is several steps of another. */
#ifndef GLINT_METHOD_COMPOSITION_H
#define GLINT_METHOD_COMPOSITION_H

#include "method/method_file.h"

/* Sets the coefficients of `file` from its "composition". `base` is the method that "of" names. */
void read_composition_of(scope *s, const cJSON *root, const method_file *base, method_file *file);

#endif
