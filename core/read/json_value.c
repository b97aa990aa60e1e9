/* Takes typed values from a parsed document. */
#include "read/json_read.h"

#include "algebra/parser.h"
#include "base/file.h"

#include <string.h>

const cJSON *json_member(const cJSON *object, const char *key)
{
    const cJSON *member = cJSON_GetObjectItemCaseSensitive(object, key);
    return cJSON_IsNull(member) ? NULL : member;
}

const char *json_text(scope *s, const cJSON *object, const char *key, const char *fallback)
{
    const cJSON *member = json_member(object, key);
    if (!member)
        return fallback;
    if (!member->valuestring)
        refuse(s, "\"%s\" must be a string, not %s", key, json_kind(member));
    return member->valuestring;
}

const cJSON *json_object(scope *s, const cJSON *object, const char *key)
{
    const cJSON *member = json_member(object, key);
    if (member && !cJSON_IsObject(member))
        refuse(s, "\"%s\" must be an object, not %s", key, json_kind(member));
    return member;
}

real json_real(scope *s, const cJSON *item, const char *place)
{
    scope *at = scope_at(s, place);
    if (!item->valuestring)
        refuse(at, "must be a number or an expression in quotes, not %s", json_kind(item));
    const real value = parse_constant(at, item->valuestring);
    scope_close(at);
    return value;
}

int json_whole(scope *s, const cJSON *object, const char *key, int least, int most, int fallback)
{
    const cJSON *member = json_member(object, key);
    if (!member)
        return fallback;
    const double value = real_to_double(json_real(s, member, key));
    if (value != floor(value) || value < least || value > most)
        refuse(s, "\"%s\" must be a whole number from %d to %d", key, least, most);
    return (int)value;
}

void json_check_format(scope *s, const cJSON *object)
{
    const int format = json_whole(s, object, "format", 1, 1000000, 1);
    if (format > 1)
        refuse(s, "the file has format %d, but this glint knows only format 1; upgrade glint",
               format);
}

size_t json_count(const cJSON *container)
{
    return (size_t)cJSON_GetArraySize(container);
}

const char *json_kind(const cJSON *item)
{
    return cJSON_IsArray(item)    ? "a list"
           : cJSON_IsObject(item) ? "an object"
           : cJSON_IsString(item) ? "a string"
           : cJSON_IsRaw(item)    ? "a number"
           : cJSON_IsBool(item)   ? "true or false"
                                  : "null";
}

void json_check_keys(scope *s, const cJSON *object, const char *const *known)
{
    enum { MOST_WARNINGS = 20 };
    size_t count = 0, warnings = 0;
    while (known[count])
        count++;
    for (const cJSON *member = object->child; member; member = member->next) {
        size_t i = 0;
        while (i < count && strcmp(known[i], member->string) != 0)
            i++;
        if (i == count && warnings++ < MOST_WARNINGS)
            warn(s, NOTE_INPUT, "the key \"%s\" is unknown and ignored%s", member->string,
                 text_suggestion(s, member->string, known, count));
    }
}

bool is_json_text(const char *wanted)
{
    return wanted[strspn(wanted, " \t\r\n")] == '{' && strchr(wanted, '"') && !file_exists(wanted);
}
