/* The warnings that were given in a scope, kept for a summary or a caller. */
#ifndef GLINT_BASE_JOURNAL_H
#define GLINT_BASE_JOURNAL_H

#include "base/archive.h"

typedef struct journal_entry {
    warning_kind kind;
    const char *message;
} journal_entry;

typedef struct journal {
    scope *owner;
    scope *scope; /* a child of the owner; it is this one's warnings that are kept, each once */
    journal_entry *entries;
    size_t count, capacity;
} journal;

/* A `private` one keeps the warnings from the owner's handlers. */
journal *journal_new(scope *owner, bool private);

/* Adds the warnings of another, which may be NULL, without giving them again. */
void journal_inherit(journal *j, const journal *other);

/* The first warning that casts doubt on the numbers, or NULL. */
const char *journal_doubt(const journal *j);

/* Restoring gives again the warnings that have not been given yet. */
void journal_archive(archive *a, journal *j);

/* What became of a run. An npy file has these numbers. */
typedef enum grade { GRADE_OK, GRADE_FAILED, GRADE_DOUBTFUL, GRADE_SKIPPED } grade;

typedef struct standing {
    grade grade;
    const char *reason; /* of a failure or a doubt */
} standing;

/* Either may be NULL. */
standing standing_of(const char *failure, const char *doubt);

typedef struct phrase {
    char text[1024];
} phrase;

/* "ok", "skipped", or "failed: " or "doubtful: " and the reason. */
phrase standing_text(standing status);

#endif
