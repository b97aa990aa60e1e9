/* The minimal form of a method has the same stages and transfer function, and none of the values
 * that no stage reaches or that no stage sees. */
#ifndef GLINT_ANALYSIS_MINIMAL_H
#define GLINT_ANALYSIS_MINIMAL_H

#include "tableau/tableau.h"

tableau minimal_form(scope *s, const tableau *step);

#endif
