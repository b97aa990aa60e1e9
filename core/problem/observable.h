/* A user's expression of a problem's state, t, parameters, definitions, outputs and invariants.
 * An observable is parsed once and shared. A meter evaluates it for one instance. */
#ifndef GLINT_PROBLEM_OBSERVABLE_H
#define GLINT_PROBLEM_OBSERVABLE_H

#include "algebra/constants.h"
#include "algebra/formula.h"
#include "problem/instance.h"

typedef struct observable {
    expression_graph *graph; /* with the variables of vocabulary.h */
    expression root;
    size_t *reads, read_count; /* the components that its value can depend on */
    size_t *calls, call_count; /* the variables that are outputs or invariants */
    size_t column_count;       /* variables after all those */
} observable;

/* `added` has definitions besides the problem's, each NAME=FORMULA. */
observable observable_parse(scope *s, const char *source, const instance *in, strings added);

/* The same for a row of a table. Its columns hide all names but the state, t and the parameters. */
observable observable_parse_row(scope *s, const char *source, const instance *in, strings added,
                                strings columns);

observable observable_of_component(scope *s, size_t index, const instance *in);

/* "left = right" stands for left - right. Refuses a constant. */
observable observable_parse_equation(scope *s, const char *equation, const instance *in,
                                     strings added);

/* Components are nudged in so many groups to find the rounding error of a value. */
enum { NOISE_GROUPS = 17 };

typedef struct meter {
    const observable *what;
    const instance *instance;
    formula *formula;
    double *variables; /* the first are the state, which a caller may set */
} meter;

meter meter_new(scope *s, const observable *what, const instance *in);

void meter_set_state(meter *m, const double *y);

/* `in` serves for outputs and invariants, and then has those parameters. */
void meter_set_row(meter *m, const instance *in, const double *parameters, const double *columns);

/* At the state that is set. */
double meter_value(meter *m, double t);

static inline double meter_read(meter *m, double t, const double *y)
{
    meter_set_state(m, y);
    return meter_value(m, t);
}

/* The parameters, and the definitions that use nothing else. */
constants constants_of(const instance *in, bool *used);

#endif
