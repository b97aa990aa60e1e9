/* Many orbits as one problem, in which component i of lane l is y[i * lanes + l]. */
#ifndef GLINT_PROBLEM_BUNDLE_H
#define GLINT_PROBLEM_BUNDLE_H

#include "base/lane_move.h"
#include "problem/instance.h"

/* The members share a problem that has a batched right-hand side, and their dimension; also their
 * parameters, if they have private data. The last member fills any spare lanes. Only a splitting
 * method, with no tangent vector and no move between lanes, can take more than ORBIT_LANES. */
const instance *bundle_new(scope *s, const instance *const *members, size_t count, size_t lanes);

void bundle_copy_lane(const instance *to, const instance *from, lane_move move);

#endif
