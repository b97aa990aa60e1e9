/* Shared objects, loaded with libltdl. */
#ifndef GLINT_PLUGIN_MODULE_H
#define GLINT_PLUGIN_MODULE_H

#include "base/scope.h"

/* The address of a symbol of the file, which stays loaded until the scope closes. NULL if the file
 * lacks the symbol. A file that cannot load is refused, with the real reason. */
const void *module_symbol(scope *s, const char *path, const char *symbol);

/* Whether the file loads and has the symbol. It stays loaded, so that to load it again is cheap. */
bool module_has(scope *s, const char *path, const char *symbol);

/* Whether the path is on a file system that is mounted noexec. */
bool module_forbidden_at(const char *path);

/* Copies a plugin's table, which starts with its version and size, into the host's own, which is
 * zeroed and may be larger. Refuses a table from a later glint. */
void module_copy_table(scope *s, void *own, size_t own_size, int own_version, const void *table);

#endif
