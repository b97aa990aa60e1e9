#ifndef GLINT_REPORT_LATEX_H
#define GLINT_REPORT_LATEX_H

#include "method/method_file.h"

/* The method's coefficients as a displayed formula, which needs no package. */
text method_latex(scope *s, const method_file *file);

#endif
