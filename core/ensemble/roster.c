#include "ensemble/roster.h"

#include "base/file.h"
#include "base/limits.h"
#include "ensemble/own_rows.h"
#include "problem/vocabulary.h"
#include "read/npy.h"
#include "run/chaos.h"

#include <string.h>

static void check_value(scope *s, const roster *list, size_t meaning, double value)
{
    if (meaning >= list->base->self.dim)
        problem_check_parameter(s, list->base->problem, meaning - list->base->self.dim, value);
}

/* While the inputs are read, the names of any velocities follow those of the parameters. */
static size_t first_velocity(const roster *list)
{
    return list->base->self.dim + list->base->problem->parameter_names.count;
}

static size_t meaning_of(scope *s, const roster *list, size_t position)
{
    const size_t dim = list->base->self.dim;
    if (position >= first_velocity(list))
        return start_will_set(s, list->start, list->base, dim + position - first_velocity(list));
    return position < dim ? start_will_set(s, list->start, list->base, position) : position;
}

/* Beside all the momenta, as in glint's own rows, they say nothing more. */
static void drop_spare_velocities(const roster *list, sheet *given)
{
    const size_t half = start_velocities(list->base).count, width = given->columns;
    if (!half || width < half || given->meanings[half - 1] != half - 1)
        return;
    while (given->meanings[given->columns - 1] >= first_velocity(list))
        given->columns--;
    for (size_t i = 0; i < given->rows; i++)
        memmove(given->values + i * given->columns, given->values + i * width,
                given->columns * sizeof *given->values);
}

static void note_overrides(scope *s, const roster *list)
{
    const glint_instance *base = &list->base->self;
    const double *defaults = problem_default_parameters(s, list->base->problem);
    for (size_t j = 0; j < list->sheet.columns; j++) {
        const size_t meaning = list->sheet.meanings[j], k = meaning - base->dim;
        const char *name = list->names.items[meaning];
        if (!strcmp(name, "orbit") || is_chaos_name(name))
            warn(s, NOTE_INPUT,
                 "the column '%s' sets the problem's value of that name; remove it if it is "
                 "glint's own output",
                 name);
        if (meaning >= base->dim && base->parameters[k] != defaults[k])
            warn(s, NOTE_INPUT, "a column sets '%s', so the value %s that was given is not used",
                 name, format_double(base->parameters[k]).text);
    }
}

static strings column_names(scope *s, number_array array, const char *columns)
{
    const strings names = text_split(s, columns, ",");
    if (array.names.count)
        refuse(s, "its columns have names already, so leave out --columns");
    if (names.count != array.columns)
        refuse(s, "it has %zu column%s, but --columns names %zu", array.columns,
               array.columns == 1 ? "" : "s", names.count);
    return names;
}

static sheet array_sheet(scope *s, const roster *list, number_array array, const char *columns)
{
    const size_t dim = list->base->self.dim;
    if (columns)
        array.names = column_names(s, array, columns);
    if (!array.names.count && array.columns == 1 && array.rows == dim)
        array = (number_array){1, dim, .values = array.values};
    if (!array.names.count && array.columns != dim)
        refuse_unnamed(s, list->base, array);
    return sheet_of_array(s, &array, terms_of_starts(s, list->base, list->names));
}

static sheet file_sheet(scope *s, scope *reading, const roster *list, sheet_source source)
{
    const text content = file_read(reading, source.path, MAX_SHEET_BYTES);
    if (!npy_resembles(content)) {
        if (source.columns)
            refuse(s, "a CSV file names its own columns, so leave out --columns");
        return sheet_parse(s, content, terms_of_starts(s, list->base, list->names));
    }
    scope *at = scope_at(reading, source.path);
    number_array array = npy_parse(at, content);
    if (!source.columns)
        array = states_if_of_run(at, list->base, array);
    return array_sheet(s, list, array, source.columns);
}

static void add_sheet(scope *s, roster *list, sheet_source source)
{
    scope *reading = scope_child(s), *at = scope_at(s, source.path);
    list->sheet = source.array ? array_sheet(at, list, *source.array, source.columns)
                               : file_sheet(at, reading, list, source);
    scope_close(reading);
    drop_spare_velocities(list, &list->sheet);
    list->inputs = list->sheet.columns;
    for (size_t j = 0; j < list->inputs; j++)
        list->sheet.meanings[j] = meaning_of(at, list, list->sheet.meanings[j]);
    list->count = (int64_t)list->sheet.rows;
    for (size_t k = 0; k < list->sheet.rows * list->inputs; k++)
        check_value(at, list, list->sheet.meanings[k % list->inputs], list->sheet.values[k]);
    note_overrides(at, list);
}

static double sweep_value(const sweep *range, int64_t index)
{
    return real_to_double(sweep_point(range, index));
}

