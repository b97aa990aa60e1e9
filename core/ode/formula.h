/* XPPAUT's formulas become those of equations files. */
#ifndef GLINT_ODE_FORMULA_H
#define GLINT_ODE_FORMULA_H

#include "ode/symbols.h"

/* The two sides of a statement, as an equations file has them. A list has several formulas. */
typedef struct translation {
    const char *key;
    strings formulas;
    bool is_list;
} translation;

translation translate_statement(symbols *table, const statement *each);

#endif
