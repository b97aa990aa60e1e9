/* A step with all its stages abreast, one in each lane, from the guess to the sums. It serves a
 * Runge-Kutta method whose stages are all coupled, on a problem with halves: one orbit, or each
 * orbit of a bundle.
 *
 * With R_j = h w_j F_j for the forces, and q' = p / m, the positions need no momenta:
 *
 *     Q_i = q + (h / m) (c_i p + sum_j eta_ij R_j),    eta = A W A,
 *     p <- p + sum_j B_j R_j,    q <- q + (h / m) (p + sum_j gamma_j R_j).
 *
 * Any other velocity is evaluated in each sweep, as a rule from the new momenta. */
#ifndef GLINT_STEP_ABREAST_H
#define GLINT_STEP_ABREAST_H

#include "step/plan.h"

enum { ABREAST = GLINT_LANE_GROUP, MISS_DIFFERENCES = 3 };

/* A number for each stage. Spare lanes repeat the last stage, and have no weight in any sum. */
typedef struct stage_row {
    _Alignas(64) double of[ABREAST];
} stage_row;

/* What is known of one slope from earlier steps. The guess is the polynomial through the last
 * step's stages, plus what that is likely to miss by, judging from its misses so far. */
typedef struct slope_history {
    stage_row found, likely_miss, misses[MISS_DIFFERENCES];
} slope_history;

typedef struct abreast_orbit {
    const glint_instance *instance;
    glint_lanes lanes;
    partition pairs; /* with their places in the stepper's state */
    stage_row *p, *q, *slopes, *extended, *notes;
    slope_history *history;
    int64_t times_unsolved; /* in a bundle */
} abreast_orbit;

typedef struct abreast {
    stage_row A[ABREAST], eta[ABREAST], extension[ABREAST]; /* row k has the entries (i, i ^ k) */
    stage_row c, B, gamma, weights;
    stage_row times, scaled_weights; /* for the present step */
    size_t stages, slope_count;      /* an orbit's forces, and then any velocities */

    size_t orbit_count;
    int64_t unshared_evaluations; /* a bundle counts the mean of its orbits'; this is the rest */
    double *kept_rows;            /* a bundle's, during a step of the general kernel */
    abreast_orbit orbits[ORBIT_LANES];
} abreast;

/* Whether a bundle of orbits like this one would have its stages abreast. */
bool abreast_suits_bundle(scope *s, const scheme *c, const instance *member);

specialist abreast_specialist(const stepper *st);

KERNEL_DECLARE(step_kernel, take_steps_abreast);
KERNEL_DECLARE(step_kernel, take_bundle_steps_abreast);

#endif
