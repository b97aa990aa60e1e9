#include "equations/user_functions.h"

#include "base/limits.h"

#include <string.h>

typedef struct user_function {
    const char *name, *body;
    strings arguments;
    bool open; /* a call of it is being written out */
} user_function;

typedef struct function_table {
    scope *scope;
    expression_graph *graph;
    const vocabulary *words;
    user_function *functions;
    size_t depth, written;
} function_table;

typedef struct call_frame {
    const vocabulary *outer;
    strings names;
    const expression *values;
} call_frame;

const char *formula_text(scope *s, const cJSON *item)
{
    if (item->valuestring)
        return item->valuestring;
    if (!cJSON_IsArray(item) || !item->child)
        refuse(s, "must be an expression in quotes, not %s", json_kind(item));
    text joined = text_new(s);
    for (const cJSON *line = item->child; line; line = line->next) {
        if (!cJSON_IsString(line))
            refuse(s, "a formula in a list is all strings, but this holds %s", json_kind(line));
        text_add(&joined, "%s%s", line->valuestring, line->next ? " " : "");
    }
    return joined.bytes;
}

static bool find_in_frame(void *context, const char *name, expression *meaning)
{
    const call_frame *frame = context;
    for (size_t i = 0; i < frame->names.count; i++)
        if (!strcmp(frame->names.items[i], name)) {
            *meaning = frame->values[i];
            return true;
        }
    return frame->outer->find(frame->outer->context, name, meaning);
}

static expression write_out(void *context, size_t index, const expression *arguments, size_t count)
{
    function_table *table = context;
    user_function *f = &table->functions[index];
    scope *at = scope_at(table->scope, text_of(table->scope, "functions.%.60s", f->name));
    if (count != f->arguments.count)
        refuse(at, "it takes %zu argument%s, but is called with %zu", f->arguments.count,
               f->arguments.count == 1 ? "" : "s", count);
    if (f->open)
        refuse(at, "it calls itself, directly or through another function");
    if (++table->depth > MAX_CALL_DEPTH)
        refuse(at, "calls are nested deeper than the limit of %d", MAX_CALL_DEPTH);
    table->written += strlen(f->body);
    if (table->written > MAX_INLINED_BYTES)
        refuse(at, "written out, the calls pass the limit of %d characters", MAX_INLINED_BYTES);
    vocabulary words = *table->words;
    words.find = find_in_frame;
    call_frame frame = {table->words, f->arguments, arguments};
    words.context = &frame;
    f->open = true;
    const expression value = parse_expression(at, table->graph, f->body, &words);
    f->open = false;
    table->depth--;
    scope_close(at);
    return value;
}

static user_function read_function(scope *s, const cJSON *item)
{
    scope *at = scope_at(s, text_of(s, "functions.%.60s", item->string));
    const char *heading = text_trim(s, item->string), *open = strchr(heading, '(');
    if (!open || !text_ends_with(heading, ")"))
        refuse(at, "write the name with its arguments, as in \"V(r)\"");
    const user_function f = {text_trim(s, text_slice(s, heading, (size_t)(open - heading))),
                             formula_text(at, item),
                             text_split(s, text_slice(s, open + 1, strlen(open) - 2), ",")};
    bool valid = is_valid_name(f.name);
    for (size_t i = 0; i < f.arguments.count; i++) {
        f.arguments.items[i] = text_trim(s, f.arguments.items[i]);
        valid &= is_valid_name(f.arguments.items[i]);
    }
    if (!valid || strings_repeated(s, f.arguments) || f.arguments.count > MAX_ARGUMENTS)
        refuse(at, "a function has a name, and from 1 to %d arguments with names that differ",
               MAX_ARGUMENTS);
    return f;
}

void user_functions_add(scope *s, expression_graph *g, const cJSON *given, vocabulary *words)
{
    if (json_count(given) > MAX_FUNCTIONS)
        refuse(s, "there are more functions than the limit of %d", MAX_FUNCTIONS);
    function_table *table = NEW(s, function_table, 1);
    *table = (function_table){s, g, words, NEW(s, user_function, json_count(given))};
    strings names = {0};
    for (const cJSON *item = given ? given->child : NULL; item; item = item->next) {
        table->functions[names.count] = read_function(s, item);
        strings_add(s, &names, table->functions[names.count].name);
    }
    if (names.count && strings_repeated(s, names))
        refuse(s, "the function %s is defined twice", strings_repeated(s, names));
    words->functions = (own_functions){names, write_out, table};
}

void user_functions_check(const vocabulary *words, size_t spare)
{
    function_table *table = words->functions.context;
    expression arguments[MAX_ARGUMENTS];
    for (size_t k = 0; k < words->functions.names.count; k++) {
        const size_t count = table->functions[k].arguments.count;
        for (size_t i = 0; i < count; i++)
            arguments[i] = graph_variable(table->graph, spare + i);
        write_out(table, k, arguments, count);
    }
}
