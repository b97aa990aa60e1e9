#include "ensemble/own_rows.h"

#include "base/journal.h"
#include "run/chaos.h"

#include <string.h>

typedef struct layout {
    strings state, outputs;
} layout;

static bool is_among(const char *name, strings names)
{
    for (size_t i = 0; i < names.count; i++)
        if (!strcmp(name, names.items[i]))
            return true;
    return false;
}

/* Those that any header may have: our own usual ones, and usual labels of rows. */
static bool is_bookkeeping(const char *name)
{
    static const char *const names[] = {"t", "orbit", "status", "id", "index"};
    return text_position(name, names, COUNT_OF(names)) < COUNT_OF(names) ||
           text_ends_with(name, "_error") || is_chaos_name(name);
}

/* The column after the whole state, in order, in a header that opens as ours do; or else 0. */
static size_t end_of_state(strings state, strings header)
{
    const bool of_ensemble = header.count && !strcmp(*header.items, "orbit");
    if (!of_ensemble && (!header.count || strcmp(*header.items, "t") != 0))
        return 0;
    size_t first = 1;
    while (of_ensemble && first < header.count && strcmp(header.items[first], *state.items) != 0)
        first++;
    for (size_t i = 0; i < state.count; i++)
        if (first + i >= header.count || strcmp(header.items[first + i], state.items[i]) != 0)
            return 0;
    return first + state.count;
}

/* In our own rows all that follows the state is a result, whatever it is called. Without a status
 * or an error among them, the rows could as well be a user's. */
static column_role role_of(const void *context, strings header, const char *name)
{
    const layout *own = context;
    if (is_bookkeeping(name))
        return COLUMN_SPARE;
    const size_t end = end_of_state(own->state, header);
    const strings results = {header.items + end, end ? header.count - end : 0};
    if (!is_among(name, results))
        return COLUMN_ASKED;
    return is_among(name, own->outputs) || is_among("status", results) ||
                   text_ends_with(*results.items, "_error")
               ? COLUMN_SPARE
               : COLUMN_UNCERTAIN;
}

sheet_terms terms_of_starts(scope *s, const instance *in, strings known)
{
    const layout own = {state_names(s, in), in->problem->output_names};
    return (sheet_terms){
        known, role_of, scope_copy(s, &own, 1, sizeof own), {"status", "skipped", GRADE_SKIPPED}};
}

/* That of t, the state and the errors. */
static size_t least_width(const instance *in)
{
    return 1 + in->self.dim + in->problem->invariant_names.count;
}

static double entry(number_array array, size_t row, size_t column)
{
    return array.values[row * array.columns + column];
}

static bool is_monotonic(number_array array, double direction)
{
    for (size_t i = 1; i < array.rows; i++)
        if (!(direction * (entry(array, i, 0) - entry(array, i - 1, 0)) >= 0))
            return false;
    return true;
}

static bool holds_whole_numbers(number_array array, size_t column, double most)
{
    for (size_t i = 0; i < array.rows; i++) {
        const double value = entry(array, i, column);
        if (!(value >= 0 && value <= most && value == floor(value)))
            return false;
    }
    return true;
}

/* They open with orbit, which counts up, and have the code of a status after the errors. */
static bool is_of_ensemble(const instance *in, number_array array)
{
    bool has_status = false;
    for (size_t j = least_width(in) + 1; j < array.columns; j++)
        has_status |= holds_whole_numbers(array, j, GRADE_SKIPPED);
    return has_status && is_monotonic(array, 1) && holds_whole_numbers(array, 0, INFINITY);
}

/* Their t never turns back. With the columns of --show they have no known width, and are told by
 * errors that begin at zero. */
static bool is_of_run(const instance *in, number_array array)
{
    const size_t least = least_width(in);
    if (array.names.count || array.columns < least || !array.rows ||
        !(is_monotonic(array, 1) || is_monotonic(array, -1)))
        return false;
    if (array.columns == least || array.columns == least + in->problem->output_names.count)
        return true;
    bool begins_at_zero = in->problem->invariant_names.count;
    for (size_t j = 1 + in->self.dim; j < least; j++)
        begins_at_zero &= entry(array, 0, j) == 0;
    return begins_at_zero && !is_of_ensemble(in, array);
}

number_array states_if_of_run(scope *s, const instance *in, number_array array)
{
    if (!is_of_run(in, array))
        return array;
    warn(s, NOTE_INPUT,
         "its %zu columns are read as those of 'glint run', with t before the state, and t is "
         "ignored",
         array.columns);
    const size_t dim = in->self.dim;
    double *states = NEW(s, double, array.rows *dim);
    for (size_t i = 0; i < array.rows; i++)
        memcpy(states + i * dim, array.values + i * array.columns + 1, dim * sizeof *states);
    return (number_array){array.rows, dim, .values = states};
}

/* No shape tells which parameters an ensemble varied, or which results it was asked for. */
void refuse_unnamed(scope *s, const instance *in, number_array array)
{
    const char *state = text_join(s, state_names(s, in), ",");
    if (!is_of_ensemble(in, array))
        refuse(s,
               "it is %zu by %zu, but without names for its columns each row must be a whole "
               "state of %zu (%.200s); --columns gives names",
               array.rows, array.columns, in->self.dim, state);
    const strings invariants = in->problem->invariant_names;
    text errors = text_new(s);
    for (size_t k = 0; k < invariants.count; k++)
        text_add(&errors, "%s_error,", invariants.items[k]);
    refuse(s,
           "it looks like an ensemble's output, which does not say what its inputs were; name its "
           "%zu columns, as in --columns orbit,INPUT,...,%.200s,%.200sstatus, with any t before "
           "the state, any other results before status, and any outputs after it",
           array.columns, state, invariants.count ? errors.bytes : "");
}
