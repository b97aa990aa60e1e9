#include "report/json_write.h"

#include "base/encoding.h"

#include <stdlib.h>
#include <string.h>

static void delete_tree(void *tree)
{
    cJSON_Delete(tree);
}

static json root_of(scope *s, cJSON *node)
{
    if (!node)
        fail_out_of_memory(s);
    scope_defer(s, delete_tree, node);
    return (json){s, node};
}

json json_new_object(scope *s)
{
    return root_of(s, cJSON_CreateObject());
}

json json_new_array(scope *s)
{
    return root_of(s, cJSON_CreateArray());
}

static json put(json container, const char *key, cJSON *item)
{
    if (!(key ? cJSON_AddItemToObject(container.node, key, item)
              : cJSON_AddItemToArray(container.node, item))) {
        cJSON_Delete(item);
        fail_out_of_memory(container.owner);
    }
    return (json){container.owner, item};
}

json json_put_object(json container, const char *key)
{
    return put(container, key, cJSON_CreateObject());
}

json json_put_array(json container, const char *key)
{
    return put(container, key, cJSON_CreateArray());
}

void json_put_number(json container, const char *key, double value)
{
    put(container, key,
        isfinite(value) ? cJSON_CreateRaw(format_double(value).text) : cJSON_CreateNull());
}

/* As one node, since a node for each number would take more memory than a large problem's run. */
void json_put_numbers(json container, const char *key, const double *values, size_t count)
{
    scope *s = scope_child(container.owner);
    const size_t room = (count + 1) * sizeof format_double(0);
    text list = {s, NEW(s, char, room), 0, room};
    text_add(&list, "[");
    for (size_t i = 0; i < count; i++)
        text_add(&list, "%s%s", i ? ", " : "",
                 isfinite(values[i]) ? format_double(values[i]).text : "null");
    text_add(&list, "]");
    put(container, key, cJSON_CreateRaw(list.bytes));
    scope_close(s);
}

void json_put_string(json container, const char *key, const char *value)
{
    put(container, key, value ? cJSON_CreateString(value) : cJSON_CreateNull());
}

void json_put_strings(json container, const char *key, strings values)
{
    const json list = json_put_array(container, key);
    for (size_t i = 0; i < values.count; i++)
        json_put_string(list, NULL, values.items[i]);
}

void json_put_bool(json container, const char *key, bool value)
{
    put(container, key, cJSON_CreateBool(value));
}

void json_put_warnings(json object, const journal *warnings)
{
    const json list = json_put_array(object, "warnings");
    for (size_t i = 0; i < warnings->count; i++) {
        const json one = json_put_object(list, NULL);
        json_put_string(one, "kind", warning_traits[warnings->entries[i].kind].name);
        json_put_string(one, "message", warnings->entries[i].message);
    }
    json_put_bool(object, "doubtful", journal_doubt(warnings));
}

text json_printed(json whole)
{
    char *const bare = cJSON_Print(whole.node);
    const size_t length = bare ? strlen(bare) : 0;
    char *const printed = bare ? realloc(bare, length + 2) : NULL; /* a copy may be large */
    scope_defer(whole.owner, free, printed ? printed : bare);
    if (!printed)
        fail_out_of_memory(whole.owner);
    /* A file's name, or a plugin's, may hold any bytes. */
    for (char *c = printed; *c; c += utf8_length(c))
        if (!utf8_length(c))
            *c = '?';
    text out = {whole.owner, printed, length, length + 2};
    text_append(&out, "\n", 1);
    return out;
}
