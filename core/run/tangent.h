/* Tends the tangent vectors of a variational problem, lane by lane. When they lean together, each
 * is replaced by its own part (see basis.h). They are scaled by powers of two, which is exact, and
 * stay small, so that the orbit decides when an iteration has converged. Neither change touches
 * another lane, or loses what the predictor knows. */
#ifndef GLINT_RUN_TANGENT_H
#define GLINT_RUN_TANGENT_H

#include "run/basis.h"
#include "step/integrator.h"

enum { TANGENT_INTERVAL = 8 }; /* steps between calls of tangent_tend */

typedef struct tangent {
    size_t vectors, dim, lanes;
    bool has_parasites;
    basis basis;
    double *work;

    /* For each lane, and in it for each vector: */
    int64_t *halvings; /* so far */
    double *baselines; /* the growth before the count began */
    int *peaks;        /* its own part's largest exponent since it was last started */
    bool *shrunk;      /* far below that, at this look */

    /* For each lane: */
    double *mixtures; /* had it not been tended, the second vector would have so much more of the
                         first */
    bool *drowned;    /* whether an own part has been lost in rounding */
} tangent;

/* Fills in the vectors of an initial state, after the orbits'. */
tangent *tangent_new(scope *s, const scheme *step, const instance *in, size_t vectors, size_t lanes,
                     double *state);

/* Sets `changed` if it has changed the integrator's values. Unless they are `whole`, only the first
 * value counts. Returns NULL, or what went wrong. */
const char *tangent_tend(tangent *d, integrator *it, bool whole, bool *changed);

/* Analyses so many of a lane's vectors, in a row of that width. */
void tangent_measure(const tangent *d, const double *row, size_t width, size_t lane, size_t count);

/* Begins to count, from the vectors' own parts as they were last measured. */
void tangent_open(tangent *d, size_t lane);

/* From then to the last measurement: the logarithm of the growth of vector k's own part, and the
 * distance that the first two directions have come to. */
double tangent_growth(const tangent *d, size_t lane, size_t k);
double tangent_alignment(const tangent *d, size_t lane);

/* For one lane. The first vector's halvings are among the run's counters. */
void tangent_archive(archive *a, tangent *d);

#endif
