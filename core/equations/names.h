/* The names of an equations file. Definitions may stand in any order. */
#ifndef GLINT_EQUATIONS_NAMES_H
#define GLINT_EQUATIONS_NAMES_H

#include "algebra/parser.h"
#include "read/json_read.h"

typedef struct name_table name_table;

/* Variable i of the graph is variables.items[i]. `definitions` is a JSON object, or NULL. Refuses a
 * name that is not valid or stands twice, and definitions that refer to each other. */
name_table *names_new(scope *s, expression_graph *g, strings variables, const cJSON *definitions);

/* Parses a JSON string or number. A failure begins with `place`. */
expression names_parse(name_table *table, const cJSON *item, const char *place);

#endif
