/* The rounding inside f. A force such as 1 - exp(q) is a staircase, whose steps stay as they are
 * while q dies away, and which no small probe shows. From afar it is a straight line with a
 * scatter that does not depend on the distance. A jump, a kink or a curve is not. */
#ifndef GLINT_SOLVER_ROUGHNESS_H
#define GLINT_SOLVER_ROUGHNESS_H

#include "solver/noise.h"

enum { ROUGHNESS_RUNGS = 16, ROUGHNESS_COST = (ROUGHNESS_RUNGS + 1) * NOISE_SAMPLES };

/* Raises `rough` after a survey, with at most that many evaluations. Each attempt probes anew. */
void roughness_measure(const noise *n, const sweep_record *sweep, size_t attempt);

/* The same, for a slope that is nothing but rounding, such as the torque of a central force. The
 * inherited noise must be traced anew. */
void roughness_measure_flat(const noise *n, const sweep_record *sweep, size_t attempt);

/* Third differences of f along a very short line through the block's base, with the last bits of
 * the arguments stirred. They are 0 if f fails there. The stages will not do: where an iteration
 * has run away, any sine is noise. */
void find_scatter(const noise *n, const sweep_record *sweep, size_t attempt, bool stirs_time,
                  double *scatter);

#endif
