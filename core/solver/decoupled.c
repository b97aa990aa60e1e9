#include "solver/decoupled.h"

#include "base/memory.h"
#include "linear/eigen.h"
#include "linear/factor.h"

#include <string.h>

typedef struct shifted_system {
    double complex eigenvalue; /* at the step size with which the solver was created */
    factors *factors;
    double scale; /* of the step size for which they hold; 0 if they are out of date */
} shifted_system;

typedef struct block_form {
    diagonal_form form;
    shifted_system **systems; /* for each eigenvalue, but the second of a pair */
    double first_weight;
} block_form;

struct decoupled {
    size_t dim, system_count;
    shifted_system *systems;
    block_form *blocks;
    double *transformed, *interleaved;
    double cost;
    bool lacks_memory;
};

static size_t parts_of(double complex eigenvalue)
{
    return cimag(eigenvalue) == 0 ? 1 : 2;
}

static shifted_system *system_for(decoupled *d, double complex eigenvalue)
{
    size_t i = 0;
    while (i < d->system_count && d->systems[i].eigenvalue != eigenvalue)
        i++;
    if (i == d->system_count)
        d->systems[d->system_count++].eigenvalue = eigenvalue;
    return &d->systems[i];
}

static block_form analyse_block(scope *s, decoupled *d, const glint_block *block)
{
    const size_t m = block->stages;
    double *K = NEW(s, double, m *m);
    for (size_t i = 0; i < m * m; i++)
        K[i] = block->matrix[i] * block->weights[i % m];
    const block_form b = {diagonalise(s, m, K), NEW(s, shifted_system *, m), block->weights[0]};
    /* On a pair of rows (x, y), the block [a b; -b a] multiplies x + i y by a - i b. */
    for (size_t i = 0; i < m; i += parts_of(b.form.values[i]))
        b.systems[i] = system_for(d, conj(b.form.values[i]));
    return b;
}

/* Other threads' solvers count, since what a scope allocates is resident at once. */
static void check_memory(scope *s, const decoupled *d, const glint_structure *structure)
{
    const double negligible = 1 << 20; /* and quicker to fill than the room is to measure */
    double bytes = (double)pattern_size(structure, d->dim) * sizeof(double);
    for (size_t i = 0; i < d->system_count; i++)
        bytes += factors_bytes(structure, d->dim, parts_of(d->systems[i].eigenvalue));
    if (bytes < negligible)
        return;
    const double room = memory_room(s, "");
    if (bytes > 0.8 * room)
        refuse(
            s,
            "Newton would need %.3g GB for the Jacobian of %zu unknowns and its factors, and there "
            "are %.3g GB left; %suse --solver fixed-point with a smaller step, or fewer threads",
            bytes / 1e9, d->dim, room / 1e9,
            structure->layout == GLINT_DENSE
                ? "give the problem a banded or sparse `structure`, or "
                : "");
}

decoupled *decoupled_new(scope *s, const glint_system *system)
{
    const glint_structure *structure = &system->instance->structure;
    size_t stages = 0, most = 0;
    for (size_t b = 0; b < system->block_count; b++) {
        stages += system->blocks[b]->stages;
        most = MAXIMUM(most, system->blocks[b]->stages);
    }
    decoupled *d = NEW(s, decoupled, 1);
    *d = (decoupled){.dim = system->instance->dim,
                     .systems = NEW(s, shifted_system, stages),
                     .blocks = NEW(s, block_form, system->block_count)};
    for (size_t b = 0; b < system->block_count; b++)
        d->blocks[b] = analyse_block(s, d, system->blocks[b]);
    check_memory(s, d, structure);
    for (shifted_system *each = d->systems; each < d->systems + d->system_count; each++) {
        each->factors = factors_new(s, structure, d->dim, parts_of(each->eigenvalue));
        d->cost += factors_cost(structure, d->dim, parts_of(each->eigenvalue));
    }
    d->cost /= (double)most;
    if (most > 1) {
        d->transformed = NEW(s, double, most * d->dim);
        d->interleaved = NEW(s, double, 2 * d->dim);
    }
    return d;
}

double decoupled_cost(const decoupled *d)
{
    return d->cost;
}

bool decoupled_lacks_memory(const decoupled *d)
{
    return d->lacks_memory;
}

void decoupled_invalidate(decoupled *d)
{
    for (size_t i = 0; i < d->system_count; i++)
        d->systems[i].scale = 0;
}

static void transform(size_t m, size_t dim, const double *matrix, const double *restrict from,
                      double *restrict to)
{
    memset(to, 0, m * dim * sizeof *to);
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < m; j++)
            for (size_t k = 0; k < dim; k++)
                to[i * dim + k] += matrix[i * m + j] * from[j * dim + k];
}

static void solve_pair(const decoupled *d, factors *f, double *restrict rows)
{
    for (size_t k = 0; k < d->dim; k++) {
        d->interleaved[2 * k] = rows[k];
        d->interleaved[2 * k + 1] = rows[d->dim + k];
    }
    factors_solve(f, d->interleaved);
    for (size_t k = 0; k < d->dim; k++) {
        rows[k] = d->interleaved[2 * k];
        rows[d->dim + k] = d->interleaved[2 * k + 1];
    }
}

bool decoupled_solve(decoupled *d, const glint_block *block, const double *jacobian, double *r)
{
    const block_form *b = &d->blocks[block->index];
    const size_t m = block->stages;
    /* In single precision, so that every block finds the same. */
    const double scale = (float)(block->weights[0] / b->first_weight);
    d->lacks_memory = false;
    double *x = m > 1 ? d->transformed : r;
    if (m > 1)
        transform(m, d->dim, b->form.inverse, r, x);
    for (size_t i = 0; i < m; i += parts_of(b->form.values[i])) {
        shifted_system *system = b->systems[i];
        if (system->scale != scale || scale == 0) {
            system->scale = 0;
            if (!factors_compute(system->factors, jacobian, scale * system->eigenvalue)) {
                d->lacks_memory = factors_lack_memory(system->factors);
                return false;
            }
            system->scale = scale;
        }
        if (parts_of(system->eigenvalue) == 1)
            factors_solve(system->factors, x + i * d->dim);
        else
            solve_pair(d, system->factors, x + i * d->dim);
    }
    if (m > 1)
        transform(m, d->dim, b->form.basis, x, r);
    return true;
}
