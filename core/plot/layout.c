#include "plot/layout.h"

#include <string.h>

enum { MOST_SEARCHED = 1000 }; /* names are matched with each other only among so many */

static size_t find_name(const layout *l, const char *name)
{
    for (size_t i = 0; i < l->names.count; i++)
        if (!strcmp(name, l->names.items[i]))
            return i;
    return l->names.count;
}

static void add_pair(layout *l, size_t position, size_t momentum)
{
    l->pairs[l->pair_count++] = (projection){position, momentum};
    l->is_position[position] = true;
}

/* q1 goes with p1, and x with px, vx or xdot. */
static void pair_by_names(scope *s, layout *l)
{
    static const char *const affixes[][2] = {{"p", ""}, {"p_", ""},  {"v", ""},   {"v_", ""},
                                             {"d", ""}, {"", "dot"}, {"", "_dot"}};
    const size_t dim = l->names.count;
    for (size_t i = 0; i < dim; i++) {
        const char *name = l->names.items[i];
        size_t partner = *name == 'q' ? find_name(l, text_of(s, "p%s", name + 1)) : dim;
        for (size_t k = 0; partner == dim && k < COUNT_OF(affixes); k++)
            partner = find_name(l, text_of(s, "%s%s%s", affixes[k][0], name, affixes[k][1]));
        if (partner < dim)
            add_pair(l, i, partner);
    }
}

layout layout_of(scope *s, const instance *in, strings names)
{
    const size_t dim = names.count;
    layout l = {names, NEW(s, bool, dim), 0, NEW(s, projection, dim)};
    if (in->halves)
        for (size_t i = 0; i < in->halves->count; i++)
            add_pair(&l, in->halves->positions[i], in->halves->momenta[i]);
    else if (in->problem->table.hamiltonian)
        for (size_t i = 0; i < dim / 2; i++)
            add_pair(&l, dim / 2 + i, i);
    else if (dim <= MOST_SEARCHED)
        pair_by_names(s, &l);
    return l;
}

/* What is left of "sun_x" or "x2" without the letter at `place`. */
static const char *body_name(scope *s, const char *name, size_t place)
{
    char *rest = text_of(s, "%.*s%s", (int)place, name, name + place + 1);
    rest += strspn(rest, "_");
    if (text_ends_with(rest, "_"))
        rest[strlen(rest) - 1] = '\0';
    return *rest >= '0' && *rest <= '9' ? text_of(s, "body %s", rest) : *rest ? rest : name;
}

/* A body is two positions whose names differ only by an x and a y. */
static size_t find_bodies(scope *s, const layout *l, projection found[MOST_CURVES])
{
    size_t count = 0;
    for (size_t i = 0; i < MINIMUM(l->pair_count, MOST_SEARCHED) && count < MOST_CURVES; i++) {
        const char *name = l->names.items[l->pairs[i].x];
        for (const char *letter = name; (letter = strpbrk(letter, "xX")); letter++) {
            char *other = text_of(s, "%s", name);
            other[letter - name] = *letter == 'x' ? 'y' : 'Y';
            const size_t y = find_name(l, other);
            if (y < l->names.count && l->is_position[y]) {
                found[count++] =
                    (projection){l->pairs[i].x, y, body_name(s, name, (size_t)(letter - name))};
                break;
            }
        }
    }
    if (count == 1)
        found->body = NULL;
    return count;
}

size_t layout_orbit(scope *s, const layout *l, projection found[MOST_CURVES])
{
    const size_t bodies = find_bodies(s, l, found);
    if (!bodies)
        *found = l->pair_count > 1 ? (projection){l->pairs[0].x, l->pairs[1].x}
                 : l->pair_count   ? l->pairs[0]
                                   : layout_plain(l, NEW(s, bool, l->names.count));
    return MAXIMUM(bodies, 1);
}

projection layout_section(const layout *l, const bool *fixed)
{
    for (const projection *pair = l->pairs; pair < l->pairs + l->pair_count; pair++)
        if (!fixed[pair->x] && !fixed[pair->y])
            return *pair;
    return layout_plain(l, fixed);
}

projection layout_plain(const layout *l, const bool *fixed)
{
    const size_t dim = l->names.count;
    size_t index[2] = {0}, found = 0;
    for (size_t i = 0; i < dim && found < 2; i++)
        if (l->names.items[i][0] == 'q' && !fixed[i])
            index[found++] = i;
    if (found == 1 && dim > 1 && !fixed[(index[0] + dim / 2) % dim])
        index[found++] = (index[0] + dim / 2) % dim;
    for (size_t i = 0; i < dim && found < 2; i++)
        if (!fixed[i] && !(found && index[0] == i))
            index[found++] = i;
    return found < 2 ? (projection){dim, index[0]} : (projection){index[0], index[1]};
}
