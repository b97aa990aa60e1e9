#include "base/journal.h"

#include <string.h>

/* A file with a million unknown keys is told of as many, but a summary need not list them. */
enum { MOST_NOTES = 100 };

static bool has(const journal *j, const char *message)
{
    for (size_t i = 0; i < j->count; i++)
        if (!strcmp(j->entries[i].message, message))
            return true;
    return false;
}

static void keep(void *context, warning_kind kind, const char *message)
{
    journal *j = context;
    if ((j->count >= MOST_NOTES && !warning_traits[kind].casts_doubt) || has(j, message))
        return;
    j->entries =
        scope_reserve(j->owner, j->entries, &j->capacity, j->count + 1, sizeof *j->entries);
    j->entries[j->count] = (journal_entry){kind, text_of(j->owner, "%s", message)};
    j->count++;
}

void journal_inherit(journal *j, const journal *other)
{
    for (size_t i = 0; other && i < other->count; i++)
        keep(j, other->entries[i].kind, other->entries[i].message);
}

journal *journal_new(scope *owner, bool private)
{
    journal *j = NEW(owner, journal, 1);
    j->owner = owner;
    j->scope = scope_listening(owner, keep, j, private);
    return j;
}

const char *journal_doubt(const journal *j)
{
    for (size_t i = 0; i < j->count; i++)
        if (warning_traits[j->entries[i].kind].casts_doubt)
            return j->entries[i].message;
    return NULL;
}

void journal_archive(archive *a, journal *j)
{
    strings pairs = {0};
    for (size_t i = 0; i < j->count; i++) {
        strings_add(a->scope, &pairs, warning_traits[j->entries[i].kind].name);
        strings_add(a->scope, &pairs, j->entries[i].message);
    }
    if (!archive_has(a, "warnings"))
        return;
    archive_strings(a, "warnings", &pairs);
    for (size_t i = 0; a->restoring && i + 1 < pairs.count; i += 2)
        for (warning_kind kind = 0; kind < WARNING_KINDS; kind++)
            if (!strcmp(pairs.items[i], warning_traits[kind].name) && !has(j, pairs.items[i + 1]))
                warn(j->scope, kind, "%s", pairs.items[i + 1]);
}

standing standing_of(const char *failure, const char *doubt)
{
    return failure ? (standing){GRADE_FAILED, failure}
                   : (standing){doubt ? GRADE_DOUBTFUL : GRADE_OK, doubt};
}

phrase standing_text(standing status)
{
    if (status.grade == GRADE_SKIPPED)
        return (phrase){"skipped"};
    phrase said = {"ok"};
    if (status.grade != GRADE_OK)
        format_into(said.text, sizeof said.text, "%s: %s",
                    status.grade == GRADE_FAILED ? "failed" : "doubtful", status.reason);
    return said;
}
