/* Lets a built-in solver keep its state in a scope, behind the public table. */
#ifndef GLINT_SOLVER_STATE_H
#define GLINT_SOLVER_STATE_H

#include "base/scope.h"

#include <glint/solver.h>

/* The first member of such a state. */
typedef struct solver_state {
    scope *scope;
    const glint_system *system;
    size_t dim, most_stages; /* in a block */
} solver_state;

/* Allocates a state of the given size, and has `prepare` fill the rest of it. */
void *solver_state_new(const glint_system *system, size_t size, void (*prepare)(void *state),
                       char *message, size_t message_size);

void solver_state_free(void *state);

#endif
