#include "step/commit.h"
#include "step/predictor_rows.h"
#include "step/serial.h"

#include <float.h>
#include <string.h>

/* A guess that misses by this share leaves enough sweeps to repay a Jacobian. */
static const double POOR_GUESS = 1e-9;

typedef int64_t half_mask __attribute__((vector_size(sizeof(half_row))));

SPECIALISED half_row half_abs(half_row x)
{
    return (half_row)((half_mask)x & INT64_MAX);
}

SPECIALISED bool half_any(half_mask condition)
{
#ifdef __AVX2__
    return _mm256_movemask_pd((__m256d)condition);
#else
    return condition[0] | condition[1] | condition[2] | condition[3];
#endif
}

SPECIALISED half_row gather(const double *row, const uint32_t *places, size_t count)
{
    return (half_row){row[places[0]], count > 1 ? row[places[1]] : 0,
                      count > 2 ? row[places[2]] : 0, count > 3 ? row[places[3]] : 0};
}

SPECIALISED paired_row pair_up(const serial *own, const double *row, size_t count)
{
    return (paired_row){gather(row, own->pairs.momenta, count),
                        gather(row, own->pairs.positions, count)};
}

SPECIALISED void spread_out(const serial *own, paired_row x, double *row, size_t count)
{
    UNROLL
    for (size_t i = 0; i < count; i++) {
        row[own->pairs.momenta[i]] = x.p[i];
        row[own->pairs.positions[i]] = x.q[i];
    }
}

SPECIALISED paired_row add_terms(const stepper *st, paired_row sum, combination c)
{
    const serial *own = st->specialist.state;
    const paired_row *const *source = own->sources + (c.first - st->terms);
    for (const term *t = c.first; t < c.end; t++, source++) {
        sum.p += t->coefficient * (*source)->p;
        sum.q += t->coefficient * (*source)->q;
    }
    return sum;
}

/* The force stores its numbers one by one, and so they are read. Returns false if it fails. */
SPECIALISED bool find_force(stepper *st, double t, half_row positions, half_row *force,
                            size_t count)
{
    const serial *own = st->specialist.state;
    double rate[MOST_SERIAL_PAIRS];
    st->evaluations++;
    const int failed = own->pairs.force.one(st->system.instance, t, (const double *)&own->rows[1].p,
                                            (const double *)&positions, NULL, rate);
    const volatile double *found = rate;
    *force = (half_row){found[0], count > 1 ? found[1] : 0, count > 2 ? found[2] : 0,
                        count > 3 ? found[3] : 0};
    return !failed;
}

/* The sum of the columns, each times its entry of x. */
SPECIALISED half_row product(const half_row *columns, half_row x, size_t count)
{
    half_row sum = columns[0] * x[0];
    UNROLL
    for (size_t k = 1; k < count; k++)
        sum += columns[k] * x[k];
    return sum;
}

/* A sweep multiplies the error by G = gain dF/dQ. Stretching its move by I + G + G^2 makes that
 * G^3, with no factorisation. Finds G + G^2, or returns false if the series would not help. */
SPECIALISED bool find_stretch(const stepper *st, double t, half_row positions, half_row gain,
                              half_row *stretch, size_t count)
{
    const serial *own = st->specialist.state;
    double y[2 * MOST_SERIAL_PAIRS], J[4 * MOST_SERIAL_PAIRS * MOST_SERIAL_PAIRS];
    memset(J, 0, 4 * count * count * sizeof *J);
    spread_out(own, (paired_row){own->rows[1].p, positions}, y, count);
    if (st->system.problem->jacobian(st->system.instance, t, y, J))
        return false;
    half_row G[MOST_SERIAL_PAIRS];
    double size = 0;
    UNROLL
    for (size_t k = 0; k < count; k++)
        G[k] = gain * gather(J + own->pairs.positions[k], own->force_rows, count);
    UNROLL
    for (size_t k = 0; k < count; k++) {
        const half_row square = product(G, G[k], count);
        size += fabs(square[k]);
        stretch[k] = G[k] + square;
    }
    return size < 0.25;
}

SPECIALISED double total(half_row x, size_t count)
{
    return count > 2 ? (x[0] + x[1]) + (x[2] + x[3]) : x[0] + x[1];
}

/* Q = base + (offset + gain F(Q)). Returns whether Q has come to rest, or only goes round among
 * neighbouring doubles. Stretched sweeps only improve a poor guess: plain ones finish the solve. */
SPECIALISED bool iterate(stepper *st, double t, half_row base, half_row offset, half_row gain,
                         half_row *force, size_t count)
{
    const serial *own = st->specialist.state;
    half_row positions = base + (offset + gain * *force), stretch[MOST_SERIAL_PAIRS];
    bool may_stretch = own->stretches;
    for (double last = INFINITY, before_last = INFINITY;; may_stretch = false) {
        if (!find_force(st, t, positions, force, count))
            return false;
        half_row sum = offset + gain * *force, moved = base + sum;
        if (!half_any(moved != positions))
            return true;
        const half_row moves = half_abs(moved - positions),
                       sizes = half_abs(base) + half_abs(offset);
        const double move = total(moves, count);
        if (!(move < before_last))
            return !half_any(~(moves <= 4 * DBL_EPSILON * (sizes + half_abs(moved))));
        if (may_stretch && half_any(moves > POOR_GUESS * sizes) &&
            find_stretch(st, t, positions, gain, stretch, count)) {
            positions = base + (sum + product(stretch, sum - (positions - base), count));
            if (!find_force(st, t, positions, force, count))
                return false;
            sum = offset + gain * *force;
            moved = base + (sum + product(stretch, sum - (positions - base), count));
        }
        before_last = last;
        last = move / 2;
        positions = moved;
    }
}

