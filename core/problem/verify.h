/* Checks a plugin against itself, at its initial state and at states scattered around it. */
#ifndef GLINT_PROBLEM_VERIFY_H
#define GLINT_PROBLEM_VERIFY_H

#include "problem/instance.h"

typedef enum check_outcome { CHECK_PASSED, CHECK_FAILED, CHECK_SKIPPED } check_outcome;

typedef struct check {
    const char *name;
    check_outcome outcome;
    const char *detail;
} check;

/* Whether the problem is reversible. It is no fault if not. */
typedef struct reversal {
    bool sought, exhaustive; /* whether every change of signs and swap was within reach */
    const char *map;         /* that reverses the flow, in words; or NULL */
} reversal;

typedef struct checks {
    check *items;
    size_t count;
    reversal reversal;
} checks;

/* `y` may be NULL if the problem has no initial state. */
checks verify_problem(scope *s, const instance *in, const double *y);

/* The rest is shared by the checks. */

enum { PROBE_POINTS = 8 };

/* States at which f is finite. */
typedef struct probes {
    const instance *instance;
    size_t count;
    double t[PROBE_POINTS], *y[PROBE_POINTS], *slope[PROBE_POINTS];
    double *scale; /* a typical size of each component */
} probes;

check verify_jacobian(scope *s, const probes *at);
check verify_lanes(scope *s, const probes *at);
check verify_halves(scope *s, const probes *at);      /* of an instance that has them */
check verify_variational(scope *s, const probes *at); /* likewise */
check verify_hamiltonian(scope *s, const probes *at); /* likewise */
reversal find_reversal(scope *s, const probes *at);

#endif
