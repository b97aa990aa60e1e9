/* The forms in which a method file may give its own coefficients. */
#ifndef GLINT_METHOD_FORMS_H
#define GLINT_METHOD_FORMS_H

#include "read/json_read.h"
#include "tableau/splitting.h"

/* The step in any form, with the start and finish if they are given. */
glm read_glm(scope *s, const cJSON *root);

/* From "drift" and "kick". */
splitting read_moves(scope *s, const cJSON *root);

/* These refuse what no method has, whatever form it came in. */
void check_sizes(scope *s, const glm *m);
void check_splitting(scope *s, const cJSON *root, const splitting *m);

/* Refuses any of the keys, which end with NULL, as foreign to the form. */
void refuse_beside(scope *s, const cJSON *object, const char *form, const char *const *keys);

#endif
