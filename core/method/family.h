/* A family is a method file with "parameters", which its "definitions" and coefficients may use.
 * A member is the same text with other values, so whatever takes a file takes a member. */
#ifndef GLINT_METHOD_FAMILY_H
#define GLINT_METHOD_FAMILY_H

#include "read/json_read.h"

typedef struct named_reals {
    strings names;
    real *values;
} named_reals;

named_reals family_parameters(scope *s, const cJSON *root);

/* Puts its value in the place of each coefficient that uses a name. Returns all the names. */
named_reals family_evaluate(scope *s, cJSON *root, named_reals parameters);

/* Refuses a name that is not among them. */
size_t parameter_named(scope *s, named_reals parameters, const char *name);

/* The text of the member with these values. */
text family_member(scope *s, text content, named_reals parameters);

/* The same from settings such as "x=1/8,y=2", whose values may use the `outer` names. */
text family_member_set(scope *s, text content, const char *settings, named_reals outer);

/* Whether the text is one such setting, which in a list belongs to the method before it. */
bool is_parameter_setting(scope *s, const char *item);

/* A fraction or a short decimal if that is exact, and otherwise every digit. */
const char *parameter_text(scope *s, real value);

#endif
