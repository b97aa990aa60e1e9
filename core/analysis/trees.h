/* Rooted trees, generated order by order. Each but the single vertex is `left` with `right` joined
 * to its root, where `right` is the root's last child. */
#ifndef GLINT_ANALYSIS_TREES_H
#define GLINT_ANALYSIS_TREES_H

#include "base/text.h"

enum { MAX_TREE_ORDER = 12 };

typedef uint32_t tree;
enum { SINGLE_VERTEX = 0 };

/* A way to keep part of a tree with its root. What is cut off are the children of `removed`. */
typedef struct cut {
    tree kept, removed;
    uint32_t count;
} cut;

typedef struct cut_list {
    cut *items;
    size_t count;
} cut_list;

typedef struct tree_record {
    tree left, right;
    int order, children;
    int like_last;            /* the children equal to `right` */
    double density, symmetry; /* gamma and sigma */
    cut_list cuts;            /* through forest_cuts */
} tree_record;

/* The trees of order k are first[k] up to first[k + 1] - 1, the bushy one first. */
typedef struct forest {
    scope *owner;
    int order;
    tree first[MAX_TREE_ORDER + 2];
    tree_record *trees;
    size_t capacity;
} forest;

forest *forest_new(scope *s);
void forest_grow(forest *f, int order);

/* The tree `stock` with `scion` joined to its root. The forest has grown that far. */
tree forest_graft(const forest *f, tree stock, tree scion);

/* Includes the cut that keeps everything. */
cut_list forest_cuts(forest *f, tree t);

/* Butcher's bracket notation, as in "[t^2[t]]". */
const char *tree_name(scope *s, const forest *f, tree t);

#endif
