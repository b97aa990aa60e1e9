/* Errors against a reference solution, whose own accuracy shows when its steps are made finer. */
#ifndef GLINT_STUDY_MEASURE_H
#define GLINT_STUDY_MEASURE_H

#include "job/comparison.h"

/* Gives each trial its error and observed order. */
void comparison_measure(comparison *c, const method *reference);

#endif
