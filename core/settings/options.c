#include "settings/options.h"

#include <inttypes.h>
#include <string.h>

static const option_entry *first_entry(option_id id)
{
    const option_entry *entry = option_table;
    while (entry->id != id)
        entry++;
    return entry;
}

const char *option_name(option_id id)
{
    return first_entry(id)->name;
}

command_id command_named(scope *s, const char *name)
{
    for (command_id id = 0; id < COMMAND_COUNT; id++)
        if (!strcmp(name, command_names[id]))
            return id;
    if (!strcmp(name, "analyse"))
        return ANALYZE;
    if (!strcmp(name, "optimise"))
        return OPTIMIZE;
    refuse(s, "'%s' is not a command%s ('glint --help' lists them)", name,
           text_suggestion(s, name, command_names, COMMAND_COUNT));
}

const option_entry *option_named(scope *s, command_id command, const char *name)
{
    for (const option_entry *entry = option_table; entry->name; entry++)
        if (option_belongs(entry, command) && !strcmp(name, entry->name))
            return entry;
    refuse_option(s, command, text_of(s, "--%s", name), text_of(s, "--%s", name));
}

void refuse_option(scope *s, command_id command, const char *typed, const char *meant)
{
    strings names = {0};
    for (const option_entry *entry = option_table; entry->name; entry++)
        if (option_belongs(entry, command))
            strings_add(s, &names, text_of(s, "--%s", entry->name));
    refuse(s, "%s has no option %s%s ('glint %s --help' lists them)", command_names[command], typed,
           text_suggestion(s, meant, names.items, names.count), command_names[command]);
}

const char *option_text(const options *o, option_id id)
{
    const strings values = o->given[id];
    return values.count ? values.items[values.count - 1] : first_entry(id)->fallback;
}

void option_set(scope *s, options *o, option_id id, const char *value)
{
    o->given[id] = (strings){0};
    o->arrays[id] = NULL;
    if (value)
        strings_add(s, &o->given[id], value);
}

void option_set_array(scope *s, options *o, option_id id, const number_array *array)
{
    option_set(s, o, id, text_of(s, "the array for --%s", option_name(id)));
    o->arrays[id] = array;
}

void option_add(scope *s, options *o, option_id id, const char *value)
{
    if (o->arrays[id])
        option_set(s, o, id, NULL);
    strings_add(s, &o->given[id], value);
}

double option_number(scope *s, const options *o, option_id id)
{
    scope *at = scope_at(s, text_of(s, "--%s", option_name(id)));
    return constants_evaluate(at, &o->parameters, option_text(o, id));
}

static double *checked_copy(scope *s, const number_array *array, const char *name, size_t *count)
{
    *count = array->rows * array->columns;
    if (array->names.count || (array->rows > 1 && array->columns > 1))
        refuse(s, "the array for --%s must be one row or one column, without names", name);
    for (size_t i = 0; i < *count; i++)
        if (!isfinite(array->values[i]))
            refuse(s, "--%s, number %zu: the value must be a finite number", name, i + 1);
    return scope_copy(s, array->values, *count, sizeof(double));
}

double *option_numbers(scope *s, const options *o, option_id id, size_t *count)
{
    if (o->arrays[id])
        return checked_copy(s, o->arrays[id], option_name(id), count);
    const strings items = split_at_commas(s, text_join(s, o->given[id], ","));
    double *numbers = NEW(s, double, items.count);
    for (size_t i = 0; i < items.count; i++) {
        scope *at = scope_at(s, text_of(s, "--%s, number %zu", option_name(id), i + 1));
        numbers[i] = constants_evaluate(at, &o->parameters, items.items[i]);
        scope_close(at);
    }
    *count = items.count;
    return numbers;
}

int64_t option_whole(scope *s, const options *o, option_id id, int64_t least, int64_t most)
{
    const double value = option_number(s, o, id);
    if (value != floor(value) || value < (double)least || value > (double)most)
        refuse(s, "--%s must be a whole number from %" PRId64 " to %" PRId64 ", not %s",
               option_name(id), least, most, option_text(o, id));
    return (int64_t)value;
}

size_t option_choice(scope *s, const options *o, option_id id, const char *const *choices,
                     size_t count)
{
    const char *value = option_text(o, id);
    const size_t index = text_position(value, choices, count);
    if (index == count)
        refuse(s, "--%s takes %s, not '%s'%s", option_name(id), first_entry(id)->argument, value,
               text_suggestion(s, value, choices, count));
    return index;
}

strings split_at_commas(scope *s, const char *value)
{
    strings items = {0};
    int depth = 0;
    for (const char *c = value, *start = value;; c++) {
        depth += (*c == '(') - (*c == ')');
        if (*c && (*c != ',' || depth > 0))
            continue;
        strings_add(s, &items, text_trim(s, text_slice(s, start, (size_t)(c - start))));
        if (!*c)
            return items;
        start = c + 1;
    }
}

void options_exclude(scope *s, const options *o, option_id one, option_id other)
{
    if (option_given(o, one) && option_given(o, other))
        refuse(s, "give --%s or --%s, not both", option_name(one), option_name(other));
}

static void archive_array_of(archive *a, options *o, option_id id)
{
    const char *record = text_of(a->scope, "array.%s", option_name(id)),
               *names = text_of(a->scope, "%s.names", record),
               *shape = text_of(a->scope, "%s.columns", record);
    if (a->restoring ? !archive_has(a, record) : !o->arrays[id])
        return;
    number_array *array = NEW(a->scope, number_array, 1);
    if (!a->restoring)
        *array = *o->arrays[id];
    size_t count = array->rows * array->columns;
    array->values = archive_array(a, record, array->values, &count, sizeof(double));
    archive_strings(a, names, &array->names);
    ARCHIVE(a, shape, array->columns);
    array->rows = array->columns ? count / array->columns : 0;
    archive_require(a,
                    option_given(o, id) && count && array->rows * array->columns == count &&
                        (!array->names.count || array->names.count == array->columns),
                    record);
    o->arrays[id] = array;
}

/* By name, so that the table is free to grow. */
void options_archive(archive *a, options *o)
{
    strings pairs = {0};
    for (option_id id = 0; id < OPTION_COUNT; id++)
        for (size_t i = 0; i < o->given[id].count; i++) {
            strings_add(a->scope, &pairs, option_name(id));
            strings_add(a->scope, &pairs, o->given[id].items[i]);
        }
    archive_string(a, "problem", &o->operand);
    archive_strings(a, "options", &pairs);
    for (size_t i = 0; a->restoring && i < pairs.count; i += 2) {
        const option_entry *entry = option_table;
        while (entry->name &&
               (strcmp(entry->name, pairs.items[i]) != 0 || !option_belongs(entry, o->command)))
            entry++;
        archive_require(a, entry->name && i + 1 < pairs.count, "options");
        strings_add(a->scope, &o->given[entry->id], pairs.items[i + 1]);
    }
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (option_takes_array(id))
            archive_array_of(a, o, id);
}
