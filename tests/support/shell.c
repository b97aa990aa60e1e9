#include "support/shell.h"

#include "base/process.h"

#include <stdlib.h>

#define FORMAT_LINE(line, format)                                                                  \
    char line[8192];                                                                               \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    format_list_into(line, sizeof(line), format, arguments);                                       \
    va_end(arguments)

outcome shell(scope *s, const char *line)
{
    const char *command[] = {"bash", "-c", "bash -o pipefail -c \"$0\"; printf '\\n%d' $?", line,
                             NULL};
    const process_result ended =
        process_run(s, (strings){command, COUNT_OF(command) - 1}, (text){0});
    char *status = memrchr(ended.output.bytes, '\n', ended.output.length);
    *status++ = '\0';
    in_case("%s", line);
    EXPECT(!strstr(ended.errors.bytes, "Sanitizer") && !strstr(ended.errors.bytes, "runtime error"),
           "%s", ended.errors.bytes);
    return (outcome){(int)strtol(status, NULL, 10), ended.output.bytes, ended.errors.bytes};
}

static outcome expect_status(scope *s, int status, const char *line)
{
    const outcome ended = shell(s, line);
    EXPECT(ended.status == status, "%d, not %d: %s%.500s", ended.status, status, ended.err,
           ended.out);
    return ended;
}

const char *succeeds(scope *s, const char *format, ...)
{
    FORMAT_LINE(line, format);
    return expect_status(s, 0, line).out;
}

const char *silently(scope *s, const char *format, ...)
{
    FORMAT_LINE(line, format);
    const outcome ended = expect_status(s, 0, line);
    EXPECT(!*ended.err, "%s", ended.err);
    return ended.out;
}

void fails(scope *s, int status, const char *message, const char *format, ...)
{
    FORMAT_LINE(line, format);
    EXPECT_HAS(expect_status(s, status, line).err, message);
}

static void delete_tree(void *tree)
{
    cJSON_Delete(tree);
}

const cJSON *parsed(scope *s, const char *output)
{
    cJSON *tree = cJSON_ParseWithOpts(output, NULL, true);
    if (!tree)
        fail(s, GLINT_FAILED, "not JSON: %.200s", output);
    scope_defer(s, delete_tree, tree);
    return tree;
}

const cJSON *glint_json(scope *s, const char *format, ...)
{
    FORMAT_LINE(line, format);
    return parsed(s, succeeds(s, "glint %s --json", line));
}

const cJSON *item_at(scope *s, const cJSON *root, const char *path)
{
    const strings keys = text_split(s, path, "/");
    for (size_t i = 0; root && i < keys.count; i++)
        root = cJSON_IsArray(root) ? cJSON_GetArrayItem(root, (int)strtol(keys.items[i], NULL, 10))
                                   : json_member(root, keys.items[i]);
    return root;
}

double number_at(scope *s, const cJSON *root, const char *path)
{
    const cJSON *item = item_at(s, root, path);
    return cJSON_IsBool(item) ? cJSON_IsTrue(item) : cJSON_GetNumberValue(item);
}

const char *string_at(scope *s, const cJSON *root, const char *path)
{
    return cJSON_GetStringValue(item_at(s, root, path));
}

size_t count_rows(const char *csv)
{
    size_t lines = 0;
    for (; *csv; csv++)
        lines += *csv == '\n';
    return lines - 1;
}

double cell(scope *s, const char *csv, size_t row, const char *column)
{
    const strings names = text_split(s, text_slice(s, csv, strcspn(csv, "\n")), ",");
    const size_t index = text_position(column, names.items, names.count);
    if (index == names.count || row >= count_rows(csv))
        fail(s, GLINT_FAILED, "no row %zu or no column %s in %.200s", row, column, csv);
    for (size_t i = 0; i <= row; i++)
        csv = strchr(csv, '\n') + 1;
    for (size_t i = 0; i < index; i++)
        csv = strchr(csv, ',') + 1;
    return strtod(csv, NULL);
}

void write_plugin(scope *s, const char *path, const char *code)
{
    write_text(s, path, text_of(s, "#include <glint/plugin.h>\n%s\n", code));
}
