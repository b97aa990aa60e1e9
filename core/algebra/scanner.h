/* The parser's place in its text: operators, names and spaces, and faults that point at a place. */
#ifndef GLINT_ALGEBRA_SCANNER_H
#define GLINT_ALGEBRA_SCANNER_H

#include "algebra/parser.h"

typedef struct parser {
    scope *scope;
    expression_graph *graph;
    const vocabulary *words;
    const char *source, *at;
    int depth;
    bool told_of_ratio;
    bool untaken; /* in a branch that a constant condition rules out */
    const bound_index *indices;
} parser;

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* The operator at `c` and its length, or 0. */
char operator_at(const char *c, size_t *length);

size_t name_length(const char *start);
void skip_spaces(parser *p);

/* Moves past the operator, if it is next. */
bool scan(parser *p, char wanted);

_Noreturn void reject_at(const parser *p, const char *at, const char *reason);

/* For what follows a whole expression; `expected` is the reason if there is no better one. */
_Noreturn void reject_leftover(const parser *p, const char *expected);

/* The complaint about text that stands where an operand should. */
const char *how_to_begin(const char *found);

#endif
