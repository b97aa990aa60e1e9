/* The forms in which `glint analyze` gives its findings. */
#ifndef GLINT_REPORT_ANALYSIS_H
#define GLINT_REPORT_ANALYSIS_H

#include "analysis/analysis.h"
#include "method/method_file.h"
#include "report/grid.h"
#include "report/json_write.h"

/* The verdicts, and then the details behind them. */
void analysis_add_verdicts(text *out, const method_file *file, const analysis *a);
void analysis_add_details(text *out, const analysis *a);
void analysis_add_series(text *out, const analysis *a);

json analysis_json(scope *s, const method_file *file, const analysis *a, bool with_series);

/* The member "parameters", if there are any. */
void analysis_put_parameters(json whole, named_reals parameters);

/* How many digits the verdicts assume. */
const char *digits_text(scope *s, const rounding *r);
void put_digits(json whole, const rounding *r);

/* The method's name and description. */
void analysis_add_title(text *out, const method_file *file);

/* `evidence` is shown if the property holds, and the reason if it does not. */
void add_finding(grid *g, const char *label, finding f, const char *evidence);

/* " (residual 1.0e-16)" */
const char *closeness(scope *s, double residual);

/* The objects that gather each verdict's residual and reason, under the verdict's key. */
typedef struct findings {
    json whole, residuals, reasons;
} findings;

findings findings_new(json whole);
void put_finding(const findings *r, const char *key, finding f);

void add_section(text *out, const char *heading, const grid *g);

/* A list of rows, or null. */
void put_matrix(json object, const char *key, matrix m);

/* The polynomial in z whose k-th coefficient is entry k of a row. */
const char *polynomial_text(scope *s, matrix coefficients);

/* A coefficient for a reader: a fraction where it is one. */
const char *number_text(scope *s, real x);
const char *complex_text(scope *s, real re, real im);

/* "(1, -1/3)", for a row or a column. */
const char *vector_text(scope *s, matrix m);

#endif
