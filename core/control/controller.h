/* Error control: a course whose steps are as long as a tolerance allows. */
#ifndef GLINT_CONTROL_CONTROLLER_H
#define GLINT_CONTROL_CONTROLLER_H

#include "control/course.h"

typedef struct control_plan {
    double tolerance; /* relative, for one step; 0 if there is no control */
    double max_step;  /* or infinity */
    method_traits traits;
    const method *stiff; /* for a problem that proves stiff; NULL to keep the method */
} control_plan;

/* The tolerance at which a method of this order has errors at the level of rounding, or as near
 * that as it can come in reasonable time. */
double default_tolerance(int order);

/* The method has one value. */
course *controller_new(scope *s, const course_plan *plan, const control_plan *control);

#endif
