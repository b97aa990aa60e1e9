/* Steps of drifts and kicks. Their increments are summed apart from the state, starting from its
 * rounding error, and join it once a step.
 *
 * A force that two steps share is evaluated at just the time and positions that the first of them
 * commits. So the bits are the same whether it is kept or found again. */
#include "step/commit.h"
#include "step/splitter.h"

/* What stays the same from step to step, where no call can change it. */
typedef struct course {
    const glint_instance *self;
    glint_half *force;
    const double *unused; /* for the half of the state that a callback does not read */
    double *argument, *rate;
    const double *drifts, *kicks, *times;
    size_t kick_count;
    bool reuses;
    double step;
} course;

typedef struct interval {
    double from, until;
} interval;

SPECIALISED bool find_force(const course *c, interval span, size_t kick)
{
    if (c->reuses && kick == 0)
        return true;
    const double t =
        c->reuses && kick + 1 == c->kick_count ? span.until : span.from + c->times[kick] * c->step;
    return !c->force(c->self, t, c->unused, c->argument, NULL, c->rate);
}

/* A few pairs wait on the chain from one force to the next. So the next position is made ready but
 * for the new force's share, which one operation adds. */
SPECIALISED bool step_unrolled(stepper *st, const course *c, interval span, size_t pairs)
{
    const partition *halves = st->instance->halves;
    const double *errors = st->rows, *y = st->rows + 2 * pairs, *m = halves->inverse_masses;
    double p[MOST_UNROLLED_PAIRS], q[MOST_UNROLLED_PAIRS], dp[MOST_UNROLLED_PAIRS],
        dq[MOST_UNROLLED_PAIRS];
    UNROLL
    for (size_t k = 0; k < pairs; k++) {
        p[k] = y[halves->momenta[k]];
        q[k] = y[halves->positions[k]];
        dp[k] = errors[halves->momenta[k]];
        dq[k] = errors[halves->positions[k]] + c->drifts[0] * c->step * m[k] * p[k];
        c->argument[k] = q[k] + dq[k];
    }
    for (size_t i = 0; i < c->kick_count; i++) {
        if (!find_force(c, span, i))
            return false;
        const double kick = c->kicks[i] * c->step, drift = c->drifts[i + 1] * c->step;
        UNROLL
        for (size_t k = 0; k < pairs; k++) {
            const double force = c->rate[k], reach = drift * m[k];
            const double coasted = dq[k] + reach * (p[k] + dp[k]), pull = reach * kick;
            dp[k] += kick * force;
            dq[k] = coasted + reach * (kick * force);
            c->argument[k] = (q[k] + coasted) + pull * force;
        }
        if (c->reuses && i + 2 >= c->kick_count) {
            UNROLL
            for (size_t k = 0; k < pairs; k++)
                c->argument[k] = q[k] + dq[k];
        }
    }
    UNROLL
    for (size_t k = 0; k < pairs; k++) {
        st->next[halves->momenta[k]] = dp[k];
        st->next[halves->positions[k]] = dq[k];
    }
    return true;
}

/* In a bundle, the lanes of a component lie side by side already. */
SPECIALISED void pack(const stepper *st, packed_half half, const uint32_t *places, size_t pairs)
{
    const double *errors = st->rows, *y = st->rows + st->dim;
    const bool in_lanes = st->instance->lanes > 1;
    for (size_t k = 0; in_lanes && k < pairs; k += VECTOR_WIDTH) {
        VECTOR_AT(half.start + k) = VECTOR_AT(y + places[k]);
        VECTOR_AT(half.increment + k) = VECTOR_AT(errors + places[k]);
    }
    for (size_t k = 0; !in_lanes && k < pairs; k++) {
        half.start[k] = y[places[k]];
        half.increment[k] = errors[places[k]];
    }
}

SPECIALISED void unpack(const stepper *st, packed_half half, const uint32_t *places, size_t pairs)
{
    double *next = st->next;
    const bool in_lanes = st->instance->lanes > 1;
    for (size_t k = 0; in_lanes && k < pairs; k += VECTOR_WIDTH)
        VECTOR_AT(next + places[k]) = VECTOR_AT(half.increment + k);
    for (size_t k = 0; !in_lanes && k < pairs; k++)
        next[places[k]] = half.increment[k];
}

SPECIALISED bool step_packed(stepper *st, const course *c, interval span, size_t pairs)
{
    const partition *halves = st->instance->halves;
    const packed_half p = st->splitter->p, q = st->splitter->q;
    const double *m = st->splitter->inverse_masses;
    pack(st, p, halves->momenta, pairs);
    pack(st, q, halves->positions, pairs);
    for (size_t k = 0; k < pairs; k += VECTOR_WIDTH) {
        const vector dq = VECTOR_AT(q.increment + k) +
                          c->drifts[0] * c->step * VECTOR_AT(m + k) * VECTOR_AT(p.start + k);
        VECTOR_AT(q.increment + k) = dq;
        VECTOR_AT(c->argument + k) = VECTOR_AT(q.start + k) + dq;
    }
    for (size_t i = 0; i < c->kick_count; i++) {
        if (!find_force(c, span, i))
            return false;
        const double kick = c->kicks[i] * c->step, drift = c->drifts[i + 1] * c->step;
        UNROLL
        for (size_t k = 0; k < pairs; k += VECTOR_WIDTH) {
            const vector dp = VECTOR_AT(p.increment + k) + kick * VECTOR_AT(c->rate + k);
            const vector dq = VECTOR_AT(q.increment + k) +
                              drift * VECTOR_AT(m + k) * (VECTOR_AT(p.start + k) + dp);
            VECTOR_AT(c->argument + k) = VECTOR_AT(q.start + k) + dq;
            VECTOR_AT(p.increment + k) = dp;
            VECTOR_AT(q.increment + k) = dq;
        }
    }
    unpack(st, p, halves->momenta, pairs);
    unpack(st, q, halves->positions, pairs);
    return true;
}

