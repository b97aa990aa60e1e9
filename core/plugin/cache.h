/* The folder of compiled plugins. What is in it gets run, so it must be the user's alone. */
#ifndef GLINT_PLUGIN_CACHE_H
#define GLINT_PLUGIN_CACHE_H

#include "base/text.h"

/* glint under XDG_CACHE_HOME; or, with a warning, a folder that goes when the scope closes. */
const char *cache_folder(scope *s);

/* A new private folder within another, removed with its files when the scope closes. */
const char *scratch_folder(scope *s, const char *parent);

/* Puts a file in the cache, with a checksum at its end, which a loader ignores. Runs that race see
 * a whole file or none. */
void cache_store(scope *s, const char *path, text content);

/* What was stored. Its `bytes` are NULL if the file is missing or damaged. */
text cache_fetch(scope *s, const char *path);

#endif
