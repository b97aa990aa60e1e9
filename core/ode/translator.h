/* What the parts of the translation of a formula share. */
#ifndef GLINT_ODE_TRANSLATOR_H
#define GLINT_ODE_TRANSLATOR_H

#include "ode/symbols.h"

enum { MOST_LOCALS = 64 };

/* An argument of a function, or an index. */
typedef struct local {
    const char *name, *spelling;
} local;

typedef struct translator translator;
struct translator {
    symbols *table;
    const statement *statement;
    const char *at;
    text *out;
    void (*formula)(translator *x); /* translates a whole formula from `at` on */
    local locals[MOST_LOCALS];
    size_t local_count;
    const double *term; /* the value of i', inside "sum ... of" */
    /* How far names give way to their formulas: not at all; all constants but parameters; all. */
    enum { BY_NAME, BY_PARAMETERS, BY_VALUE } constants;
    int depth;
};

/* Names the line, and shows the text at which the translation stands. */
_Noreturn void translator_reject(const translator *x, const char *format, ...) PRINTF_LIKE(2);

/* Warns once for a line. */
void translator_warn(translator *x, const char *message);

/* Takes the text if it comes next, in either letter case. */
bool translator_accept(translator *x, const char *wanted);
void translator_expect(translator *x, const char *wanted);

void translator_write(translator *x, const char *piece);

/* Counts work against the limit for a file. */
void translator_spend(const translator *x, size_t work);

/* Returns the spelling. */
const char *translator_add_local(translator *x, const char *name, size_t length);

/* Translates a formula up to `closing`, and passes that. */
void translate_until(translator *x, const char *closing);

#endif
