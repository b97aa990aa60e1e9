/* What `glint analyze` makes of a method besides its verdicts. */
#ifndef GLINT_STUDY_TRANSFORMS_H
#define GLINT_STUDY_TRANSFORMS_H

#include "analysis/analysis.h"
#include "job/caller.h"
#include "method/method_file.h"
#include "report/json_write.h"
#include "settings/options.h"

/* Writes the files of --adjoint and --inverse. Returns whether one has taken standard output. */
bool write_transforms(scope *s, const options *o, const caller *asker, const method_file *file);

/* Adds the transfer function, and M(Z) for --diagonal, to the object if it has a node, and
 * otherwise to the text. `a` is NULL for a splitting method. */
void report_matrix_functions(scope *s, const options *o, const analysis *a, json object, text *out);

#endif
