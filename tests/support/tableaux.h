/* Tableaux computed from their definitions. */
#ifndef GLINT_TESTS_TABLEAUX_H
#define GLINT_TESTS_TABLEAUX_H

#include "tableau/tableau.h"

/* The backward differentiation formula of so many steps, on the values y_n, y_n-1 and so on. */
tableau bdf_tableau(scope *s, size_t steps);

/* Every entry to so many significant digits. */
tableau rounded_tableau(scope *s, const tableau *t, int digits);

#endif
