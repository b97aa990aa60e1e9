/* The components of the state, as the keys of a file name them. */
#ifndef GLINT_EQUATIONS_LAYOUT_H
#define GLINT_EQUATIONS_LAYOUT_H

#include "equations/loops.h"

typedef struct layout {
    array *arrays;
    size_t count, capacity;
    size_t first_open; /* the arrays before this one take no more parts */
} layout;

void layout_add_name(scope *s, layout *all, const char *name);

/* An array stands where it is first named. Its other parts may follow anywhere, in any order. */
void layout_add_range(scope *s, layout *all, const char *name, long lowest, long highest);

/* Joins the parts of each array, and numbers the components. Refuses an element that is missing or
 * stands twice. */
void layout_finish(scope *s, layout *all);

strings layout_names(scope *s, const layout *all);

const char *element_name(scope *s, const array *a, size_t offset);

#endif
