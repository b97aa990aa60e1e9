/* cJSON knows no comments, rounds numbers to doubles, and reports errors without a reason. So the
 * text is first checked and rewritten as strict JSON, with each number as a marked string. */
#include "read/json_read.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/limits.h"

#include <pthread.h>
#include <string.h>

/* No UTF-8 text holds this byte. */
static const char NUMBER_MARK = '\xFF';

typedef struct rewriter {
    scope *scope;
    const char *start, *at;
    text strict;
    size_t values;
    const char *value_start, *last_member_end;      /* of the latest member of the document */
    const char *sought, *sought_start, *sought_end; /* a key, and where its value stands */
} rewriter;

_Noreturn static void reject(const rewriter *r, const char *reason)
{
    size_t line = 1;
    const char *line_start = r->start;
    for (const char *c = r->start; c < r->at; c++)
        if (*c == '\n') {
            line++;
            line_start = c + 1;
        }
    const bool curly = !strncmp(r->at, "\u201C", 3) || !strncmp(r->at, "\u201D", 3);
    refuse(r->scope, "line %zu, column %zu: %s%s", line,
           text_width(line_start, (size_t)(r->at - line_start)) + 1, reason,
           !*r->at                   ? ", but the file ends"
           : curly || *r->at == '\'' ? "; JSON takes straight double quotes"
                                     : "");
}

static void skip_blanks(rewriter *r)
{
    for (;;)
        if (space_length(r->at)) {
            r->at += space_length(r->at);
        } else if (*r->at == '#' || !strncmp(r->at, "//", 2)) {
            r->at += strcspn(r->at, "\n");
        } else if (!strncmp(r->at, "/*", 2)) {
            const char *end = strstr(r->at + 2, "*/");
            if (!end)
                reject(r, "this comment never ends");
            r->at = end + 2;
        } else {
            return;
        }
}

static void copy(rewriter *r, size_t count)
{
    text_append(&r->strict, r->at, count);
    r->at += count;
}

static void copy_escape(rewriter *r)
{
    if (r->at[1] != 'u') {
        if (!r->at[1] || !strchr("\"\\/bfnrt", r->at[1]))
            reject(r, "a backslash in a string must be written twice");
        copy(r, 2);
        return;
    }
    for (size_t i = 2; i < 6; i++)
        if (!r->at[i] || !strchr("0123456789abcdefABCDEF", r->at[i]))
            reject(r, "\\u takes four hexadecimal digits");
    if (!strncmp(r->at, "\\u0000", 6))
        reject(r, "a string cannot hold \\u0000");
    copy(r, 6);
}

static void copy_string(rewriter *r)
{
    const char *opening = r->at;
    copy(r, 1);
    for (;;) {
        copy(r, strcspn(r->at, "\"\\\n"));
        if (*r->at != '\\')
            break;
        copy_escape(r);
    }
    if (*r->at != '"') {
        r->at = opening;
        reject(r, "this string has no closing quote on its line");
    }
    copy(r, 1);
}

static void copy_number(rewriter *r)
{
    const char *end = r->at + strspn(r->at, "+-");
    end += strspn(end, "0123456789.");
    if (*end && strchr("eEdD", *end)) {
        end += 1 + strspn(end + 1, "+-");
        end += strspn(end, "0123456789");
    }
    const char *next = end + strspn(end, " ");
    const bool comment = next[0] == '/' && (next[1] == '*' || next[1] == '/');
    /* In 3//4 the slashes are no comment: they stand between digits. */
    const bool rational = !strncmp(end, "//", 2) && end[2] >= '0' && end[2] <= '9';
    if (rational || (*next && strchr("/*^+-(", *next) && !comment))
        reject(r, "an expression needs quotes, as in \"1/6\"");
    text_append(&r->strict, (char[]){'"', NUMBER_MARK}, 2);
    copy(r, (size_t)(end - r->at));
    text_append(&r->strict, "\"", 1);
}

static void copy_value(rewriter *r, int depth);

static void copy_key(rewriter *r)
{
    if (*r->at != '"')
        reject(r, "expected a key in double quotes");
    copy_string(r);
    skip_blanks(r);
    if (*r->at != ':')
        reject(r, "expected ':' after the key");
    copy(r, 1);
}

static void copy_container(rewriter *r, int depth)
{
    const char closing = *r->at == '{' ? '}' : ']';
    if (depth == MAX_JSON_DEPTH)
        reject(r, text_of(r->scope, "brackets nest deeper than the limit of %d", MAX_JSON_DEPTH));
    copy(r, 1);
    for (skip_blanks(r); *r->at != closing;) {
        const size_t key = r->strict.length;
        if (closing == '}')
            copy_key(r);
        const bool is_sought = depth == 0 && r->sought && !strcmp(r->strict.bytes + key, r->sought);
        copy_value(r, depth + 1);
        if (is_sought)
            r->sought_start = r->value_start, r->sought_end = r->last_member_end;
        if (*r->at == closing)
            break;
        if (*r->at != ',')
            reject(r, closing == '}' ? "expected ',' or '}'" : "expected ',' or ']'");
        r->at++;
        skip_blanks(r);
        if (*r->at != closing)
            text_append(&r->strict, ",", 1);
    }
    copy(r, 1);
}

