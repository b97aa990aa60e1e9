#include "step/splitter.h"

#include <string.h>

/* Past this the arrays leave the cache, and copies of the state would only cost memory. */
enum { MOST_PACKED_PAIRS = 1 << 16, WIDEST_VECTOR = 8 };

void splitter_require(scope *s, const instance *in)
{
    if (!in->halves || in->halves->coupled)
        refuse(s,
               "a splitting method needs a problem that splits as H = T(p) + V(q, t), and %s %s; "
               "use a method that takes any problem, such as gauss8",
               in->problem->name,
               in->halves ? "does not split" : "does not, or is a plugin that declares no `force`");
}

static double *new_padded(scope *s, size_t count)
{
    return NEW(s, double, count + WIDEST_VECTOR);
}

void splitter_attach(stepper *st)
{
    scope *s = st->scope;
    splitter_require(s, st->instance);
    const scheme *c = st->scheme;
    const partition *halves = st->instance->halves;
    const size_t n = c->kick_count, pairs = halves->count;
    splitter *sp = NEW(s, splitter, 1);
    *sp = (splitter){NEW(s, double, n), c->drifts[0] == 0 && c->drifts[n] == 0,
                     new_padded(s, pairs), new_padded(s, pairs), NAN};
    long double time = 0;
    for (size_t i = 0; i < n; i++) {
        time += c->drifts[i];
        sp->times[i] = (double)time;
    }
    if (halves->inverse_masses && pairs > MOST_UNROLLED_PAIRS && pairs <= MOST_PACKED_PAIRS) {
        sp->inverse_masses =
            memcpy(new_padded(s, pairs), halves->inverse_masses, pairs * sizeof(double));
        sp->p = (packed_half){new_padded(s, pairs), new_padded(s, pairs)};
        sp->q = (packed_half){new_padded(s, pairs), new_padded(s, pairs)};
    }
    st->splitter = sp;
    st->kernel = KERNEL_FOR(st->instance->problem->simd, take_split_steps);
}

/* A drift or a kick of the state in `next`, with every number checked. */
static const char *try_move(stepper *st, bool is_kick, double t, double length)
{
    const partition *halves = st->instance->halves;
    const splitter *sp = st->splitter;
    const uint32_t *from = is_kick ? halves->positions : halves->momenta,
                   *to = is_kick ? halves->momenta : halves->positions;
    glint_half *half = is_kick ? halves->force.one : halves->velocity.one;
    for (size_t k = 0; k < halves->count; k++) {
        sp->argument[k] = st->next[from[k]];
        sp->rate[k] = half ? 0 : halves->inverse_masses[k] * sp->argument[k];
    }
    if (half && half(&st->instance->self, t, is_kick ? st->rows : sp->argument,
                     is_kick ? sp->argument : st->rows, NULL, sp->rate))
        return text_of(st->scope, "f reports a failure at t = %s", format_double(t).text);
    for (size_t k = 0; k < halves->count; k++) {
        st->next[to[k]] += length * sp->rate[k];
        if (isfinite(st->next[to[k]]))
            continue;
        const char *name = state_name(st->scope, st->instance, to[k]);
        return isfinite(sp->rate[k])
                   ? text_of(st->scope, "the component %s overflows", name)
                   : text_of(st->scope, "f is %s in the component %s, in a stage at t = %s",
                             format_double(sp->rate[k]).text, name, format_double(t).text);
    }
    return NULL;
}

/* The kernel looks only at a step's result, so the step is taken again. */
const char *splitter_describe_fault(stepper *st)
{
    const scheme *c = st->scheme;
    const char *fault = NULL;
    double t = st->from + (double)st->count * st->step;
    memcpy(st->next, st->rows + st->dim, st->dim * sizeof *st->next);
    for (size_t i = 0; i <= c->kick_count && !fault; i++) {
        if (c->drifts[i] != 0)
            fault = try_move(st, false, t, c->drifts[i] * st->step);
        t += c->drifts[i] * st->step;
        if (!fault && i < c->kick_count)
            fault = try_move(st, true, t, c->kicks[i] * st->step);
    }
    return fault ? fault : "f fails, or the state overflows";
}