static void add_sweep(scope *s, roster *list, const char *source)
{
    scope *at = scope_at(s, text_of(s, "--sweep %s", source));
    const sweep range = sweep_read(at, source, list->count, MAX_ORBITS, "orbits");
    const char *name = plain_name(at, range.name, list->names);
    const size_t position = text_position(name, list->names.items, list->names.count);
    if (position == list->names.count)
        refuse(at, "'%s' is neither in the state nor a parameter%s", name,
               text_suggestion(at, name, list->names.items, list->names.count));
    const size_t meaning = meaning_of(at, list, position);
    for (size_t j = 0; j < list->inputs; j++)
        if (list->meanings[j] == meaning)
            refuse(at, "'%s' is given twice", name);
    if (start_adjusts(list->start, meaning))
        refuse(at, "--adjust solves for '%s', so it cannot be swept", name);
    const int64_t telling[] = {0, MINIMUM(1, range.count - 1), range.count - 1};
    for (size_t i = 0; i < COUNT_OF(telling); i++)
        check_value(at, list, meaning, sweep_value(&range, telling[i]));
    list->sweeps[list->sweep_count++] = range;
    list->meanings[list->inputs++] = meaning;
    list->count *= range.count;
}

static size_t state_inputs(const roster *list)
{
    size_t count = 0;
    for (size_t j = 0; j < list->inputs; j++)
        count += list->meanings[j] < list->base->self.dim;
    return count;
}

roster roster_new(scope *s, const instance *base, const outset *origin, sheet_source source,
                  strings sweeps)
{
    const problem *p = base->problem;
    roster list = {base, scope_copy(s, origin, 1, sizeof *origin), state_names(s, base), 1,
                   .sweeps = NEW(s, sweep, sweeps.count)};
    for (size_t k = 0; k < p->parameter_names.count; k++)
        strings_add(s, &list.names, p->parameter_names.items[k]);
    const strings velocities = start_velocities(base);
    for (size_t i = 0; i < velocities.count; i++)
        strings_add(s, &list.names, velocities.items[i]);
    if (source.path)
        add_sheet(s, &list, source);
    else if (source.columns)
        refuse(s, "--columns names the columns of --initial, which is not given");
    list.meanings = NEW(s, size_t, list.inputs + sweeps.count);
    for (size_t j = 0; j < list.inputs; j++)
        list.meanings[j] = list.sheet.meanings[j];
    for (size_t i = 0; i < sweeps.count; i++)
        add_sweep(s, &list, sweeps.items[i]);
    list.names.count = first_velocity(&list);
    for (size_t i = 0; i < velocities.count && start_in_velocities(list.start, base); i++)
        list.names.items[i] = velocities.items[i];
    if (!start_is_complete(s, origin, base, list.meanings, list.inputs))
        refuse(s, "%s has no initial state of its own; give --y0, or every component as an input",
               p->name);
    return list;
}

void roster_inputs(const roster *list, int64_t index, double *values)
{
    const size_t columns = list->sheet.columns;
    for (size_t i = list->sweep_count; i-- > 0; index /= list->sweeps[i].count)
        values[columns + i] = sweep_value(&list->sweeps[i], index % list->sweeps[i].count);
    for (size_t j = 0; j < columns; j++)
        values[j] = list->sheet.values[(size_t)index * columns + j];
}

bool roster_sets_parameters(const roster *list)
{
    return state_inputs(list) < list->inputs;
}

bool roster_adds_adjusted(const roster *list)
{
    for (size_t j = 0; j < list->inputs; j++)
        if (start_adjusts(list->start, list->meanings[j]))
            return false;
    return list->start->level;
}

const instance *roster_member(scope *s, const roster *list, int64_t index, const double **y0,
                              double *root)
{
    const problem *p = list->base->problem;
    const size_t dim = list->base->self.dim;
    double *inputs = NEW(s, double, list->inputs);
    double *parameters =
        scope_copy(s, list->base->self.parameters, p->parameter_names.count, sizeof *parameters);
    roster_inputs(list, index, inputs);
    for (size_t j = 0; j < list->inputs; j++)
        if (list->meanings[j] >= dim)
            parameters[list->meanings[j] - dim] = inputs[j];
    const instance *in = instance_new(s, p, parameters);
    if (in->self.dim != dim)
        refuse(s, "the dimension would be %zu, but every orbit must have %zu", in->self.dim, dim);

    double *draft = start_draft(s, list->start, in);
    for (size_t j = 0; j < list->inputs; j++)
        if (list->meanings[j] < dim)
            draft[list->meanings[j]] = inputs[j];
    instance_check_state(s, in, draft);
    *y0 = start_reach_level(s, list->start, in, draft) ? start_state(s, list->start, in, draft)
                                                       : NULL;
    *root = draft[list->start->adjusted];
    return in;
}
