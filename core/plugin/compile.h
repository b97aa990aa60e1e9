/* Compiles a plugin's source, or an equations file, with $CC (or $CXX) and $CFLAGS. */
#ifndef GLINT_PLUGIN_COMPILE_H
#define GLINT_PLUGIN_COMPILE_H

#include "base/text.h"

bool is_source(const char *path);
bool holds_equations(const char *path);

text read_source(scope *s, const char *path);

/* The text that the compiler gets from compile_portable. */
text source_text(scope *s, const char *path);

typedef struct compiled {
    const char *path;
    uint64_t content_hash; /* of the source and of the user's files that it includes */
} compiled;

/* The shared object in the user's cache, built unless it is there already. The compiler's messages
 * become a warning or a failure, as they are. */
compiled compile_cached(scope *s, const char *path);

/* The same for a plugin that is to be kept, and so needs kernels for every instruction set. */
compiled compile_portable(scope *s, const char *path);

/* The same for an equations file that has been read, or that is in no file. `sizes` are as
 * for equations_parse_sized. With `tangents`, it gets a `variational` kernel. */
compiled compile_content(scope *s, const char *path, text content, strings sizes, bool tangents);

#endif
