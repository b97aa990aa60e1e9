/* The names and calls in a formula. */
#ifndef GLINT_ODE_WORDS_H
#define GLINT_ODE_WORDS_H

#include "ode/translator.h"

/* Translates the name that comes next, with its arguments or its index. */
void translate_word(translator *x);

/* Translates "a..b" or a single index, up to `closing`. */
void translate_range(translator *x, const char *closing);

/* Whether the name means a function in an equations file, or in the translation. */
bool is_built_in(const char *name);

#endif
