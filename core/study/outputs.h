/* A study's outputs. One that could not be written, or would destroy an input, is refused before
 * any work is done.
 */
#ifndef GLINT_STUDY_OUTPUTS_H
#define GLINT_STUDY_OUTPUTS_H

#include "job/caller.h"
#include "settings/options.h"

/* One file. "-" passes. */
void output_check(scope *s, const char *path, strings inputs);

/* Refuses a file that holds anything but what the option is about to write. */
void output_check_vacant(scope *s, option_id id, const char *path, text content);

/* The table, the picture and the checkpoint that the options name. */
void outputs_check(scope *s, const options *o, const caller *asker, strings inputs);

/* Whether the summary is wanted as JSON, and not for people. */
bool outputs_want_json(const options *o, const caller *asker);

void outputs_summarise(scope *s, const options *o, const caller *asker, text summary);

#endif
