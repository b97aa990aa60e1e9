/* The settings for what happens along an orbit: its section, its stops and its transient. */
#ifndef GLINT_JOB_EVENTS_H
#define GLINT_JOB_EVENTS_H

#include "run/run.h"
#include "settings/options.h"

/* The plan has its span, its times and its outputs. */
void plan_events(scope *s, const options *o, const instance *in, run_plan *plan);

#endif
