#include "periodic/search.h"

#include "periodic/returns.h"
#include "periodic/turns.h"

enum { MOST_COMPONENTS = 200, MOST_RESCALINGS = 2, MOST_NAMED = 6 };

static const double AT_REST = 1e-6; /* an extent */

typedef struct hunt {
    scope *scope;
    periodic_guess guess;
    forcing *forcing; /* NULL if the problem is autonomous */
    mover *mover;
    shooting shooting;
} hunt;

static double period_of_forcing(const hunt *h)
{
    const double guess = h->guess.period, period = forcing_period(h->forcing, guess);
    const char *name = h->guess.instance->problem->name;
    if (isnan(period))
        refuse(h->scope,
               "%s depends on t, and does not repeat after %s or any time near it; --period must "
               "be a multiple of the forcing's period",
               name, format_double(guess).text);
    if (fabs(period - guess) > 1e-9 * guess)
        warn(h->scope, NOTE_PERIOD, "%s depends on t and repeats after %s, so that is the period",
             name, format_double(period).text);
    return period;
}

/* The guess's surface, or else the Hamiltonian, or else the first invariant, if it is conserved. */
static constraint choose_constraint(const hunt *h)
{
    const instance *in = h->guess.instance;
    const problem *p = in->problem;
    if (h->guess.surface.name && shooting_conserves(&h->shooting, &h->guess.surface))
        return h->guess.surface;
    constraint energy = {0};
    if (p->table.hamiltonian)
        energy = (constraint){"H", p->table.hamiltonian};
    else if (p->invariant_names.count)
        energy = (constraint){p->invariant_names.items[0], p->table.invariants[0].value};
    if (!energy.function || !shooting_conserves(&h->shooting, &energy))
        return (constraint){0};
    energy.level = energy.function(&in->self, h->shooting.loop.from, h->guess.y);
    return energy;
}

static void require_traced(const hunt *h, bool traced)
{
    if (!traced)
        fail(h->scope, GLINT_FAILED,
             "found no periodic orbit, since the guess cannot be followed for a period: %s",
             h->mover->fault.message);
}

static int64_t steps_in(const hunt *h, double period)
{
    const run_plan *plan = h->guess.plan;
    return plan_is_uneven(plan) ? 0 : MAXIMUM(1, llround(period / plan->span.step));
}

/* Returns false if the integration fails. A loop that shrinks by far is measured anew; only an
 * equilibrium goes on shrinking. */
static bool close_loop(hunt *h, const double *y, double period, const double *gains)
{
    scope *s = h->scope;
    const size_t dim = h->guess.instance->self.dim;
    shooting *sh = &h->shooting;
    *sh = (shooting){s,
                     h->mover,
                     loop_new(s, dim, h->guess.plan->span.from, period, steps_in(h, period), gains),
                     .scales = NEW(s, double, dim),
                     .keeps_period = h->forcing || h->guess.keeps_period,
                     .guessed_period = period,
                     .iterations = sh->iterations};
    sh->finer = loop_copy(s, &sh->loop);
    if (!loop_seed(&sh->loop, h->mover, y))
        return false;
    loop_measure(&sh->loop, sh->scales);
    if (!loop_trace(&sh->loop, h->mover, sh->scales, false))
        return false;
    for (int round = 0; round <= MOST_RESCALINGS; round++) {
        loop_measure(&sh->loop, sh->scales);
        if (!round && !sh->keeps_period)
            sh->held = choose_constraint(h);
        if (!shooting_refine(sh))
            return false;
        if (loop_extent(&sh->loop, sh->scales) > 1e-2)
            break;
    }
    return true;
}

static bool is_at_rest(const shooting *sh)
{
    return loop_extent(&sh->loop, sh->scales) < AT_REST;
}

static bool is_orbit(const shooting *sh)
{
    return shooting_is_closed(sh) && !is_at_rest(sh);
}

/* For a poor guess at a free period. If this fails too, the first failure stands. */
static void try_closest_return(hunt *h)
{
    const shooting first = h->shooting;
    double *y = scope_copy(h->scope, h->guess.y, first.loop.dim, sizeof *y);
    loop guessed = first.loop;
    guessed.period = h->guess.period;
    const double period = loop_closest_return(&guessed, h->mover, y);
    if (isnan(period) || !close_loop(h, y, period, first.loop.gains) || !is_orbit(&h->shooting))
        h->shooting = first;
}

