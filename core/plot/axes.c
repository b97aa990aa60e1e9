#include "plot/axes.h"

static void read_axes(const job *j, strings names, size_t index[2])
{
    scope *at = scope_at(j->scope, "--axes");
    const strings wanted = split_at_commas(at, option_text(j->options, OPT_AXES));
    if (wanted.count != 2)
        refuse(at, "give two names, as in %s,%s", names.items[0], names.items[1]);
    for (size_t i = 0; i < 2; i++) {
        index[i] = text_position(wanted.items[i], names.items, names.count);
        if (index[i] == names.count)
            refuse(at, "'%s' is not among %.200s%s", wanted.items[i], text_join(at, names, ", "),
                   text_suggestion(at, wanted.items[i], names.items, names.count));
    }
}

/* Two positions, which by custom are named q; or one and its momentum; or the first components.
 * What a section fixes is left out. */
static void guess_axes(const job *j, strings names, size_t index[2])
{
    const size_t dim = j->instance->self.dim;
    const bool *fixed = j->plan.section ? section_involves(j->scope, j->plan.section, dim)
                                        : NEW(j->scope, bool, dim);
    size_t found = 0;
    for (size_t i = 0; i < dim && found < 2; i++)
        if (names.items[i][0] == 'q' && !fixed[i])
            index[found++] = i;
    if (found == 1 && dim > 1 && !fixed[(index[0] + dim / 2) % dim])
        index[found++] = (index[0] + dim / 2) % dim;
    for (size_t i = 0; i < dim && found < 2; i++)
        if (!fixed[i] && !(found && index[0] == i))
            index[found++] = i;
    if (found < 2) {
        index[1] = found ? index[0] : 0;
        index[0] = dim;
    }
}

axes axes_choose(const job *j)
{
    axes a = {j->instance->self.dim};
    strings names = state_names(j->scope, j->instance);
    strings_add(j->scope, &names, "t");
    (option_given(j->options, OPT_AXES) ? read_axes : guess_axes)(j, names, a.index);
    for (size_t i = 0; i < 2; i++)
        a.name[i] = names.items[a.index[i]];
    return a;
}

point axes_point(const axes *a, double t, const double *y)
{
    return (point){a->index[0] < a->dim ? y[a->index[0]] : t,
                   a->index[1] < a->dim ? y[a->index[1]] : t, 0};
}

panel axes_panel(const axes *a, const job *j)
{
    const section *surface = j->plan.section;
    const char *title =
        surface ? text_of(j->scope, "Section %s%s", option_text(j->options, OPT_SECTION),
                          surface->up == surface->down ? ""
                          : surface->up                ? ", upward"
                                                       : ", downward")
                : "Orbit";
    return (panel){.title = title, .x_label = a->name[0], .y_label = a->name[1]};
}
