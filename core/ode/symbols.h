/* The names of an .ode file. Letter case is ignored, and a name is spelt as where it is defined. */
#ifndef GLINT_ODE_SYMBOLS_H
#define GLINT_ODE_SYMBOLS_H

#include "ode/statements.h"

typedef struct symbol {
    const char *name, *spelling; /* in the .ode file, and in the equations file */
    statement *definition;
    bool is_array; /* over a range that holds a name, or a list */
    bool is_fixed; /* a parameter whose value the translation has used */
    bool is_used;  /* by a formula */
    size_t rank;   /* among those of its kind, in the file's order */
    const statement *initial;
} symbol;

typedef struct symbols {
    scope *scope;
    symbol *sorted;
    size_t count;
    symbol **ranked[ODE_KINDS];
    size_t counts[ODE_KINDS];
    size_t work, warnings, warned_line; /* in translating formulas */
} symbols;

/* Refuses a name that is not valid, or that has two meanings. */
symbols *symbols_new(scope *s, statements all);

/* The array, or else the plain name, with these characters; or NULL. */
symbol *symbol_named(const symbols *table, const char *name, size_t length, bool is_array);

/* The array that a name such as x12 is a member of, or NULL. */
symbol *symbol_holding(const symbols *table, const char *name, size_t length);

/* The name, with as many _ after it as set it apart from those of the file, t and pi. */
const char *symbols_unused(const symbols *table, const char *name);

const char *symbols_suggestion(const symbols *table, const char *typed);

#endif
