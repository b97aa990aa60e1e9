/* Decides when an iteration has reached round-off. A tolerance would leave a bias that grows
 * linearly in time, so it waits until the moves stop falling, and then asks of each component
 * whether its noise explains its move. */
#ifndef GLINT_SOLVER_JUDGE_H
#define GLINT_SOLVER_JUDGE_H

#include "solver/noise.h"

/* Gives the system its judge, which keeps a record for each lane. */
void judge_appoint(scope *s, glint_system *system, size_t lanes);

/* What is known of an iteration when the judge first sees it. The values count idle sweeps. */
typedef enum history { JUST_BEGUN = 0, HAS_STALLED = 2, KEEPS_STALLING = 4 } history;

void judge_begin(const glint_system *system, size_t lane, history past);

/* Starts the record anew, but keeps the roughness of f that is known for this block. */
void judge_resume(const glint_system *system, size_t lane, history past);

glint_verdict judge_sweep(const glint_system *system, const sweep_record *sweep);

/* As of the last sweep that was judged. */
const noise *judge_noise(const glint_system *system);

#endif
