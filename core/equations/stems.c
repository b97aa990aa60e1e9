#include "equations/stems.h"

#include "base/limits.h"

#include <stdlib.h>
#include <string.h>

size_t stems_find(const stems *all, const char *name)
{
    size_t k = 0;
    while (k < all->count && strcmp(all->items[k].name, name) != 0)
        k++;
    return k;
}

size_t stems_declare(scope *s, stems *all, const char *name)
{
    const size_t k = stems_find(all, name);
    if (k == MAX_ARRAYS)
        refuse(s, "there are more arrays than the limit of %d", MAX_ARRAYS);
    if (k == all->count) {
        all->items = scope_reserve(s, all->items, &all->capacity, k + 1, sizeof *all->items);
        all->items[all->count++] = (stem){text_of(s, "%s", name)};
    }
    return k;
}

void stem_extend(scope *s, stem *to, stretch more)
{
    if (more.highest < more.lowest)
        return;
    if (to->count == MAX_EQUATIONS)
        refuse(s, "%s has more definitions than the limit of %d", to->name, MAX_EQUATIONS);
    for (const stretch *old = to->stretches; old && old < to->stretches + to->count; old++)
        if (old->lowest <= more.highest && more.lowest <= old->highest)
            refuse(s, "%s[%ld] has two meanings", to->name, MAXIMUM(old->lowest, more.lowest));
    to->stretches = scope_reserve(s, to->stretches, &to->capacity, to->count + 1, sizeof more);
    to->stretches[to->count++] = more;
}

const stretch *stem_stretch(const stem *of, double least, double most)
{
    for (size_t k = 0; k < of->count; k++)
        if ((double)of->stretches[k].lowest <= least && most <= (double)of->stretches[k].highest)
            return &of->stretches[k];
    return NULL;
}

bool stems_split(const stems *all, const char *name, size_t *which, long *index)
{
    for (; *which < all->count; ++*which) {
        const size_t length = strlen(all->items[*which].name);
        if (strncmp(name, all->items[*which].name, length) != 0)
            continue;
        const char *digits = name + length;
        const size_t count = strspn(digits, "0123456789");
        if (count && count < 10 && !digits[count] && (count == 1 || *digits != '0')) {
            *index = strtol(digits, NULL, 10);
            return true;
        }
    }
    return false;
}

void stem_refuse(scope *s, const stem *of, double index)
{
    enum { MOST_LISTED = 6 };
    const char *element = text_of(s, "%s[%s]", of->name, format_double(index).text);
    if (index != floor(index))
        refuse(s, "%s: an index must be a whole number", element);
    if (!of->count)
        refuse(s, "%s is out of range: nothing is named %s%.0f", element, of->name, index);
    text known = text_new(s);
    for (size_t k = 0; k < MINIMUM(of->count, MOST_LISTED); k++) {
        const stretch *each = &of->stretches[k];
        text_add(&known, "%s%ld", k ? ", " : "", each->lowest);
        if (each->highest > each->lowest)
            text_add(&known, "..%ld", each->highest);
    }
    refuse(s, "%s is out of range: %s has the indices %s%s", element, of->name, known.bytes,
           of->count > MOST_LISTED ? " and more" : "");
}
