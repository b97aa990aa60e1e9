#include "problem/readout.h"

#include "problem/vocabulary.h"

#include <string.h>

static void require_unused(scope *s, const char *name, strings taken, const char *role)
{
    for (size_t i = 0; i < taken.count; i++)
        if (!strcmp(name, taken.items[i]))
            refuse(s, "%s is %s already; choose another name", name, role);
}

output_list output_list_new(scope *s, const instance *in, strings requests)
{
    const problem *p = in->problem;
    output_list list = {.shown = NEW(s, observable, requests.count)};
    for (size_t k = 0; k < p->output_names.count; k++)
        strings_add(s, &list.names, p->output_names.items[k]);
    const strings state = requests.count ? state_names(s, in) : (strings){0};
    for (size_t k = 0; k < requests.count; k++) {
        const char *request = requests.items[k], *equals = strchr(request, '='),
                   *name =
                       plain_name(s, text_slice(s, request, strcspn(request, "=")), (strings){0}),
                   *source = equals ? equals + 1 : name;
        scope *at = scope_at(s, text_of(s, "--show %.60s", name));
        if (!is_valid_name(name))
            refuse(at, "write NAME=EXPR, with a name of letters, digits and '_'");
        require_unused(at, name, (strings){(const char *[]){"t"}, 1}, "the time");
        require_unused(at, name, state, "a component");
        require_unused(at, name, p->parameter_names, "a parameter");
        require_unused(at, name, list.names, "an output");
        list.shown[k] = observable_parse(at, source, in, list.added);
        strings_add(s, &list.names, name);
        strings_add(s, &list.added, text_of(s, "%s=%s", name, source));
    }
    return list;
}

readout readout_new(scope *s, const output_list *list, const instance *in)
{
    const readout r = {list, in, NEW(s, meter, list->added.count),
                       NEW(s, double, list->names.count)};
    for (size_t k = 0; k < list->added.count; k++)
        r.meters[k] = meter_new(s, &list->shown[k], in);
    return r;
}

const double *readout_at(const readout *r, double t, const double *y)
{
    const size_t count = r->list->names.count, own = count - r->list->added.count;
    for (size_t k = 0; k < count; k++)
        r->values[k] = k < own
                           ? r->instance->problem->table.outputs[k].value(&r->instance->self, t, y)
                           : meter_read(&r->meters[k - own], t, y);
    return r->values;
}
