/* Named records of bytes, which is what a checkpoint is. One function both saves and restores an
 * object, so that the two cannot disagree. docs/checkpoints.md gives the format. */
#ifndef GLINT_BASE_ARCHIVE_H
#define GLINT_BASE_ARCHIVE_H

#include "base/text.h"

typedef struct archive {
    scope *scope; /* owns what is restored, and names the file in failures */
    bool restoring;
    text content;
} archive;

archive *archive_new(scope *s);

/* Appends the checksum. */
text archive_seal(archive *a);

/* Refuses what is not an archive, is damaged, or has a later format. */
archive *archive_open(scope *s, text content);

/* Whether the file is empty or starts as an archive does. */
bool archive_resembles(const char *path);

/* Saves or restores a record. Refuses one that is missing or of another size. */
void archive_bytes(archive *a, const char *name, void *bytes, size_t size);
#define ARCHIVE(a, name, object) archive_bytes(a, name, &(object), sizeof(object))

/* As archive_bytes, for a record that only speeds things up, and that another version of glint may
 * lay out differently. Returns false, and restores nothing, if it is missing or of another size. */
bool archive_optional(archive *a, const char *name, void *bytes, size_t size);

/* Whether a record that earlier releases did not save is there to restore. True when saving. */
bool archive_has(const archive *a, const char *name);

/* A record of any size: restoring allocates it. */
void *archive_array(archive *a, const char *name, const void *items, size_t *count, size_t size);
void archive_strings(archive *a, const char *name, strings *list);
void archive_string(archive *a, const char *name, const char **string);

/* Refuses the archive unless something that was restored from it makes sense. */
void archive_require(archive *a, bool sensible, const char *name);

#endif
