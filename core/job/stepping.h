/* How a job steps: with which method, at a fixed step or under error control, and over what span.
 */
#ifndef GLINT_JOB_STEPPING_H
#define GLINT_JOB_STEPPING_H

#include "run/run.h"
#include "settings/options.h"

/* Whether the options, or else the problem, call for error control. Refuses a contradiction. */
bool wants_control(scope *s, const options *o, const problem *p);

/* The method of -m, or else the problem's own, or else the usual one for such steps. */
const char *wanted_method(scope *s, const options *o, const problem *p);

/* Puts the plan's method under control. One of several values is refused, or gives way to the usual
 * one if it is only the problem's default. */
void control_steps(scope *s, const options *o, const problem *p, run_plan *plan);

/* The step in tau. Refuses what does not go with --clock. */
double read_clock_step(scope *s, const options *o, const problem *p, const method *m);

/* That of --from, or else the problem's own. */
double initial_time(scope *s, const options *o, const problem *p);

/* `at` is in ascending order. For uneven steps the span is not yet divided. */
span read_span(scope *s, const options *o, const problem *p, const run_plan *plan, const double *at,
               size_t at_count);

/* "h = 0.01", or "tolerance 1e-10" */
const char *describe_stepping(scope *s, const run_plan *plan);

/* The method, the span, the samples and the control. */
void stepping_archive(archive *a, run_plan *plan);

#endif
