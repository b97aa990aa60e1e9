/* Expressions, as nodes of a graph in which equal subexpressions are one node. A node's operands
 * come before it, so every algorithm is a loop. Constants are folded in 256 bits as they arise. */
#ifndef GLINT_ALGEBRA_EXPRESSION_H
#define GLINT_ALGEBRA_EXPRESSION_H

#include "algebra/functions.h"
#include "base/text.h"

typedef uint32_t expression;

typedef enum operation {
    OP_NUMBER,   /* numbers[left] */
    OP_VARIABLE, /* variable number `left` */
    OP_NEGATE,
    OP_CALL, /* elementary_functions[right] of left */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_ATAN2, /* from this to OP_WHEN are binary_functions */
    OP_HYPOT,
    OP_MOD,
    OP_LESS, /* 1 or 0 */
    OP_EQUAL,
    OP_WHEN,    /* 0 if left is 0, whatever right is; otherwise right */
    OP_ELEMENT, /* of the array that the variable `left` stands for, at the index `right` */
    OP_SUM,     /* of `left`, over the range `right` */
    OP_PAIR,    /* holds two expressions together */
} operation;

typedef struct expression_node {
    operation op;
    expression left, right;
} expression_node;

typedef struct expression_graph {
    scope *owner;
    expression_node *nodes;
    size_t count, capacity;
    real *numbers;
    size_t number_count, number_capacity;
    expression *slots; /* a hash table of nodes, each plus one */
    size_t slot_count;
} expression_graph;

expression_graph *graph_new(scope *s);

expression graph_number(expression_graph *g, real value);
expression graph_variable(expression_graph *g, size_t index);
expression graph_negate(expression_graph *g, expression x);
expression graph_call(expression_graph *g, const elementary_function *function, expression x);
expression graph_binary(expression_graph *g, operation op, expression a, expression b);

/* The node's value if it is a number, or NULL. It lasts until the graph next grows. */
const real *graph_constant(const expression_graph *g, expression x);

/* Marks the nodes that the roots are made of, the roots among them. */
bool *graph_reachable(scope *s, const expression_graph *g, const expression *roots, size_t count);

/* Marks which of the variables 0 to variables - 1 the roots involve. */
bool *graph_variables_in(scope *s, const expression_graph *g, const expression *roots, size_t count,
                         size_t variables);

/* Rewrites the roots, with by[k] in the place of each node replaced[k]. */
void graph_substitute(scope *s, expression_graph *g, expression *roots, size_t count,
                      const expression *replaced, const expression *by, size_t replacements);

/* The same operation as `node`, which has operands, on the images of those. */
expression graph_rebuild(expression_graph *g, expression_node node, const expression *image);

expression graph_apply(expression_graph *g, expression_node node, expression left,
                       expression right);

/* A variable that takes the whole numbers between two ends, and those too. */
typedef struct index_range {
    expression index, from, to;
} index_range;

expression graph_range(expression_graph *g, index_range r);
index_range range_of(const expression_graph *g, expression x);

/* Whether the node is this number. */
bool graph_is_number(const expression_graph *g, expression x, double value);

/* Whether the node is a negation or a negative number. */
bool graph_is_negative(const expression_graph *g, expression x);

/* The left (0) or right (1) operand. */
static inline expression graph_operand(const expression_graph *g, expression x, int side)
{
    return side ? g->nodes[x].right : g->nodes[x].left;
}

/* How many of a node's `left` and `right` are operands. */
int operand_count(operation op);

/* The same, but none for an element or a sum. */
static inline int arithmetic_operands(operation op)
{
    return op < OP_ELEMENT ? operand_count(op) : 0;
}

#endif
