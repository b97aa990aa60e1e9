/* Whole files, and the paths that name them. */
#ifndef GLINT_BASE_FILE_H
#define GLINT_BASE_FILE_H

#include "base/text.h"

/* Refuses a file that cannot be read or is longer than `limit` bytes. */
text file_read(scope *s, const char *path, size_t limit);

/* Replaces the file so that a crash at any moment leaves either the old one or the new. */
void file_replace(scope *s, const char *path, const void *bytes, size_t count);

/* Syncs the folder that holds the file. Until then, a power cut may undo its creation or renaming.
 */
void file_sync_name(scope *s, const char *path);

/* Writes all the bytes to a descriptor. Returns false, with errno set, if it cannot. */
bool file_write_all(int descriptor, const void *bytes, size_t count);

/* Has the descriptor closed with the scope. */
void file_close_later(scope *s, int descriptor);

bool file_exists(const char *path);

const char *path_name(const char *path);
const char *path_stem(scope *s, const char *path);
const char *path_folder(scope *s, const char *path);

/* The path from the root, with links resolved if the file exists. */
const char *path_absolute(scope *s, const char *path);

/* The folder that an XDG variable names, or `fallback` under HOME, or NULL. */
const char *path_xdg(scope *s, const char *variable, const char *fallback);

#endif
