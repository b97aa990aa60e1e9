/* The names that take an index. Each stretch of indices is stored in an array, or has a formula. */
#ifndef GLINT_EQUATIONS_STEMS_H
#define GLINT_EQUATIONS_STEMS_H

#include "algebra/expression.h"

typedef struct stretch {
    long lowest, highest;
    bool stored;
    expression value; /* the array's variable, or the formula as it is written */
    expression index; /* of that formula */
    const char *place;
} stretch;

typedef struct stem {
    const char *name;
    stretch *stretches;
    size_t count, capacity;
    bool unread; /* it has definitions that are not yet among its stretches */
} stem;

typedef struct stems {
    stem *items;
    size_t count, capacity;
} stems;

/* Where the stem stands, or `count`. */
size_t stems_find(const stems *all, const char *name);

/* The same, after adding the stem if it is new. */
size_t stems_declare(scope *s, stems *all, const char *name);

/* Refuses a stretch that overlaps another. */
void stem_extend(scope *s, stem *to, stretch more);

/* The stretch that holds all the indices from `least` to `most`, or NULL. */
const stretch *stem_stretch(const stem *of, double least, double most);

/* Reads a name such as q3 as a stem and an index, for the next stem from `*which` on that fits. */
bool stems_split(const stems *all, const char *name, size_t *which, long *index);

/* Says which indices there are. */
_Noreturn void stem_refuse(scope *s, const stem *of, double index);

#endif
