/* `glint analyze --sweep`: the analysis of each member of a family on a grid. */
#ifndef GLINT_STUDY_SURVEY_H
#define GLINT_STUDY_SURVEY_H

#include "job/job.h"
#include "report/json_write.h"

/* What `analyze --json` says of one method. */
typedef json method_describer(scope *s, const options *o, const method_file *file);

/* `warnings` is the journal of `s`. */
void survey_family(scope *s, options *o, const caller *asker, const method_file *family,
                   method_describer *describe, const journal *warnings);

#endif
