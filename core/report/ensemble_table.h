/* An ensemble's rows: one for each orbit, or one for each crossing. */
#ifndef GLINT_REPORT_ENSEMBLE_TABLE_H
#define GLINT_REPORT_ENSEMBLE_TABLE_H

#include "ensemble/batch.h"
#include "job/job.h"
#include "report/table.h"

strings ensemble_columns(const job *j, const roster *list);

void ensemble_add_rows(table t, const ensemble *e, const orbit_result *result,
                       const double *inputs);

#endif
