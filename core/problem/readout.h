/* The outputs of a run: the problem's own, and then those that the user adds. */
#ifndef GLINT_PROBLEM_READOUT_H
#define GLINT_PROBLEM_READOUT_H

#include "problem/observable.h"

typedef struct output_list {
    strings names;     /* of them all */
    strings added;     /* each NAME=FORMULA */
    observable *shown; /* for each of those */
} output_list;

/* A request is NAME=FORMULA, or the name of a definition or an invariant. */
output_list output_list_new(scope *s, const instance *in, strings requests);

/* Evaluates a list for one instance. */
typedef struct readout {
    const output_list *list;
    const instance *instance;
    meter *meters;
    double *values;
} readout;

readout readout_new(scope *s, const output_list *list, const instance *in);

/* The values last until the next call. */
const double *readout_at(const readout *r, double t, const double *y);

#endif
