/* The names that a user's expression about a problem may use. */
#ifndef GLINT_PROBLEM_VOCABULARY_H
#define GLINT_PROBLEM_VOCABULARY_H

#include "algebra/parser.h"
#include "problem/instance.h"

/* The graph's variables are the state, t, the parameters, the outputs and the invariants. A
 * definition stands for its formula. `added` has more of those, each NAME=FORMULA. */
vocabulary vocabulary_of(scope *s, expression_graph *g, const instance *in, strings added);

/* With q3 for q[3], and spaces that keep every other character in its place. */
const char *without_brackets(scope *s, const char *source);

/* The same for one name, without spaces, unless it is among the known ones as it stands. */
const char *plain_name(scope *s, const char *name, strings known);

#endif