/* An orbit on which the angles gain the turns that they do from the guess, or else one that returns
 * to its very state. */
static void close_guess(hunt *h, double period)
{
    const double *y = h->guess.y, from = h->guess.plan->span.from,
                 *gains = turns_gained(
                     h->scope, h->mover,
                     (leg){from, from + period, MAXIMUM(1, steps_in(h, period)), .start = y});
    if (gains && close_loop(h, y, period, gains) && is_orbit(&h->shooting))
        return;
    h->mover->step_limit = 0; /* which a failed search has set */
    const size_t dim = h->guess.instance->self.dim;
    require_traced(h, close_loop(h, y, period, NEW(h->scope, double, dim)));
    if (!is_orbit(&h->shooting) && !h->shooting.keeps_period)
        try_closest_return(h);
}

static void note_turns(const hunt *h)
{
    const loop *l = &h->shooting.loop;
    strings parts = {0};
    for (size_t i = 0; i < l->dim; i++)
        if (l->gains[i] != 0)
            strings_add(h->scope, &parts,
                        text_of(h->scope, "%s by %.0f pi",
                                state_name(h->scope, h->guess.instance, i), l->gains[i] / M_PI));
    if (parts.count)
        warn(h->scope, NOTE_PERIOD, "the orbit rotates: each period changes %s",
             text_join(h->scope, parts, ", "));
}

/* What is left of a zero is shown as zero. */
static const char *describe_rest(const hunt *h)
{
    const shooting *sh = &h->shooting;
    strings parts = {0};
    for (size_t i = 0; i < MINIMUM(sh->loop.dim, MOST_NAMED); i++) {
        const double value = sh->loop.nodes[i];
        strings_add(h->scope, &parts,
                    text_of(h->scope, "%s = %.9g", state_name(h->scope, h->guess.instance, i),
                            fabs(value) > AT_REST * sh->scales[i] ? value : 0));
    }
    if (sh->loop.dim > MOST_NAMED)
        strings_add(h->scope, &parts, "...");
    return text_join(h->scope, parts, ", ");
}

/* Whether f is small, beside its value a unit away. */
static bool is_stationary(const hunt *h)
{
    const shooting *sh = &h->shooting;
    const size_t dim = sh->loop.dim;
    double *moved = NEW(h->scope, double, dim), *slopes = NEW(h->scope, double, 2 * dim);
    for (size_t i = 0; i < dim; i++)
        moved[i] = sh->loop.nodes[i] + sh->scales[i] / (double)(i + 1);
    instance_slope(h->guess.instance, sh->loop.from, sh->loop.nodes, slopes);
    instance_slope(h->guess.instance, sh->loop.from, moved, slopes + dim);
    for (size_t i = 0; i < dim; i++)
        if (fabs(slopes[i]) > fabs(slopes[dim + i]) / 2)
            return false;
    return true;
}

static void warn_of_jumps(const hunt *h)
{
    if (loop_meets_jump(&h->shooting.loop, h->mover))
        warn(h->scope, DOUBT_JUMP,
             "the force jumps as the state crosses a surface, which neither Newton's method nor "
             "the multipliers feel; smooth the jump, as tanh(x/0.001) does for sign(x)");
}

static void require_orbit(const hunt *h)
{
    const shooting *sh = &h->shooting;
    if (is_at_rest(sh) && !h->forcing && !is_stationary(h))
        fail(h->scope, GLINT_FAILED,
             "found no periodic orbit: the state hardly moves in the time %.6g", sh->loop.period);
    if (is_at_rest(sh) && !h->forcing)
        fail(h->scope, GLINT_FAILED, "found no periodic orbit, but only an equilibrium, at %s",
             describe_rest(h));
    if (!shooting_is_closed(sh))
        fail(h->scope, GLINT_FAILED,
             "found no periodic orbit near the guess: after %d iterations, at the period %.6g, a "
             "relative gap of %.1e remains; %s",
             sh->iterations, sh->loop.period, sh->residual,
             sh->error > 1e-3 ? "the steps are too long" : "try a better --y0 or --period");
}

