#include "method/method_file.h"

#include <string.h>

static void add_row(text *out, matrix m, size_t i)
{
    enum { DIGITS = 40 };
    text_add(out, "[");
    for (size_t j = 0; j < m.columns; j++) {
        const numeral entry = format_real(AT(m, i, j), DIGITS);
        const char *quote = strpbrk(entry.text, "/.e") ? "\"" : "";
        text_add(out, "%s%s%s%s", j ? ", " : "", quote, entry.text, quote);
    }
    text_add(out, "]");
}

static void add_matrix(text *out, int indent, char key, matrix m)
{
    text_add(out, "\n%*s\"%c\": [", indent, "", key);
    for (size_t i = 0; i < m.rows; i++) {
        if (i)
            text_add(out, ",\n%*s", indent + 6, "");
        add_row(out, m, i);
    }
    text_add(out, "]%s", key == 'V' ? "" : ",");
}

static void add_matrices(text *out, int indent, const tableau *t)
{
    if (t->A.rows) {
        add_matrix(out, indent, 'A', t->A);
        add_matrix(out, indent, 'U', t->U);
        add_matrix(out, indent, 'B', t->B);
    }
    add_matrix(out, indent, 'V', t->V);
}

static void add_tableau(text *out, const char *key, const tableau *t)
{
    text_add(out, ",\n  \"%s\": {", key);
    add_matrices(out, 4, t);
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

static void add_string(text *out, const char *key, const char *value)
{
    text_add(out, "\n  \"%s\": \"", key);
    for (const unsigned char *c = (const unsigned char *)value; *c; c++)
        text_add(out, *c < ' ' ? "\\u%04x" : *c == '"' || *c == '\\' ? "\\%c" : "%c", *c);
    text_add(out, "\",");
}

static void add_moves(text *out, const splitting *m)
{
    text_add(out, "\n  \"drift\": ");
    add_row(out, m->drifts, 0);
    text_add(out, ",\n  \"kick\": ");
    add_row(out, matrix_beside(out->owner, m->kicks, matrix_new(out->owner, 1, 1)), 0);
}

text method_file_text(scope *s, const method_file *file)
{
    text out = text_from(s, "{");
    add_string(&out, "name", file->name);
    add_string(&out, "description", file->description);
    if (file->claims.order)
        text_add(&out, "\n  \"order\": %d,", file->claims.order);
    if (file->claims.symmetric != UNDECIDED)
        text_add(&out, "\n  \"symmetric\": %s,",
                 file->claims.symmetric == HOLDS ? "true" : "false");
    const int digits = MAXIMUM(file->glm.digits.inherited, file->splitting.digits.inherited);
    if (digits > 0)
        text_add(&out, "\n  \"digits\": %d,", digits);
    if (splitting_present(&file->splitting))
        add_moves(&out, &file->splitting);
    else
        add_matrices(&out, 2, &file->glm.step);
    if (tableau_present(&file->glm.start))
        add_tableau(&out, "start", &file->glm.start);
    if (tableau_present(&file->glm.finish))
        add_tableau(&out, "finish", &file->glm.finish);
    text_add(&out, "\n}\n");
    scope *trial = scope_child(s);
    method_file_parse(trial, "the new file would be refused", out);
    scope_close(trial);
    return out;
}
