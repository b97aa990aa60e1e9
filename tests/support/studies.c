#include "support/studies.h"

static void release(void *study)
{
    glint_study_free(study);
}

glint_study *study_of(scope *s, const char *command, const char *operand, const char *settings)
{
    glint_error error;
    glint_study *study = glint_study_new(command, operand, &error);
    if (!study)
        fail(s, error.status, "%s", error.message);
    scope_defer(s, release, study);
    const strings words = *settings ? text_split(s, settings, " ") : (strings){0};
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i], *end = word + strcspn(word, "=");
        if (glint_study_set(study, text_slice(s, word, (size_t)(end - word)), *end ? end + 1 : NULL,
                            &error))
            fail(s, error.status, "%s", error.message);
    }
    return study;
}

const char *study_failure(scope *s, glint_study *study)
{
    glint_error error;
    return glint_study_run(study, &error) ? text_of(s, "%s", error.message) : "";
}

glint_study *study_done(scope *s, glint_study *study)
{
    const char *failure = study_failure(s, study);
    EXPECT(!*failure, "%s", failure);
    return study;
}

double study_cell(const glint_study *study, size_t row, const char *column)
{
    const ptrdiff_t at = glint_study_column_named(study, column);
    return at < 0 || row >= glint_study_rows(study)
               ? (double)NAN
               : glint_study_values(study)[row * glint_study_columns(study) + (size_t)at];
}

text study_bytes(scope *s, const glint_study *study)
{
    text bytes = text_new(s);
    text_append(&bytes, glint_study_values(study),
                glint_study_rows(study) * glint_study_columns(study) * sizeof(double));
    return bytes;
}

bool same_bytes(text a, text b)
{
    return a.length && a.length == b.length && !memcmp(a.bytes, b.bytes, a.length);
}
