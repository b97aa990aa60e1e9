/* A comparison as a table: for people, as JSON, and as rows. */
#ifndef GLINT_REPORT_COMPARISON_H
#define GLINT_REPORT_COMPARISON_H

#include "job/comparison.h"
#include "report/json_write.h"

text comparison_text(const comparison *c);
json comparison_json(const comparison *c);
void comparison_write(const comparison *c);

#endif
