#include "equations/layout.h"

#include "base/limits.h"

#include <stdlib.h>
#include <string.h>

static void add(scope *s, layout *all, array part)
{
    all->arrays = scope_reserve(s, all->arrays, &all->capacity, all->count + 1, sizeof part);
    all->arrays[all->count++] = part;
}

/* Until the layout is finished, `first` is the place of the array's first part. */
void layout_add_name(scope *s, layout *all, const char *name)
{
    add(s, all, (array){name, all->count, 1, 0, true});
}

void layout_add_range(scope *s, layout *all, const char *name, long lowest, long highest)
{
    if (highest < lowest)
        return;
    if (lowest < 0)
        refuse(s, "%s[%ld] could not be named; the state's indices are 0 or more", name, lowest);
    size_t place = all->first_open;
    while (place < all->count &&
           (all->arrays[place].plain || strcmp(all->arrays[place].name, name) != 0))
        place++;
    add(s, all, (array){name, place, (size_t)(highest - lowest + 1), lowest, false});
}

static int compare_parts(const void *a, const void *b)
{
    const array *x = a, *y = b;
    return x->first != y->first ? (x->first > y->first) - (x->first < y->first)
                                : (x->lowest > y->lowest) - (x->lowest < y->lowest);
}

void layout_finish(scope *s, layout *all)
{
    if (all->count)
        qsort(all->arrays, all->count, sizeof(array), compare_parts);
    size_t kept = 0, count = 0;
    for (size_t k = 0; k < all->count; k++) {
        const array part = all->arrays[k];
        array *last = kept ? &all->arrays[kept - 1] : NULL;
        if (!last || last->first != part.first) {
            all->arrays[kept++] = part;
            continue;
        }
        const long next = last->lowest + (long)last->count;
        if (part.lowest != next)
            refuse(s, part.lowest < next ? "%s[%ld] stands twice" : "%s[%ld] is missing", part.name,
                   MINIMUM(part.lowest, next));
        last->count += part.count;
    }
    all->count = kept;
    for (size_t k = 0; k < kept; count += all->arrays[k++].count)
        all->arrays[k].first = count;
}

/* In one block, since there may be millions. */
strings layout_names(scope *s, const layout *all)
{
    text block = text_new(s);
    for (const array *a = all->arrays; a < all->arrays + all->count; a++)
        for (size_t i = 0; i < a->count; i++) {
            text_add(&block, a->plain ? "%s" : "%s%ld", a->name, a->lowest + (long)i);
            text_append(&block, "", 1);
            if (block.length > MAX_NAME_BYTES)
                refuse(s, "the components' names are longer than the limit of %d bytes in all",
                       MAX_NAME_BYTES);
        }
    strings names = {0};
    for (size_t at = 0; at < block.length; at += strlen(block.bytes + at) + 1)
        strings_add(s, &names, block.bytes + at);
    return names;
}

const char *element_name(scope *s, const array *a, size_t offset)
{
    return a->plain ? a->name : text_of(s, "%s%ld", a->name, a->lowest + (long)offset);
}
