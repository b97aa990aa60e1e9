/* A tableau that applies several others in turn, each to the outputs of the one before. */
#ifndef GLINT_TABLEAU_CHAIN_H
#define GLINT_TABLEAU_CHAIN_H

#include "tableau/tableau.h"

typedef struct chain {
    scope *scope;
    tableau tableau;
    size_t stages; /* so far */
} chain;

/* `stages` is how many there will be in all. */
chain chain_new(scope *s, size_t inputs, size_t stages);

void chain_add(chain *c, const tableau *link);

/* The same map with the step factor * h. */
tableau tableau_scaled(scope *s, real factor, const tableau *t);

#endif
