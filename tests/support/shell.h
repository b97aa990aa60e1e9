/* Runs command lines as a user would, with this build's glint first on the path. */
#ifndef GLINT_TESTS_SHELL_H
#define GLINT_TESTS_SHELL_H

#include "support/harness.h"

typedef struct outcome {
    int status;
    const char *out, *err;
} outcome;

outcome shell(scope *s, const char *line);

/* These expect a status. `succeeds` returns standard output, and `silently` allows no warning. */
const char *succeeds(scope *s, const char *format, ...) PRINTF_LIKE(2);
const char *silently(scope *s, const char *format, ...) PRINTF_LIKE(2);
void fails(scope *s, int status, const char *message, const char *format, ...) PRINTF_LIKE(4);

/* Any JSON value. */
const cJSON *parsed(scope *s, const char *output);

/* What `glint ARGUMENTS --json` prints. */
const cJSON *glint_json(scope *s, const char *format, ...) PRINTF_LIKE(2);

/* A path is keys and indices between slashes. What is missing or null is NULL, or NaN. */
const cJSON *item_at(scope *s, const cJSON *root, const char *path);
double number_at(scope *s, const cJSON *root, const char *path);
const char *string_at(scope *s, const cJSON *root, const char *path);

/* CSV with no quotes. Row 0 is the first below the header. */
size_t count_rows(const char *csv);
double cell(scope *s, const char *csv, size_t row, const char *column);

/* Writes a plugin: the header, then the code. */
void write_plugin(scope *s, const char *path, const char *code);

#define RHS(body)                                                                                  \
    "static int rhs(const glint_instance *self, double t, const double *y, double *f) {" body      \
    "; return 0;}\n"

#endif
