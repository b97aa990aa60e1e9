/* The verdicts and figures of a family's members, over a grid of parameters. */
#ifndef GLINT_REPORT_SURVEY_H
#define GLINT_REPORT_SURVEY_H

#include "read/sweep.h"
#include "report/table.h"

typedef struct survey_column {
    const char *name;
    bool is_verdict; /* its values are 1 and 0 */
    double *values;  /* for each member; NaN where there is none */
} survey_column;

typedef struct survey {
    scope *scope;
    const char *name;
    const sweep *sweeps;
    size_t sweep_count, members;
    survey_column *columns; /* the swept parameters come first; the last sweep varies fastest */
    size_t column_count;
    standing *standings;
} survey;

text survey_text(const survey *v);
strings survey_headings(const survey *v);
void survey_write(const survey *v, table rows);

#endif
