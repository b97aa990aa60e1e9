/* Guesses the slopes of the implicit stages from those of earlier steps.
 *
 * Over the steps, a slope is a smooth sequence plus small parasitic ones, which alternate as the
 * roots of V do. A rule is a polynomial (1 - z)^d q(z)^k in the shift z, where q has those roots:
 * it nearly annihilates the sequence, and so gives the next term from the earlier ones. High powers
 * suit small steps, but amplify rounding, so the rules compete, and each orbit follows the one that
 * has lately done best. A method with a single block has one more rule, for large steps: to extend
 * the polynomial through the last step's stages. */
#ifndef GLINT_STEP_PREDICTOR_H
#define GLINT_STEP_PREDICTOR_H

#include "base/lane_move.h"
#include "base/simd.h"
#include "tableau/scheme.h"

enum { DEEPEST_RULE = 16 };

typedef struct rule {
    size_t depth; /* 0 for the rule across stages */
    double weights[DEEPEST_RULE];
} rule;

typedef struct predictor {
    size_t stages, dim, lanes;
    size_t width;   /* stages * dim, rounded up to whole vectors */
    double *slopes; /* the stepper's */

    size_t depth;
    double *history;                /* `depth` rows, used in a ring */
    double *rows[2 * DEEPEST_RULE]; /* rows[newest + k] is k + 1 steps old */
    size_t newest;
    int64_t seen, next_contest; /* in steps */

    size_t rule_count;
    rule *rules;
    const double *across; /* stages by stages, or NULL */
    float *scores;        /* rule by rule, for each lane */

    /* What the lanes' winners come to. */
    size_t term_count, ages[DEEPEST_RULE]; /* those with a weight in some lane, oldest first */
    bool uses_across;
    double *weights; /* for each age, and last for the rule across stages: a row of ORBIT_LANES */
} predictor;

/* `slopes` has a row of `dim` for each of the scheme's implicit stages, whose abscissae are given
 * if they form one block, and room up to a multiple of ORBIT_LANES. */
predictor *predictor_new(scope *s, const scheme *c, size_t stages, const double *block_abscissae,
                         size_t dim, size_t lanes, double *slopes);

void predictor_forget(predictor *p);

/* Scores the rules against the slopes just found, which are not yet in the history. */
void predictor_hold_contest(predictor *p);

void predictor_archive(archive *a, const char *name, predictor *p);

void predictor_copy_lane(predictor *to, const predictor *from, lane_move move);

#endif
