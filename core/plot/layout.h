/* What a problem's structure, or else its names, say of how to draw it. */
#ifndef GLINT_PLOT_LAYOUT_H
#define GLINT_PLOT_LAYOUT_H

#include "problem/instance.h"

enum { MOST_CURVES = 32 };

/* Two components, where the dimension stands for t. */
typedef struct projection {
    size_t x, y;
    const char *body; /* its name, if the problem has several */
} projection;

typedef struct layout {
    strings names; /* of the state */
    bool *is_position;
    size_t pair_count;
    projection *pairs; /* each a position and its momentum */
} layout;

layout layout_of(scope *s, const instance *in, strings names);

/* Every body's x and y; or two positions; or one and its momentum. Returns how many. */
size_t layout_orbit(scope *s, const layout *l, projection found[MOST_CURVES]);

/* A position and its momentum, of which the section fixes neither. */
projection layout_section(const layout *l, const bool *fixed);

/* Without regard to structure: by the custom that positions are named q, or the first components.
 */
projection layout_plain(const layout *l, const bool *fixed);

#endif
