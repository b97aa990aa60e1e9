/* A problem in a new time tau, with dt/dtau = g(y, t). Its state is y and then the time elapsed,
 * and its f is g (f, 1).
 *
 * A problem that gives its Hamiltonian takes Poincaré's form, which is Hamiltonian too. The energy
 * E follows as a last component, -E is the momentum of t, and the new Hamiltonian is g (H - E).
 * That is zero on the orbit, so the solution is the same. */
#ifndef GLINT_PROBLEM_CLOCKED_H
#define GLINT_PROBLEM_CLOCKED_H

#include "problem/observable.h"

typedef struct clock_rate {
    const char *source;
    observable g;
    size_t count; /* of the variables that g involves, parameters aside */
    size_t *variables;
    expression *terms; /* g; then, for Poincaré's form, its derivative by each of those */
} clock_rate;

const clock_rate *clock_rate_parse(scope *s, const char *source, const instance *in, strings added);

/* Its Jacobian holds the clock still: it is g J, in the pattern of J. That serves Newton's method,
 * and its variational equation is the problem's own, in the new time. A dense problem that has no
 * Jacobian gets one only `for_tangents`. */
const instance *clocked_new(scope *s, const instance *inner, const clock_rate *rate, double from,
                            bool for_tangents);

/* The state that stands for y at the time `from`. */
double *clocked_initial(scope *s, const instance *in, const double *y);

/* g at a state of the clocked problem. */
double clocked_rate(const instance *in, const double *state);

/* Whether the terms in H - E outweighed the problem's own, at the last evaluation. An error in
 * g (H - E) lasts, so they do as g nears zero, and would turn the orbit back. */
bool clocked_strays(const instance *in);

/* Rewrites a stepper's fault, with what has gone wrong in f since `clocked_forget`. What lies out
 * of `reach` of t is the wandering of an iteration that diverged. */
const char *clocked_explain(scope *s, const instance *in, const char *fault, double t,
                            double reach);
void clocked_forget(const instance *in);

#endif
