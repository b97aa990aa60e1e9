/* Recognises the rows that glint itself has written, so that they can be read as starts. */
#ifndef GLINT_ENSEMBLE_OWN_ROWS_H
#define GLINT_ENSEMBLE_OWN_ROWS_H

#include "problem/instance.h"
#include "read/sheet.h"

/* For a sheet that sets the `known` names, of which the first are the instance's state. */
sheet_terms terms_of_starts(scope *s, const instance *in, strings known);

/* The states of an array without names that `run` wrote, with a note; or else the array itself. */
number_array states_if_of_run(scope *s, const instance *in, number_array array);

/* Says how to name the columns of an array that is not as wide as the state. */
_Noreturn void refuse_unnamed(scope *s, const instance *in, number_array array);

#endif
