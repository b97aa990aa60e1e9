/* Builds JSON with cJSON. Each function adds to a container; in an array the key is NULL. */
#ifndef GLINT_REPORT_JSON_WRITE_H
#define GLINT_REPORT_JSON_WRITE_H

#include "base/journal.h"

#include <cJSON.h>

typedef struct json {
    scope *owner;
    cJSON *node;
} json;

json json_new_object(scope *s);
json json_new_array(scope *s);

json json_put_object(json container, const char *key);
json json_put_array(json container, const char *key);

/* A number reads back to the same double. One that is not finite is null, as is a NULL string. */
void json_put_number(json container, const char *key, double value);
void json_put_numbers(json container, const char *key, const double *values, size_t count);
void json_put_string(json container, const char *key, const char *value);
void json_put_strings(json container, const char *key, strings values);
void json_put_bool(json container, const char *key, bool value);

/* The members "warnings" and "doubtful". */
void json_put_warnings(json object, const journal *warnings);

/* Ends with a newline. */
text json_printed(json whole);

#endif
