/* What `glint analyze` prints for a splitting method. */
#ifndef GLINT_REPORT_SPLITTING_H
#define GLINT_REPORT_SPLITTING_H

#include "analysis/splitting_analysis.h"
#include "report/analysis.h"

text splitting_text(scope *s, const method_file *file, const splitting_analysis *a);
json splitting_json(scope *s, const method_file *file, const splitting_analysis *a);

#endif
