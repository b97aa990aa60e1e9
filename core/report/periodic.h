/* A periodic orbit's summary, as JSON and for people. */
#ifndef GLINT_REPORT_PERIODIC_H
#define GLINT_REPORT_PERIODIC_H

#include "job/job.h"
#include "periodic/search.h"

/* The job's span is the orbit's period. */
text periodic_json(const job *j, const periodic_orbit *found);
text periodic_text(const job *j, const periodic_orbit *found);

#endif
