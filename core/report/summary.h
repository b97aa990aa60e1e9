/* A run's summary, as JSON and for people. */
#ifndef GLINT_REPORT_SUMMARY_H
#define GLINT_REPORT_SUMMARY_H

#include "job/summary.h"
#include "report/json_write.h"

void summary_put_stepping(json object, const run_plan *plan, int64_t steps);
void summary_put(json object, const summary *result);
text summary_json(scope *s, const summary *result);
text summary_text(scope *s, const summary *result);

#endif
