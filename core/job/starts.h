/* --param, --y0, --level and --adjust. */
#ifndef GLINT_JOB_STARTS_H
#define GLINT_JOB_STARTS_H

#include "problem/start.h"
#include "settings/options.h"

const double *read_parameters(scope *s, const options *o, const problem *p);

/* `added` has the definitions that --show makes. */
outset read_start(scope *s, const options *o, const instance *in, strings added);

/* NULL if there is none. An ensemble's is not yet on the level. */
const double *initial_state(scope *s, const options *o, const outset *origin, const instance *in);

#endif
