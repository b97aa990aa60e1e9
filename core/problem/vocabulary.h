/* The names that a user's expression about a problem may use. */
#ifndef GLINT_PROBLEM_VOCABULARY_H
#define GLINT_PROBLEM_VOCABULARY_H

#include "algebra/parser.h"
#include "problem/instance.h"

/* They become the graph's variables: the state, then t, then the parameters. */
vocabulary vocabulary_of(scope *s, expression_graph *g, const instance *in);

#endif
