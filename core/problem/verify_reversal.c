/* Looks for an R with f(-t, R y) = -R f(t, y) that only changes signs and swaps components. A large
 * state is taken as a few groups of components, and R treats all in a group alike. */
#include "problem/verify.h"

enum { MOST_SWAPPED = 8, MOST_GROUPS = 16 };

/* Components of f to evaluate, worth a fraction of a second. */
static const double BUDGET = 4e6;

/* (R y)[i] = sign[i] y[source[i]] */
typedef struct involution {
    size_t *source;
    double *sign;
} involution;

typedef struct search {
    const probes *at;
    size_t dim;
    involution whole, pattern; /* of the components, and of the groups */
    size_t groups;
    bool interleaved; /* component i is in group i % groups; otherwise each group is a block */
    double centre;    /* time is mirrored about this */
    double *size, *y, *slope, work;
} search;

/* With `direction` 1, time is left as it is. */
static bool reverses(search *x, double direction)
{
    const probes *at = x->at;
    const involution R = x->whole;
    for (size_t p = at->count; p-- > 0;) {
        x->work += (double)x->dim;
        for (size_t i = 0; i < x->dim; i++)
            x->y[i] = R.sign[i] * at->y[p][R.source[i]];
        const double t = direction > 0 ? at->t[p] : 2 * x->centre - at->t[p];
        if (!instance_slope(at->instance, t, x->y, x->slope))
            return false;
        for (size_t i = 0; i < x->dim; i++)
            if (!(fabs(x->slope[i] + R.sign[i] * at->slope[p][R.source[i]]) <=
                  1e-11 * x->size[R.source[i]]))
                return false;
    }
    return true;
}

static bool reverses_about_some_time(search *x)
{
    const double from = x->at->instance->problem->table.from;
    x->centre = 0;
    if (reverses(x, -1))
        return true;
    x->centre = from;
    return from != 0 && reverses(x, -1);
}

static bool momenta_reverse(search *x, const partition *halves)
{
    for (size_t i = 0; i < x->dim; i++) {
        x->whole.source[i] = i;
        x->whole.sign[i] = 1;
    }
    for (size_t k = 0; k < halves->count; k++)
        x->whole.sign[halves->momenta[k]] = -1;
    return reverses_about_some_time(x);
}

static bool pattern_reverses(search *x)
{
    const size_t members = x->dim / x->groups;
    for (size_t i = 0; i < x->dim; i++) {
        const size_t group = x->interleaved ? i % x->groups : i / members,
                     other = x->pattern.source[group];
        x->whole.source[i] = x->interleaved ? i - group + other : other * members + i % members;
        x->whole.sign[i] = x->pattern.sign[group];
    }
    return reverses_about_some_time(x);
}

/* Tries every way to settle the groups from j on. An unsettled one has the sign 0. */
static bool extend(search *x, size_t j)
{
    const involution R = x->pattern;
    while (j < x->groups && R.sign[j] != 0)
        j++;
    if (j == x->groups)
        return pattern_reverses(x);
    for (size_t k = j; k < (x->groups <= MOST_SWAPPED ? x->groups : j + 1); k++) {
        if (R.sign[k] != 0)
            continue;
        R.source[j] = k;
        R.source[k] = j;
        for (int sign = 1; sign >= -1 && x->work < BUDGET; sign -= 2) {
            R.sign[j] = R.sign[k] = sign;
            if (extend(x, j + 1))
                return true;
        }
        R.sign[j] = R.sign[k] = 0;
    }
    return false;
}

static bool find_pattern(search *x)
{
    for (x->groups = 1; x->groups <= MINIMUM(x->dim, MOST_GROUPS); x->groups++) {
        const int layouts = x->dim % x->groups ? 0 : x->groups == 1 || x->groups == x->dim ? 1 : 2;
        for (int layout = 0; layout < layouts; layout++) {
            x->interleaved = layout;
            if (extend(x, 0))
                return true;
        }
    }
    return false;
}

/* "p -> -p, x -> y, y -> x" */
static const char *describe(scope *s, search *x)
{
    enum { MOST_SHOWN = 8 };
    const instance *in = x->at->instance;
    strings changes = {0};
    if (!reverses(x, 1))
        strings_add(s, &changes, x->centre ? text_of(s, "t -> %g - t", 2 * x->centre) : "t -> -t");
    size_t hidden = 0;
    for (size_t i = 0; i < x->dim; i++) {
        if (x->whole.source[i] == i && x->whole.sign[i] > 0)
            continue;
        if (changes.count == MOST_SHOWN)
            hidden++;
        else
            strings_add(s, &changes,
                        text_of(s, "%s -> %s%s", state_name(s, in, i),
                                x->whole.sign[i] < 0 ? "-" : "",
                                state_name(s, in, x->whole.source[i])));
    }
    if (hidden)
        strings_add(s, &changes, text_of(s, "and %zu more", hidden));
    return changes.count ? text_join(s, changes, ", ") : "t -> -t";
}

static involution involution_new(scope *s, size_t n)
{
    return (involution){NEW(s, size_t, n), NEW(s, double, n)};
}

reversal find_reversal(scope *s, const probes *at)
{
    const size_t dim = at->instance->self.dim;
    search x = {.at = at,
                .dim = dim,
                .whole = involution_new(s, dim),
                .pattern = involution_new(s, MOST_GROUPS),
                .size = NEW(s, double, dim),
                .y = NEW(s, double, dim),
                .slope = NEW(s, double, dim)};
    for (size_t p = 0; p < at->count; p++)
        for (size_t i = 0; i < dim; i++)
            x.size[i] = fmax(x.size[i], fabs(at->slope[p][i]));
    const partition *halves = at->instance->halves;
    const bool found = (halves && momenta_reverse(&x, halves)) || find_pattern(&x);
    return (reversal){.sought = true,
                      .exhaustive = dim <= MOST_SWAPPED && x.work < BUDGET,
                      .map = found ? describe(s, &x) : NULL};
}
