#include "step/serial.h"

/* A stepper that does not predict takes single steps, which would not repay the change of layout.
 */
static bool suits(const stepper *st)
{
    const partition *pairs = st->instance->halves;
    return pairs && is_second_order(pairs) && pairs->count <= MOST_SERIAL_PAIRS &&
           st->instance->lanes == 1 && st->predictor && st->block_count == st->scheme->stages;
}

static const paired_row *counterpart(const serial *own, const stepper *st, const double *row)
{
    for (size_t j = 0; j <= st->scheme->inputs; j++)
        if (row == st->rows + j * st->dim)
            return &own->rows[j];
    return &own->slopes[(size_t)(row - st->slopes) / st->dim];
}

static void forget(void *state)
{
    predictor_forget(((serial *)state)->predictor);
}

static void keep(archive *a, void *state)
{
    predictor_archive(a, "serial", ((serial *)state)->predictor);
}

specialist serial_specialist(const stepper *st)
{
    if (!suits(st))
        return (specialist){0};
    scope *s = st->scope;
    const scheme *c = st->scheme;
    serial *own = NEW(s, serial, 1);
    *own = (serial){.pairs = *st->instance->halves,
                    .rows = NEW(s, paired_row, 1 + c->inputs),
                    .next = NEW(s, paired_row, c->outputs),
                    .slopes = NEW(s, paired_row, c->stages),
                    .sources = NEW(s, const paired_row *, st->term_count),
                    .forces = NEW(s, half_row, st->implicit_stages + ORBIT_LANES)};
    for (size_t i = 0; i < own->pairs.count; i++) {
        own->inverse_masses[i] = own->pairs.inverse_masses[i];
        own->force_rows[i] = own->pairs.momenta[i] * (uint32_t)st->dim;
    }
    own->stretches = st->solvers[1] && st->system.problem->jacobian &&
                     st->system.instance->structure.layout == GLINT_DENSE;
    for (size_t i = 0; i < st->term_count; i++)
        own->sources[i] = counterpart(own, st, st->terms[i].row);
    own->predictor =
        predictor_new(s, c, st->implicit_stages, NULL, MOST_SERIAL_PAIRS, 1, (double *)own->forces);
    return (specialist){KERNEL_FOR(st->system.simd, take_steps_serially), own, forget, keep};
}
