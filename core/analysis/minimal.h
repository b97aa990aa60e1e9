/* The minimal form of a method has the same stages and transfer function, and none of the values
 * that no stage reaches or that no stage sees. */
#ifndef GLINT_ANALYSIS_MINIMAL_H
#define GLINT_ANALYSIS_MINIMAL_H

#include "tableau/tableau.h"

tableau minimal_form(scope *s, const tableau *step);

/* The same, where a value that is reached or seen no more than this is redundant. */
tableau minimal_form_within(scope *s, const tableau *step, double tolerance);

#endif
