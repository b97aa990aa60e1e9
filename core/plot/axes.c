#include "plot/axes.h"

#include <string.h>

enum { MOST_IN_KEY = 12 };

static const char MARKER[] = "plot.planes";

static void read_axes(const job *j, axes *a, const glossary *words, strings values)
{
    scope *at = scope_at(j->scope, "--axes");
    for (size_t i = 0; i < values.count; i++) {
        const strings items = split_at_commas(at, values.items[i]);
        if (items.count % 2)
            refuse(at, "give two names or expressions, as in t,%s", words->state.items[0]);
        if (a->count + items.count / 2 > MOST_CURVES)
            refuse(at, "a picture has at most %d curves", MOST_CURVES);
        for (size_t k = 0; k < items.count; k += 2) {
            plane *p = &a->planes[a->count++];
            p->x = quantity_parse(at, words, items.items[k]);
            p->y = quantity_parse(at, words, items.items[k + 1]);
        }
    }
}

static quantity component_or_time(scope *s, const glossary *words, size_t index)
{
    return quantity_parse(s, words, index < words->state.count ? words->state.items[index] : "t");
}

static void guess_axes(const job *j, axes *a, const glossary *words, const layout *l, bool plain)
{
    scope *s = j->scope;
    const size_t dim = words->state.count;
    const bool *fixed =
        j->plan.section ? section_involves(s, j->plan.section, dim) : NEW(s, bool, dim);
    projection found[MOST_CURVES] = {plain ? layout_plain(l, fixed) : layout_section(l, fixed)};
    a->count = plain || j->plan.section ? 1 : layout_orbit(s, l, found);
    for (size_t i = 0; i < a->count; i++)
        a->planes[i] = (plane){component_or_time(s, words, found[i].x),
                               component_or_time(s, words, found[i].y), found[i].body};
}

/* A checkpoint without the marker holds one curve: that of the last --axes, or in plain axes. */
axes *axes_choose(const job *j, const glossary *words, const archive *restored)
{
    scope *s = j->scope;
    const bool unmarked = restored && !archive_has(restored, MARKER);
    const layout l = layout_of(s, j->instance, words->state);
    const strings given = j->options->given[OPT_AXES];
    axes *a = NEW(s, axes, 1);
    a->is_position = l.is_position;
    if (given.count)
        read_axes(j, a, words, unmarked ? (strings){given.items + given.count - 1, 1} : given);
    else
        guess_axes(j, a, words, &l, unmarked);
    a->is_marked = !unmarked;
    if (option_given(j->options, OPT_COLOR)) {
        a->colour = NEW(s, quantity, 1);
        *a->colour = quantity_parse(scope_at(s, "--color"), words,
                                    text_trim(s, option_text(j->options, OPT_COLOR)));
    }
    return a;
}

const char *axes_record(const archive *a, const char *name, size_t index)
{
    return index ? text_of(a->scope, "%s.%zu", name, index) : name;
}

void axes_archive(archive *a, const axes *chosen)
{
    uint64_t count = chosen->count;
    if (chosen->is_marked)
        ARCHIVE(a, MARKER, count);
    archive_require(a, count == chosen->count, MARKER);
}

point axes_point(axes *a, size_t index, double t, const double *y)
{
    plane *p = &a->planes[index];
    return (point){quantity_at(&p->x, t, y), quantity_at(&p->y, t, y),
                   a->colour ? quantity_at(a->colour, t, y) : 0};
}

static const char *name_along(const plane *p, bool upward)
{
    return upward ? p->y.name : p->x.name;
}

static bool is_shared(const axes *a, bool upward)
{
    for (size_t i = 1; i < a->count; i++)
        if (strcmp(name_along(a->planes, upward), name_along(&a->planes[i], upward)) != 0)
            return false;
    return true;
}

/* The curves' one name; or E for E1 and E2; or else none, since the key tells. */
static const char *axis_label(scope *s, const axes *a, bool upward)
{
    const char *first = name_along(a->planes, upward);
    if (a->planes->body)
        return upward ? "y" : "x";
    if (is_shared(a, upward))
        return first;
    const size_t stem = strcspn(first, "[0123456789");
    for (size_t i = 0; i < a->count; i++) {
        const char *name = name_along(&a->planes[i], upward);
        if (strncmp(name, first, stem) != 0 || name[stem + strspn(name + stem, "[0123456789]")])
            return NULL;
    }
    return text_slice(s, first, stem);
}

static bool shows_positions(const axes *a)
{
    for (const plane *p = a->planes; p < a->planes + a->count; p++)
        if (!quantity_keeps_to(&p->x, a->is_position) || !quantity_keeps_to(&p->y, a->is_position))
            return false;
    return true;
}

panel axes_panel(const axes *a, const job *j)
{
    scope *s = j->scope;
    const section *surface = j->plan.section;
    const char *title = surface ? text_of(s, "Section %s%s", option_text(j->options, OPT_SECTION),
                                          surface->up == surface->down ? ""
                                          : surface->up                ? ", upward"
                                                                       : ", downward")
                                : "Orbit";
    return (panel){.title = title,
                   .x = {axis_label(s, a, false)},
                   .y = {axis_label(s, a, true)},
                   .z = {a->colour ? a->colour->name : NULL},
                   .aspect = shows_positions(a) ? ASPECT_NATURAL : ASPECT_FREE};
}

curve axes_dress(scope *s, const axes *a, size_t index, curve plain)
{
    const plane *p = &a->planes[index];
    curve c =
        plain.mark == MARK_LINE ? curve_broken(s, plain, p->x.may_wrap, p->y.may_wrap) : plain;
    c.colour = index;
    c.shaded = a->colour;
    if (a->count > 1 && a->count <= MOST_IN_KEY && !c.shaded)
        c.label = p->body               ? p->body
                  : is_shared(a, false) ? p->y.name
                                        : text_of(s, "%s, %s", p->x.name, p->y.name);
    return c;
}
