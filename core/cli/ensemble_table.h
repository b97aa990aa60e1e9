/* An ensemble's rows: one for each orbit, or one for each crossing. */
#ifndef GLINT_CLI_ENSEMBLE_TABLE_H
#define GLINT_CLI_ENSEMBLE_TABLE_H

#include "cli/study.h"
#include "ensemble/batch.h"
#include "report/table_file.h"

strings ensemble_columns(const study *st, const roster *list);

void ensemble_add_rows(table_file *t, const ensemble *e, const orbit_result *result,
                       const double *inputs);

#endif
