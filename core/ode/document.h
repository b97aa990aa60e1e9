/* An equations file that is being written, with the line that each of its entries comes from. */
#ifndef GLINT_ODE_DOCUMENT_H
#define GLINT_ODE_DOCUMENT_H

#include "ode/formula.h"

typedef struct document document;

document *document_new(scope *s);

/* Puts an entry in the object of that name, or at the top if `object` is NULL. */
void document_put(document *d, const char *object, translation entry, size_t line);

/* The JSON text. In the scope that owns it, the place of an entry is its line. */
text document_finish(document *d, scope *parent);

#endif
