#include "method/method_file.h"

#include <string.h>

static void add_matrix(text *out, char key, matrix m)
{
    enum { DIGITS = 40 };
    text_add(out, "\n    \"%c\": [", key);
    for (size_t i = 0; i < m.rows; i++) {
        text_add(out, "%s[", i ? ",\n          " : "");
        for (size_t j = 0; j < m.columns; j++) {
            const numeral entry = format_real(AT(m, i, j), DIGITS);
            const char *quote = strpbrk(entry.text, "/.e") ? "\"" : "";
            text_add(out, "%s%s%s%s", j ? ", " : "", quote, entry.text, quote);
        }
        text_add(out, "]");
    }
    text_add(out, "]%s", key == 'V' ? "" : ",");
}

static void add_tableau(text *out, const char *key, const tableau *t)
{
    text_add(out, ",\n  \"%s\": {", key);
    if (t->A.rows) {
        add_matrix(out, 'A', t->A);
        add_matrix(out, 'U', t->U);
        add_matrix(out, 'B', t->B);
    }
    add_matrix(out, 'V', t->V);
    text_add(out, "\n  }");
}

text method_file_completed(scope *s, const method_file *file, const glm *whole)
{
    text members = text_new(s);
    if (!tableau_present(&file->glm.start))
        add_tableau(&members, "start", &whole->start);
    if (!tableau_present(&file->glm.finish))
        add_tableau(&members, "finish", &whole->finish);
    const text completed = json_extended(s, file->content, members.bytes);
    /* What cannot be read back must not replace the user's file. */
    scope *trial = scope_at(s, "the completed file would be refused");
    json_parse(trial, completed.bytes, completed.length);
    scope_close(trial);
    return completed;
}
