#include "plot/appearance.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_SIDE = 200, GREATEST_SIDE = 8000 };

static const option_id LOOKS[] = {OPT_TITLE,  OPT_SIZE,   OPT_XLABEL,   OPT_YLABEL,
                                  OPT_CLABEL, OPT_XRANGE, OPT_YRANGE,   OPT_CRANGE,
                                  OPT_LOG,    OPT_ASPECT, OPT_NO_ERRORS};

static void read_size(figure *f, const char *value)
{
    const strings sides = text_split(f->owner, value, "x,");
    size_t *const wanted[] = {&f->width, &f->height};
    for (size_t i = 0; i < 2; i++) {
        char *end = NULL;
        const long side = sides.count == 2 ? strtol(sides.items[i], &end, 10) : 0;
        if (side < LEAST_SIDE || side > GREATEST_SIDE || *end)
            refuse(f->owner, "--size takes WIDTHxHEIGHT, each from %d to %d pixels, not '%s'",
                   LEAST_SIDE, GREATEST_SIDE, value);
        *wanted[i] = (size_t)side;
    }
}

static void read_logarithms(scope *s, panel *p, strings values)
{
    const strings names = split_at_commas(s, text_join(s, values, ","));
    for (size_t i = 0; i < names.count; i++) {
        const char *name = strcmp(names.items[i], "color") ? names.items[i] : "c";
        if (!*name || name[strspn(name, "xyc")])
            refuse(s, "--log takes x, y, color or several, as in x,y; not '%s'", name);
        for (; *name; name++)
            (*name == 'x' ? &p->x : *name == 'y' ? &p->y : &p->z)->log = true;
    }
}

static void read_range(scope *s, const options *o, option_id id, scale *axis)
{
    scope *at = scope_at(s, text_of(s, "--%s", option_name(id)));
    const char *value = option_text(o, id);
    const strings ends =
        strchr(value, ':') ? text_split(at, value, ":") : split_at_commas(at, value);
    if (ends.count != 2)
        refuse(at, "write LOW:HIGH, of which either may be left out");
    for (size_t i = 0; i < 2; i++) {
        axis->fixed[i] = *text_trim(at, ends.items[i]);
        if (axis->fixed[i])
            axis->ends[i] = constants_evaluate(at, &o->parameters, ends.items[i]);
        if (axis->fixed[i] && axis->log && axis->ends[i] <= 0)
            refuse(at, "a logarithmic scale has only positive numbers");
    }
    if (axis->fixed[0] && axis->fixed[1] && axis->ends[0] >= axis->ends[1])
        refuse(at, "the first end must be less than the second");
}

static void read_scale(scope *s, const options *o, option_id label, option_id range, scale *axis)
{
    if (option_given(o, label))
        axis->label = option_text(o, label);
    if (option_given(o, range))
        read_range(s, o, range, axis);
}

void appearance_apply(figure *f, const options *o)
{
    static const char *const aspects[] = {"equal", "free"};
    scope *s = f->owner;
    panel *p = f->panels;
    if (option_given(o, OPT_TITLE)) {
        f->title = option_text(o, OPT_TITLE);
        p->title = f->count == 1 ? NULL : p->title;
    }
    if (option_given(o, OPT_SIZE))
        read_size(f, option_text(o, OPT_SIZE));
    if (option_given(o, OPT_LOG))
        read_logarithms(s, p, o->given[OPT_LOG]);
    read_scale(s, o, OPT_XLABEL, OPT_XRANGE, &p->x);
    read_scale(s, o, OPT_YLABEL, OPT_YRANGE, &p->y);
    read_scale(s, o, OPT_CLABEL, OPT_CRANGE, &p->z);
    if (!option_given(o, OPT_ASPECT))
        return;
    p->aspect =
        option_choice(s, o, OPT_ASPECT, aspects, COUNT_OF(aspects)) ? ASPECT_FREE : ASPECT_EQUAL;
    if (p->aspect == ASPECT_EQUAL && (p->x.log || p->y.log))
        refuse(s, "--aspect equal needs axes that are not logarithmic");
}

void appearance_draw(figure *f, const options *o)
{
    appearance_apply(f, o);
    figure_draw(f, option_text(o, OPT_PLOT));
}

static void require_plot(scope *s, const options *o, option_id id)
{
    if (option_given(o, id) && !option_given(o, OPT_PLOT))
        refuse(s, "--%s needs --plot", option_name(id));
}

void appearance_check(scope *s, const options *o)
{
    require_plot(s, o, OPT_AXES);
    require_plot(s, o, OPT_COLOR);
    for (size_t i = 0; i < COUNT_OF(LOOKS); i++)
        require_plot(s, o, LOOKS[i]);
    appearance_apply(&(figure){s, .panels = &(panel){0}, .count = 1}, o);
}

void appearance_renew(scope *s, options *o, const options *asked)
{
    if (o->command == ENSEMBLE && option_given(asked, OPT_NO_ERRORS))
        refuse(s, "--no-errors: an ensemble's picture has no panels of errors");
    for (size_t i = 0; i < COUNT_OF(LOOKS); i++)
        if (option_given(asked, LOOKS[i]))
            o->given[LOOKS[i]] = asked->given[LOOKS[i]];
}
