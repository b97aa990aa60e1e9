/* The functions that a file defines, as in "V(r)": "r^2/2". Each call is written out in place. */
#ifndef GLINT_EQUATIONS_USER_FUNCTIONS_H
#define GLINT_EQUATIONS_USER_FUNCTIONS_H

#include "algebra/parser.h"
#include "read/json_read.h"

/* Adds the functions of a JSON object, which may be NULL, to the vocabulary. Their bodies may use
 * all of it. */
void user_functions_add(scope *s, expression_graph *g, const cJSON *given, vocabulary *words);

/* Refuses a fault in a body even if nothing calls it. Variables from `spare` on are free. */
void user_functions_check(const vocabulary *words, size_t spare);

/* A string, a number, or a list of strings, which are joined. */
const char *formula_text(scope *s, const cJSON *item);

#endif
