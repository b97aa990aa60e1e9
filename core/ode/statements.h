/* The lines of an .ode file, each taken apart into statements of the form "name = formula". */
#ifndef GLINT_ODE_STATEMENTS_H
#define GLINT_ODE_STATEMENTS_H

#include "base/text.h"

typedef enum statement_kind {
    /* These give a name its meaning. */
    ODE_SLOPE,
    ODE_MOMENTUM,
    ODE_POSITION,
    ODE_VELOCITY,
    ODE_PARAMETER,
    ODE_NUMBER,
    ODE_DERIVED,
    ODE_FIXED,
    ODE_FUNCTION, /* its name is followed by the arguments, in brackets */
    /* These do not. */
    ODE_OUTPUT,
    ODE_INVARIANT,
    ODE_INITIAL,
    ODE_SETTING, /* from a line that begins with @ */
    ODE_ENERGY,  /* for these three, the name is a key of equations files */
    ODE_DEFAULT,
    ODE_TEXT,
    ODE_BLOCK, /* the name is the range that it opens, or is empty */
    ODE_KINDS
} statement_kind;

typedef struct statement {
    statement_kind kind;
    size_t line;
    const char *name, *formula;
} statement;

typedef struct statements {
    statement *items;
    size_t count, capacity;
} statements;

/* Refuses a line that is not understood, or that asks for what glint lacks. */
statements statements_read(scope *s, text content);

void statements_add(scope *s, statements *list, statement next);

static inline scope *at_line(scope *s, size_t line)
{
    return scope_at(s, text_of(s, "line %zu", line));
}

#endif
