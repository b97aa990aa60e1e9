/* A block's stage equations, taken apart into momenta and positions. For the kernel alone. */
#ifndef GLINT_SOLVER_HALVES_H
#define GLINT_SOLVER_HALVES_H

#include "base/kernel.h"
#include "problem/instance.h"
#include "solver/state.h"

/* values = base + (offsets + the block's sum of slopes), with a row for each stage but in `base`.
 * With `gains`, that sum is instead gains * slopes, entry by entry. Rows are padded with zeros. */
typedef struct half {
    double *base, *offsets, *values, *slopes, *gains;
} half;

typedef struct halves {
    solver_state head;
    const glint_instance *instance;
    partition pairs;
    size_t width; /* of a row */
    half p, q;
    half reduced; /* the positions of one stage, with the force for their slopes */
    double *notes;
    const glint_solver *plain; /* finishes what does not come to rest */
    void *plain_state;
    double *kept_slopes; /* of a bundle, meanwhile */
} halves;

/* `run` pairs stand side by side in the state: 1, or the lanes of a bundle. */
/* NOLINTBEGIN(bugprone-macro-parentheses): it declares these names. */
#define EACH_PAIR(h, count, run, i, at_p, at_q)                                                    \
    for (size_t first_ = 0; first_ < (count); first_ += (run))                                     \
    _Pragma("GCC ivdep") for (size_t i = first_, at_p = (h)->pairs.momenta[first_],                \
                              at_q = (h)->pairs.positions[first_];                                 \
                              i < first_ + (run); i++, at_p++, at_q++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* With P = p + d F and Q = q + d P / m, the position is q + d p / m + (d^2 / m) F. The rounding of
 * that gain does no harm: a method stays symplectic whatever it is. */
SPECIALISED void gather_reduced(const halves *h, const glint_block *block, size_t count, size_t run)
{
    const double d = block->matrix[0] * block->weights[0], *base = block->base,
                 *offsets = block->offsets, *slopes = block->slopes,
                 *inverse_masses = h->pairs.inverse_masses;
    const half to = h->reduced;
    EACH_PAIR(h, count, run, i, at_p, at_q) {
        to.base[i] = base[at_q];
        to.offsets[i] = offsets[at_q] + d * (inverse_masses[i] * (base[at_p] + offsets[at_p]));
        to.gains[i] = d * d * inverse_masses[i];
        to.slopes[i] = slopes[at_p];
    }
}

SPECIALISED void scatter_reduced(const halves *h, const glint_block *block, size_t count,
                                 size_t run)
{
    const double d = block->matrix[0] * block->weights[0], *base = block->base,
                 *offsets = block->offsets, *forces = h->reduced.slopes,
                 *inverse_masses = h->pairs.inverse_masses;
    double *slopes = block->slopes;
    EACH_PAIR(h, count, run, i, at_p, at_q) {
        slopes[at_p] = forces[i];
        slopes[at_q] = inverse_masses[i] * (base[at_p] + (offsets[at_p] + d * forces[i]));
    }
}

SPECIALISED void gather_both(const halves *h, const glint_block *block, size_t stages, size_t count,
                             size_t run)
{
    const half p = h->p, q = h->q;
    const double *base = block->base;
    EACH_PAIR(h, count, run, i, at_p, at_q) {
        p.base[i] = base[at_p];
        q.base[i] = base[at_q];
    }
    for (size_t stage = 0, row = 0; stage < stages; stage++, row += h->width) {
        const double *offsets = block->offsets + stage * h->head.dim,
                     *slopes = block->slopes + stage * h->head.dim;
        EACH_PAIR(h, count, run, i, at_p, at_q) {
            p.offsets[row + i] = offsets[at_p];
            q.offsets[row + i] = offsets[at_q];
            p.slopes[row + i] = slopes[at_p];
            q.slopes[row + i] = slopes[at_q];
        }
    }
}

SPECIALISED void scatter_both(const halves *h, const glint_block *block, size_t stages,
                              size_t count, size_t run)
{
    for (size_t stage = 0, row = 0; stage < stages; stage++, row += h->width) {
        const double *forces = h->p.slopes + row, *velocities = h->q.slopes + row;
        double *slopes = block->slopes + stage * h->head.dim;
        EACH_PAIR(h, count, run, i, at_p, at_q) {
            slopes[at_p] = forces[i];
            slopes[at_q] = velocities[i];
        }
    }
}

#endif
