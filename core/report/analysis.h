/* The forms in which `glint analyze` gives its findings. */
#ifndef GLINT_REPORT_ANALYSIS_H
#define GLINT_REPORT_ANALYSIS_H

#include "analysis/analysis.h"
#include "method/method_file.h"
#include "report/json_write.h"

/* The verdicts, and then the details behind them. */
void analysis_add_verdicts(text *out, const method_file *file, const analysis *a);
void analysis_add_details(text *out, const analysis *a);
void analysis_add_series(text *out, const analysis *a);

json analysis_json(scope *s, const method_file *file, const analysis *a, bool with_series);

/* A coefficient for a reader: a fraction where it is one. */
const char *number_text(scope *s, real x);
const char *complex_text(scope *s, real re, real im);

/* "(1, -1/3)", for a row or a column. */
const char *vector_text(scope *s, matrix m);

#endif
