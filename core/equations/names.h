/* The names of an equations file. Definitions may stand in any order. */
#ifndef GLINT_EQUATIONS_NAMES_H
#define GLINT_EQUATIONS_NAMES_H

#include "equations/lower.h"
#include "read/json_read.h"

#include <string.h>

typedef struct name_table name_table;

/* Variable i of the graph is variables.items[i], which is NULL for an element of an array. The
 * other names are the file's. Refuses a name that is not valid or stands twice. */
name_table *names_new(scope *s, lowering *w, strings variables, const cJSON *root);

/* Reads the definitions, and refuses those that refer to each other. Only keys may be read before.
 */
void names_read_all(name_table *table);

/* Whether the item needs none of the file's names. */
bool is_plain_constant(scope *s, const cJSON *item);

/* Whether a parameter needs the file's names, and so is a definition. */
bool is_derived(scope *s, const cJSON *parameter);

static inline bool is_indexed(const char *key)
{
    return strchr(key, '[');
}

indexed_name names_key(scope *s, name_table *table, const char *key);

/* Adds the terms of a member whose key is indexed. */
void names_terms(name_table *table, const cJSON *item, const char *place, summands *list);

/* Parses a JSON string, number or list of strings. A failure begins with `place`. */
expression names_parse(name_table *table, const cJSON *item, const char *place);

/* Of a variable or a definition. */
expression names_meaning(name_table *table, const char *name);

/* The same before it is lowered. */
expression names_written(name_table *table, const char *name);

#endif
