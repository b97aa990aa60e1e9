/* The text of a loop while it is written. */
#ifndef GLINT_EQUATIONS_BLOCKS_H
#define GLINT_EQUATIONS_BLOCKS_H

#include "algebra/expression.h"

/* total += value. The total is one number for the whole loop, or one that moves with its index. */
typedef struct addition {
    const char *total, *value;
    bool moves;
} addition;

typedef struct block {
    struct block *outer; /* NULL for the body of the function */
    int level, indent;
    expression index;
    const char *from, *to; /* the index is i0, i1 and so on, by its level */
    text code, ending;
    addition *additions;
    size_t addition_count, addition_capacity;
    bool has_loops;
} block;

block *block_new(scope *s, block *outer, int level, int indent);

/* Adds a line to `code` or `ending`. */
#define BLOCK_LINE(b, part, format, ...)                                                           \
    text_add(&(b)->part, "%*s" format "\n", (b)->indent, "", __VA_ARGS__)

void block_add(block *b, addition item);

/* Appends the loop to the outer block. With `in_strips`, a loop whose additions would keep the
 * compiler from vectorising it saves their values for a strip of turns, and then adds them. */
void block_close(block *b, bool in_strips);

/* Appends the body of the function. */
void block_write(const block *b, text *out);

#endif
