/* How far the coefficients may be from those that were meant. A condition's sensitivity to that is
 * measured on twins of the method, whose rounded entries are moved within their last digits. */
#ifndef GLINT_ANALYSIS_ROUNDING_H
#define GLINT_ANALYSIS_ROUNDING_H

#include "analysis/tolerance.h"
#include "tableau/tableau.h"

enum {
    ALL_DIGITS = -1,
    FEWEST_DIGITS = 3,
    MOST_DIGITS = 30,
    MOST_TWINS = 12,
    /* Tableaux that were computed in doubles are printed with more digits than are right. */
    TRUSTED_DIGITS = 11,
};

typedef struct rounding {
    int given, assumed; /* significant digits; 0 if the entries are exact, or all but */
    double floor;       /* a condition that is met this closely holds, whatever its sensitivity */
    bool is_rational;   /* every entry is an exact, short fraction */
    glm errors;         /* the most by which each entry may be off */
    double largest_error;
    size_t inexact_entries;
} rounding;

rounding find_rounding(scope *s, const glm *m);

/* The digits that these numbers show, for a step that is computed from them; or ALL_DIGITS. */
int digits_to_inherit(const matrix *parts, size_t count);

/* The same of a tableau, and of more numbers with it. */
int digits_to_inherit_from(const tableau *t, precision digits, matrix more);

/* A method whose step was computed from that of `m`, and so has its digits. */
glm computed_from(const glm *m, tableau step);

/* Leaves undecided a failure that rounding could explain, and fails what the stated digits rule
 * out, for a condition on products of a few coefficients that was tested to a fixed tolerance. */
void judge_by_digits(scope *s, finding *f, const glm *m, const rounding *r);

/* A quantity's changes from the method to each of its twins add up, in size, to a bound on what
 * rounding can do to it. */
size_t rounding_twin_count(const rounding *r);
glm rounding_twin(scope *s, const glm *m, const rounding *r, size_t index);

/* The most that a matrix of errors can change its matrix's product with a column, in the 2-norm. */
double rounding_of_product(matrix errors, matrix column);

#endif
