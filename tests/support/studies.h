/* Studies, through the public header alone. */
#ifndef GLINT_TESTS_STUDIES_H
#define GLINT_TESTS_STUDIES_H

#include "support/shell.h"

/* `settings` are such as "until=10 lyapunov". The study is freed with the scope. */
glint_study *study_of(scope *s, const char *command, const char *operand, const char *settings);

/* The message with which the run fails, or "". */
const char *study_failure(scope *s, glint_study *study);

/* Expects the run to succeed. */
glint_study *study_done(scope *s, glint_study *study);

double study_cell(const glint_study *study, size_t row, const char *column);
text study_bytes(scope *s, const glint_study *study);
bool same_bytes(text a, text b);

#endif