static bool drift_in_place(const stepper *st, const course *c, double t, double length)
{
    const partition *halves = st->instance->halves;
    const uint32_t *momenta = halves->momenta, *positions = halves->positions;
    const double *y = st->rows + st->dim, *m = halves->inverse_masses;
    double *next = st->next, *argument = c->argument;
    for (size_t k = 0; !m && k < halves->count; k++)
        argument[k] = y[momenta[k]] + next[momenta[k]];
    if (!m && halves->velocity.one(c->self, t, argument, c->unused, NULL, c->rate))
        return false;
    for (size_t k = 0; k < halves->count; k++) {
        next[positions[k]] += length * (m ? m[k] * (y[momenta[k]] + next[momenta[k]]) : c->rate[k]);
        argument[k] = y[positions[k]] + next[positions[k]];
    }
    return true;
}

/* For any T and any size. */
static bool step_in_place(stepper *st, const course *c, interval span)
{
    const partition *halves = st->instance->halves;
    double *next = st->next;
    for (size_t k = 0; k < st->dim; k++)
        next[k] = st->rows[k];
    for (size_t k = 0; c->drifts[0] == 0 && k < halves->count; k++)
        c->argument[k] = st->rows[st->dim + halves->positions[k]];
    for (size_t i = 0;; i++) {
        if (c->drifts[i] != 0 && !drift_in_place(st, c, span.from, c->drifts[i] * c->step))
            return false;
        if (i == c->kick_count)
            return true;
        if (!find_force(c, span, i))
            return false;
        const double kick = c->kicks[i] * c->step;
        for (size_t k = 0; k < halves->count; k++)
            next[halves->momenta[k]] += kick * c->rate[k];
    }
}

/* Whoever owns the stepper may have moved the state or the clock since the last step. */
static bool renew_shared_force(const stepper *st, double t)
{
    const partition *halves = st->instance->halves;
    const splitter *sp = st->splitter;
    bool is_current = sp->forced_at == t;
    for (size_t k = 0; k < halves->count; k++) {
        const double q = st->rows[st->dim + halves->positions[k]];
        is_current &= sp->argument[k] == q;
        sp->argument[k] = q;
    }
    return is_current ||
           !halves->force.one(&st->instance->self, t, st->rows, sp->argument, NULL, sp->rate);
}

SPECIALISED double time_after(const stepper *st, int64_t steps)
{
    return st->from + (double)steps * st->step;
}

typedef enum layout { UNROLLED, PACKED, IN_PLACE } layout;

SPECIALISED step_result take_steps_in(stepper *st, int64_t target, layout how, size_t pairs)
{
    splitter *sp = st->splitter;
    const course c = {&st->instance->self,
                      st->instance->halves->force.one,
                      st->rows,
                      sp->argument,
                      sp->rate,
                      st->scheme->drifts,
                      st->scheme->kicks,
                      sp->times,
                      st->scheme->kick_count,
                      sp->reuses,
                      st->step};
    interval span = {.until = time_after(st, st->count)};
    const bool ready = !c.reuses || renew_shared_force(st, span.until);
    sp->forced_at = NAN;
    if (!ready)
        return STEP_F_FAILED;
    for (; st->count < target && !st->paused; st->count++) {
        span = (interval){span.until, time_after(st, st->count + 1)};
        /* As an unbroken run would count them, so that a resumed one agrees. */
        st->evaluations += (int64_t)c.kick_count - (c.reuses && st->count > 0);
        if (!(how == UNROLLED ? step_unrolled(st, &c, span, pairs)
              : how == PACKED ? step_packed(st, &c, span, pairs)
                              : step_in_place(st, &c, span)))
            return STEP_F_FAILED;
        if (!end_step(st, 2 * pairs, how == UNROLLED))
            return STEP_NOT_FINITE;
    }
    sp->forced_at = span.until;
    return STEP_TAKEN;
}

step_result KERNEL(take_split_steps)(stepper *st, int64_t target)
{
    const partition *halves = st->instance->halves;
    st->paused = false;
    if (st->count >= target)
        return STEP_TAKEN;
    /* The commonest bundle is that of orbits in a plane. */
    if (st->splitter->inverse_masses && halves->count == (size_t)2 * ORBIT_LANES)
        return take_steps_in(st, target, PACKED, (size_t)2 * ORBIT_LANES);
    if (st->splitter->inverse_masses)
        return take_steps_in(st, target, PACKED, halves->count);
    switch (halves->inverse_masses ? halves->count : 0) {
    case 1: return take_steps_in(st, target, UNROLLED, 1);
    case 2: return take_steps_in(st, target, UNROLLED, 2);
    case 3: return take_steps_in(st, target, UNROLLED, 3);
    case MOST_UNROLLED_PAIRS: return take_steps_in(st, target, UNROLLED, MOST_UNROLLED_PAIRS);
    default: return take_steps_in(st, target, IN_PLACE, halves->count);
    }
}
