/* The names of an equations file. Definitions may stand in any order. */
#ifndef GLINT_EQUATIONS_NAMES_H
#define GLINT_EQUATIONS_NAMES_H

#include "algebra/parser.h"
#include "read/json_read.h"

typedef struct name_table name_table;

/* Variable i of the graph is variables.items[i]. The other names are the file's. Refuses a
 * name that is not valid or stands twice, and definitions that refer to each other. */
name_table *names_new(scope *s, expression_graph *g, strings variables, const cJSON *root);

/* Whether the item needs none of the file's names. A parameter that does is a definition. */
bool is_plain_constant(scope *s, const cJSON *item);

/* Parses a JSON string, number or list of strings. A failure begins with `place`. */
expression names_parse(name_table *table, const cJSON *item, const char *place);

/* Of a variable or a definition. */
expression names_meaning(name_table *table, const char *name);

#endif
