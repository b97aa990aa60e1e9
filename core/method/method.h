/* A method made ready to run: checked, completed, and rounded. */
#ifndef GLINT_METHOD_METHOD_H
#define GLINT_METHOD_METHOD_H

#include "analysis/order.h"
#include "analysis/splitting_analysis.h"
#include "method/method_file.h"
#include "tableau/scheme.h"

typedef struct method {
    const char *name, *path;
    scheme start, step, finish;
    /* What stands in for a derived start or finish on a stiff problem; or one with no stages. */
    scheme stiff_start, stiff_finish;
    int order; /* with the start and finish; 0 if the file claims none */
    /* The file's values are `basis` times the stepper's. Absent in a restored method. */
    matrix basis;
    /* Absent there too: the exact coefficients, and the order if loading has settled it. */
    const method_file *file;
    int settled_order;
} method;

typedef struct method_traits {
    int order;
    bool symmetric;
} method_traits;

/* Refuses an inconsistent method, and warns of a false order claim or of zero-instability. */
const method *method_prepare(scope *s, const method_file *file, bool accurate_start);
const method *method_load(scope *s, const char *wanted, bool accurate_start);

/* For a method of one value that was not restored. The order is the classical one, without any
 * start or finish; that of a splitting method is for a quadratic T. */
method_traits method_find_traits(scope *s, const method *m);

/* Saves the rounded coefficients, so that a resumed run depends on no file and no derivation. */
void method_archive(archive *a, const char *name, method *m);

/* "the condition for the tree [t] fails by 0.01", for an order that was not reached. */
const char *describe_failure(scope *s, const order_result *result);

/* "the digits cannot decide between 4 and 5", for an order that is undecided. */
const char *describe_undecided(scope *s, const order_result *result);

/* Why a splitting method does not have the order that is claimed, or NULL. */
const char *false_splitting_order(scope *s, const splitting_order *found, int claimed);

#endif
