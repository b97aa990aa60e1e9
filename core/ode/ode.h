/* XPPAUT's .ode files, as docs/ode-files.md describes them. They become equations files. */
#ifndef GLINT_ODE_ODE_H
#define GLINT_ODE_ODE_H

#include "base/text.h"

/* The text of the equations file. Read that in the scope that owns it, where a failure names the
 * line of the .ode file in place of the key. */
text ode_translate(scope *s, const char *path, text content);

/* Whether what stands in place of a name or a path is itself such a file. */
bool is_ode_text(const char *wanted);

#endif
