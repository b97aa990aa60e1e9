/* The rounding error that can reach each component of a block's stage values: its own, and what f
 * passes on from the components that it depends on. No component's size is ever compared with
 * another's, so units do not matter. */
#ifndef GLINT_SOLVER_NOISE_H
#define GLINT_SOLVER_NOISE_H

#include "base/scope.h"

#include <glint/solver.h>

/* A move of up to this many times a component's noise is explained by it. */
enum { NOISE_MARGIN = 16 };

/* One sweep of an iteration. The arrays have a row for each stage. */
typedef struct sweep_record {
    const glint_block *block;
    const double *values;
    const double *images;    /* f at the values */
    const double *neighbour; /* the values of the sweep before, or of the next */
    size_t lane;             /* of a bundle; only its components are read or written */
} sweep_record;

enum { NOISE_SAMPLES = 4 };

/* The arrays are single rows. */
typedef struct noise {
    const glint_system *system;
    size_t dim, lanes;
    double *own;       /* from forming the stage values */
    double *inherited; /* from the errors of f's arguments */
    double *rough;     /* from rounding inside f: see roughness.h */
    double *move;      /* that a plain sweep would make, which is what must be explained */
    double *envelope;  /* of the moves that the solver has really made */
    double *point, *samples[NOISE_SAMPLES], *spare; /* for probing f */
} noise;

noise noise_new(scope *s, const glint_system *system, size_t lanes);

/* Zeros that take no memory until they are written; most runs never do. */
double *noise_rows(scope *s, size_t count, size_t dim);

/* Finds the moves and each component's own noise. Returns false if a move is not finite. */
bool noise_survey(const noise *n, const sweep_record *sweep);

/* Measures the inherited noise afresh, after a survey, with a few evaluations of f. */
void noise_trace(const noise *n, const sweep_record *sweep);

/* The largest move, in units of its component's noise. */
double noise_excess(const noise *n, size_t lane);

static inline double noise_level(const noise *n, size_t k)
{
    return n->own[k] + n->inherited[k] + n->rough[k];
}

static inline bool noise_explains(const noise *n, size_t k)
{
    return n->move[k] <= NOISE_MARGIN * noise_level(n, k);
}

/* The most that a stage value moves for a unit change of the slopes. */
double block_reach(const glint_block *block);

/* A fixed, irregular number of either sign and a size from 1/2 to 3/2, the same in every lane. It
 * keeps the terms of a probe from cancelling. */
double noise_factor(const noise *n, size_t k, size_t probe);

/* Evaluates f at `point`, at a stage's time. Returns false if it fails. */
bool noise_sample(const noise *n, const glint_block *block, size_t stage, double *slope);

#endif
