/* What keeps steps short without being error: stiffness, rounding in f, a start from rest, a jump
 * of f, a singularity. Functions that return a string return NULL, or why the orbit cannot go on.
 */
#ifndef GLINT_CONTROL_OBSTACLES_H
#define GLINT_CONTROL_OBSTACLES_H

#include "control/pilot.h"

/* The size of the Jacobian's largest eigenvalue, at the present point. */
double find_stiffness(pilot *p);

/* Whether a step of this length spans the problem's fastest time, and yet the solution hardly moves
 * in it, nor has for a while. `has_failed` says that its iteration did not converge. */
bool proves_stiff(pilot *p, double length, bool has_failed);

/* After each step. */
void check_calm(pilot *p, double length);

/* Takes the error of the attempt just solved, and returns it without what is noise, or what is only
 * large beside a component that is leaving zero. */
double excuse_error(pilot *p, double error);

/* For an attempt that was rejected: warns if a tangent vector is about to miss a jump of f. */
void look_for_jump(pilot *p);

/* Finds a station's slope, and checks both. A fault is said to be `when` the present time. */
const char *renew_slope(pilot *p, double t, station at, const char *when);

/* Fills `trial` with an Euler step, where even the least step has been rejected. That is sound if f
 * only jumps. */
const char *force_step(pilot *p, double step);

/* Call after every PACE_INTERVAL attempts. */
enum { PACE_INTERVAL = 1 << 15 };
const char *check_pace(pilot *p);

#endif
