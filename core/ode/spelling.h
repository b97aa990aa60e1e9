/* The characters of an .ode file. */
#ifndef GLINT_ODE_SPELLING_H
#define GLINT_ODE_SPELLING_H

#include "base/text.h"

#define DIGITS "0123456789"

/* With plain spaces, and ASCII for the operators and primes that a paper or an editor has. */
char *plainly_spelt(scope *s, const char *line);

/* The length of the name at `c`, or 0. */
size_t word_length(const char *c);

/* Compares so many characters with a whole string, as strcmp would if letters had no case. */
int word_compare(const char *word, size_t length, const char *other);

bool begins_with(const char *whole, const char *prefix);

const char *past_spaces(const char *c);

/* The first of the `stops` that is outside all brackets opened from `c` on, or the end. */
const char *outside_brackets(const char *c, const char *stops);

#endif