/* The phase condition. It comes last, so that it never stands between the guess and the orbit. */
static void begin_beside_guess(hunt *h)
{
    shooting *sh = &h->shooting;
    loop *l = &sh->loop;
    const double time = time_beside(sh, h->guess.y);
    if (!(fabs(time) > 1e-16 * l->period))
        return;
    const loop former = loop_copy(h->scope, l);
    for (size_t k = 0; k < l->count; k++)
        require_traced(h, loop_state_at(&former, h->mover, time + l->period * loop_share(l, k),
                                        l->nodes + k * l->dim));
    require_traced(h, shooting_refine(sh));
    require_orbit(h);
}

/* Where every orbit is periodic, a guess lacks only its period, and should not have moved. */
static void prefer_guess(hunt *h)
{
    const shooting found = h->shooting;
    const double *guess = h->guess.y;
    if (scaled_distance(guess, found.loop.nodes, found.scales, found.loop.dim, 1) < found.error)
        return;
    double *y = NEW(h->scope, double, found.loop.dim);
    const double period = time_to_plane(&found, guess, guess, found.loop.period, y);
    if (isnan(period) || !states_coincide(&found, y, guess) ||
        !close_loop(h, guess, period, found.loop.gains) || !is_orbit(&h->shooting))
        h->shooting = found;
}

/* Returns the least period. A period that is free becomes that. */
static double unwind(hunt *h)
{
    const shooting *sh = &h->shooting;
    const int laps = count_laps(sh, h->forcing);
    const double least = sh->loop.period / laps;
    if (laps == 1)
        return least;
    warn(h->scope, NOTE_PERIOD, "the period %.9g is %d times a shorter one, %.9g; %s",
         sh->loop.period, laps, least,
         sh->keeps_period ? "the multipliers are for the longer" : "the results are for that");
    if (sh->keeps_period)
        return least;
    double *gains = NEW(h->scope, double, sh->loop.dim);
    for (size_t i = 0; i < sh->loop.dim; i++)
        gains[i] = sh->loop.gains[i] / laps;
    require_traced(h, close_loop(h, sh->loop.nodes, least, gains));
    require_orbit(h);
    return sh->loop.period;
}

periodic_orbit periodic_search(scope *s, periodic_guess guess)
{
    const instance *in = guess.instance;
    const span *times = &guess.plan->span;
    if (in->self.dim > MOST_COMPONENTS)
        refuse(s, "%s has %zu components, and a periodic orbit may have at most %d",
               in->problem->name, in->self.dim, MOST_COMPONENTS);
    hunt h = {s, guess, forcing_find(s, in, guess.y, times->from, guess.period),
              mover_new(s, guess.plan, in, guess.y, guess.stop)};
    const shooting *sh = &h.shooting;
    close_guess(&h, h.forcing ? period_of_forcing(&h) : guess.period);
    warn_of_jumps(&h);
    require_orbit(&h);
    const bool at_rest = is_at_rest(sh);
    if (at_rest)
        warn(s, NOTE_PERIOD, "the orbit is only an equilibrium, at %s", describe_rest(&h));
    const double least = at_rest ? sh->loop.period : unwind(&h);
    const double laps = round(sh->loop.period / least);
    if (!sh->keeps_period)
        prefer_guess(&h);
    if (!h.forcing)
        begin_beside_guess(&h);
    note_turns(&h);
    if (sh->error > 1e-3)
        warn(s, DOUBT_RESOLUTION, "the steps are so long that the orbit is off by %.1e of its size",
             sh->error);
    return (periodic_orbit){.y = sh->loop.nodes,
                            .period = sh->loop.period,
                            .least_period = sh->loop.period / laps,
                            .steps = sh->loop.steps,
                            .forced = h.forcing != NULL,
                            .at_rest = at_rest,
                            .held = sh->held,
                            .residual = sh->residual,
                            .iterations = sh->iterations,
                            .evaluations = h.mover->evaluations,
                            .floquet = floquet_of(s, sh, !h.forcing)};
}
