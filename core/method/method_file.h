/* Method files, as docs/methods.md describes them. */
#ifndef GLINT_METHOD_METHOD_FILE_H
#define GLINT_METHOD_METHOD_FILE_H

#include "analysis/tolerance.h"
#include "base/search.h"
#include "method/family.h"
#include "tableau/splitting.h"

/* What a file says of its method. Zero and UNDECIDED stand for silence. */
typedef struct claims {
    int order, stage_order;
    verdict symmetric, g_symplectic, parasitism_free;
} claims;

typedef struct method_file {
    const char *path, *name, *description;
    claims claims;
    glm glm; /* absent in a splitting method */
    splitting splitting;
    text content;
    named_reals parameters; /* of a family, with the values of this member */
} method_file;

extern const file_kind method_files;

/* By name, by path, or as the text itself. Settings may follow a name or a path: 4124:x=1/8. */
method_file method_file_read(scope *s, const char *wanted);
method_file method_file_parse(scope *s, const char *path, text content);

/* The member that has these values of the parameters. */
method_file method_file_member(scope *s, const method_file *family, const real *values);

/* The file's text, with the start and finish that it lacks taken from `whole`. */
text method_file_completed(scope *s, const method_file *file, const glm *whole);

/* A new file from the name, the description, the claims of order and symmetry, and the
 * coefficients. It is sure to load. */
text method_file_text(scope *s, const method_file *file);

#endif