SPECIALISED bool find_slopes(stepper *st, size_t count)
{
    const serial *own = st->specialist.state;
    const double t = st->from + (double)st->count * st->step;
    const paired_row *y = &own->rows[1];
    for (const planned_block *b = st->blocks; b < st->blocks + st->block_count; b++) {
        const size_t row = (size_t)(b->block.weights - st->weights);
        const double time = t + b->stages->abscissa * st->step;
        paired_row known = add_terms(st, own->rows[0], b->stages->known);
        half_row force;
        if (b->implicit) {
            const double d = b->block.matrix[0] * b->block.weights[0];
            const half_row reach = d * own->inverse_masses;
            force = own->forces[row];
            if (!iterate(st, time, y->q, known.q + reach * (y->p + known.p), d * reach, &force,
                         count))
                return false;
            own->forces[row] = force;
            known.p += d * force;
        } else if (!find_force(st, time, y->q + known.q, &force, count)) {
            return false;
        }
        own->slopes[row] = (paired_row){force, own->inverse_masses * (y->p + known.p)};
    }
    return true;
}

SPECIALISED void add_half_exactly(half_row *value, half_row *error, half_row increment)
{
    const half_row sum = *value + increment, from_increment = sum - *value;
    *error = (*value - (sum - from_increment)) + (increment - from_increment);
    *value = sum;
}

/* As end_step does, but for the bends. */
SPECIALISED bool take_step(stepper *st, paired_row *increment, size_t count)
{
    const serial *own = st->specialist.state;
    paired_row *error = &own->rows[0], *y = &own->rows[1];
    predictor_guess(own->predictor, MOST_SERIAL_PAIRS);
    if (!find_slopes(st, count))
        return false;
    const paired_row first = add_terms(st, *error, st->outputs[0]);
    if (half_any((y->p + first.p) * 0 + (y->q + first.q) * 0 != 0))
        return false;
    for (size_t j = 1; j < st->scheme->outputs; j++)
        own->next[j] = add_terms(st, (paired_row){0}, st->outputs[j]);
    for (size_t j = 1; j < st->scheme->outputs; j++)
        y[j] = own->next[j];
    add_half_exactly(&y->p, &error->p, first.p);
    add_half_exactly(&y->q, &error->q, first.q);
    predictor_remember(own->predictor);
    *increment = first;
    return true;
}

/* Stops early, and returns false, before a step that needs more care. */
SPECIALISED bool take_easy_steps(stepper *st, int64_t target, size_t count)
{
    const serial *own = st->specialist.state;
    const bool watched = st->bend_limits;
    paired_row limits = {0}, last = {0}, before_last = {0}, increment;
    for (size_t j = 0; j <= st->scheme->inputs; j++)
        own->rows[j] = pair_up(own, st->rows + j * st->dim, count);
    if (watched) {
        limits = pair_up(own, st->bend_limits, count);
        last = pair_up(own, st->taken, count);
        before_last = pair_up(own, st->next, count);
    }
    bool easy = true;
    while (st->count < target && !st->paused && (easy = take_step(st, &increment, count))) {
        st->count++;
        before_last = last;
        last = increment;
        if (watched && half_any((half_abs(last.p - before_last.p) > limits.p) |
                                (half_abs(last.q - before_last.q) > limits.q)))
            st->paused = true;
    }
    for (size_t j = 0; j <= st->scheme->inputs; j++)
        spread_out(own, own->rows[j], st->rows + j * st->dim, count);
    if (watched) {
        spread_out(own, last, st->taken, count);
        spread_out(own, before_last, st->next, count);
    }
    return easy;
}

__attribute__((cold)) static step_result take_general_step(stepper *st)
{
    const serial *own = st->specialist.state;
    const step_result result = take_step_with_care(st);
    if (result != STEP_TAKEN)
        return result;
    for (size_t row = 0; row < st->implicit_stages; row++)
        own->forces[row] = pair_up(own, st->slopes + row * st->dim, own->pairs.count).p;
    predictor_remember(own->predictor);
    return STEP_TAKEN;
}

step_result KERNEL(take_steps_serially)(stepper *st, int64_t target)
{
    const size_t count = st->instance->halves->count;
    for (st->paused = false; st->count < target && !st->paused;) {
        const bool easy = count == 1   ? take_easy_steps(st, target, 1)
                          : count == 2 ? take_easy_steps(st, target, 2)
                          : count == 3 ? take_easy_steps(st, target, 3)
                                       : take_easy_steps(st, target, 4);
        const step_result result = easy ? STEP_TAKEN : take_general_step(st);
        if (result != STEP_TAKEN)
            return result;
    }
    return STEP_TAKEN;
}
