/* The real form of a step with complex U, B and V (section 3.6 of the paper). */
#ifndef GLINT_TABLEAU_REAL_FORM_H
#define GLINT_TABLEAU_REAL_FORM_H

#include "tableau/tableau.h"

/* From the real and imaginary parts. Of two conjugate values, the first gives way to its real part
 * and the second to the first's imaginary part. Refuses values that do not pair off. */
tableau tableau_real_form(scope *s, const tableau *re, const tableau *im);

#endif
