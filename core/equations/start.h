/* A file's initial values, each of which may use the others. */
#ifndef GLINT_EQUATIONS_START_H
#define GLINT_EQUATIONS_START_H

#include "equations/equations.h"
#include "equations/names.h"

/* Fills in `start`, whose rows may be velocities too. */
void read_initial(scope *s, const cJSON *given, name_table *names, const lowering *w, equations *e);

/* Refuses a `start` that has not one value for each component. These are their names. */
void check_start(scope *s, const equations *e, strings names);

/* Puts each component's value in its place in the others of `initial`. */
void resolve_initial(scope *s, equations *e);

/* Puts each term of `start` after those that it uses. Returns false if there is no such order. */
bool order_start(scope *s, equations *e);

#endif
