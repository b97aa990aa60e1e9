/* A change of clock: a course whose steps are even in tau, where dt/dtau is the user's g(y, t). */
#ifndef GLINT_CONTROL_CLOCK_H
#define GLINT_CONTROL_CLOCK_H

#include "control/course.h"
#include "problem/clocked.h"

typedef struct clock_plan {
    const clock_rate *rate;
    double step; /* in tau, and positive; 0 if there is no change of clock */
} clock_plan;

/* The method is any but a splitting. The warnings of a fixed step go to `s`. */
course *clock_new(scope *s, const course_plan *plan, const clock_plan *clock);

#endif
