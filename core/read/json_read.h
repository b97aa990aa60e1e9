/* JSON as people write it: any usual encoding, comments, and trailing commas. */
#ifndef GLINT_READ_JSON_READ_H
#define GLINT_READ_JSON_READ_H

#include "algebra/real.h"
#include "base/text.h"

#include <cJSON.h>

/* Parses a document that is one object, refusing duplicate keys. Numbers become raw nodes that
 * keep their digits in `valuestring`. The tree is freed with the scope. */
cJSON *json_parse(scope *s, const char *bytes, size_t count);

/* Whether what stands in place of a name or a path is itself a document. */
bool is_json_text(const char *wanted);

/* The document as UTF-8, comments and all, with more text after its last member. It has one. */
text json_extended(scope *s, text document, const char *more);

/* The same, with other text for the value of a member. Without that member, it is unchanged. */
text json_replaced(scope *s, text document, const char *key, const char *value);

/* Whether the file is such a document, and has one of the keys. `keys` ends with NULL. */
bool json_file_has(scope *s, const char *path, const char *const *keys);

/* The member with exactly this key, or NULL. A null member counts as absent. */
const cJSON *json_member(const cJSON *object, const char *key);

/* The text of a string member, or `fallback` if there is none. Refuses another type. */
const char *json_text(scope *s, const cJSON *object, const char *key, const char *fallback);

/* A member that is an object, or NULL if there is none. Refuses another type. */
const cJSON *json_object(scope *s, const cJSON *object, const char *key);

/* A number, or a string that holds a constant expression. A failure begins with `place`. */
real json_real(scope *s, const cJSON *item, const char *place);

/* A member that is a whole number in the range, or `fallback` if there is none. */
int json_whole(scope *s, const cJSON *object, const char *key, int least, int most, int fallback);

/* Refuses a file whose "format" is later than 1. */
void json_check_format(scope *s, const cJSON *object);

size_t json_count(const cJSON *container);

/* "a list", "a string" and so on, for messages. */
const char *json_kind(const cJSON *item);

/* Warns of each key that is not known, with the nearest that is. `known` ends with NULL. */
void json_check_keys(scope *s, const cJSON *object, const char *const *known);

#endif