static void copy_value(rewriter *r, int depth)
{
    skip_blanks(r);
    if (depth == 1)
        r->value_start = r->at;
    if (++r->values > MAX_JSON_VALUES)
        reject(r, text_of(r->scope, "more values than the limit of %d", MAX_JSON_VALUES));
    if (*r->at == '{' || *r->at == '[')
        copy_container(r, depth);
    else if (*r->at == '"')
        copy_string(r);
    else if (*r->at && strchr("+-.0123456789", *r->at))
        copy_number(r);
    else if (!strncmp(r->at, "true", 4) || !strncmp(r->at, "null", 4))
        copy(r, 4);
    else if (!strncmp(r->at, "false", 5))
        copy(r, 5);
    else
        reject(r, "expected a number, a string in double quotes, a list or an object");
    if (depth == 1)
        r->last_member_end = r->at;
    skip_blanks(r);
}

static void refuse_duplicates(scope *s, const cJSON *object)
{
    scope *work = scope_child(s);
    strings keys = {0};
    for (const cJSON *member = object->child; member; member = member->next)
        strings_add(work, &keys, member->string);
    const char *repeated = strings_repeated(work, keys);
    if (repeated)
        refuse(s, "the key \"%s\" appears twice", repeated);
    scope_close(work);
}

static void finish_tree(scope *s, cJSON *item)
{
    if (cJSON_IsString(item) && item->valuestring[0] == NUMBER_MARK) {
        memmove(item->valuestring, item->valuestring + 1, strlen(item->valuestring));
        item->type = cJSON_Raw;
    }
    if (cJSON_IsObject(item))
        refuse_duplicates(s, item);
    for (cJSON *child = item->child; child; child = child->next)
        finish_tree(s, child);
}

static void delete_tree(void *tree)
{
    cJSON_Delete(tree);
}

static rewriter rewrite(scope *s, const char *bytes, size_t count, const char *sought)
{
    const char *start = decode_text(s, bytes, count).bytes;
    rewriter r = {.scope = s, .start = start, .at = start, .strict = text_new(s), .sought = sought};
    skip_blanks(&r);
    if (*r.at != '{')
        reject(&r, "expected a JSON object, which starts with '{'");
    copy_value(&r, 0);
    if (*r.at)
        reject(&r, "there is text after the closing '}'");
    return r;
}

text json_extended(scope *s, text document, const char *more)
{
    const rewriter r = rewrite(s, document.bytes, document.length, NULL);
    text result = text_new(s);
    text_append(&result, r.start, (size_t)(r.last_member_end - r.start));
    text_add(&result, "%s%s", more, r.last_member_end);
    return result;
}

text json_replaced(scope *s, text document, const char *key, const char *value)
{
    const rewriter r = rewrite(s, document.bytes, document.length, text_of(s, "\"%s\":", key));
    if (!r.sought_start)
        return document;
    text result = text_new(s);
    text_append(&result, r.start, (size_t)(r.sought_start - r.start));
    text_add(&result, "%s%s", value, r.sought_end);
    return result;
}

cJSON *json_parse(scope *s, const char *bytes, size_t count)
{
    scope *work = scope_child(s);
    const rewriter r = rewrite(work, bytes, count, NULL);
    static pthread_mutex_t parser_lock = PTHREAD_MUTEX_INITIALIZER; /* cJSON writes a global */
    pthread_mutex_lock(&parser_lock);
    cJSON *tree = cJSON_Parse(r.strict.bytes);
    pthread_mutex_unlock(&parser_lock);
    if (!tree && strcasestr(r.strict.bytes, "\\ud"))
        refuse(s, "a \\u escape is half of a surrogate pair");
    if (!tree)
        fail_out_of_memory(s);
    scope_defer(s, delete_tree, tree);
    scope_close(work);
    finish_tree(s, tree);
    return tree;
}

typedef struct inquiry {
    scope *scope;
    const char *path, *const *keys;
    bool found;
} inquiry;

static void inquire(void *context)
{
    inquiry *q = context;
    const text content = file_read(q->scope, q->path, MAX_JSON_BYTES);
    const cJSON *root = json_parse(q->scope, content.bytes, content.length);
    for (const char *const *key = q->keys; *key; key++)
        q->found |= json_member(root, *key) != NULL;
}

bool json_file_has(scope *s, const char *path, const char *const *keys)
{
    inquiry q = {scope_child(s), path, keys, false};
    scope_try(s, inquire, &q, NULL);
    scope_close(q.scope);
    return q.found;
}
