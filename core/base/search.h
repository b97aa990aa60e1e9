/* Finds methods, problems and solvers by name: in the folders of GLINT_PATH, then under
 * XDG_DATA_HOME, then where glint is installed or was built. Never in the working folder. */
#ifndef GLINT_BASE_SEARCH_H
#define GLINT_BASE_SEARCH_H

#include "base/text.h"

typedef struct file_kind {
    const char *noun;              /* "method" */
    const char *folder;            /* "methods" */
    const char *installed;         /* the folder of the shipped ones */
    const char *const *extensions; /* these two end with NULL */
    const char *const *built_in;
    /* Tells this kind's files from others with the same extension. A broken file is everyone's, so
     * that the user hears what is wrong with it. */
    bool (*owns)(scope *s, const char *path);
} file_kind;

/* The file that `wanted` stands for: itself if it has a '/' or one of the kind's extensions.
 * Refuses an unknown name, with the nearest known one. */
const char *search_find(scope *s, const file_kind *kind, const char *wanted);

strings search_built_in(scope *s, const file_kind *kind);

/* The files that a name can reach, sorted by name. */
strings search_list(scope *s, const file_kind *kind);

/* The build tree's folder of that name if the program runs from one, and else `installed`. */
const char *shipped_folder(scope *s, const char *name, const char *installed);

#endif
