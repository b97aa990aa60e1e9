#include "problem/variational.h"

#include "base/limits.h"
#include "problem/products.h"

#include <string.h>

typedef struct variational {
    products products;
    const instance *inner;
    partition halves;      /* of the whole; only its places are set */
    double *state, *rates; /* of the whole, for the halves */
} variational;

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    const products *p = &((const variational *)self->data)->products;
    return p->apply(p, t, y, dydt);
}

/* A bundle's pairs stand in runs, one for each lane. */
static inline __attribute__((always_inline)) int vary_runs(const variational *v, size_t run,
                                                           const uint32_t *from, const uint32_t *to,
                                                           double t, const double *given,
                                                           double *rate)
{
    const size_t count = v->halves.count;
    for (size_t i = 0; i < count; i += run)
        memcpy(v->state + from[i], given + i, run * sizeof *given);
    const int failed = v->products.apply(&v->products, t, v->state, v->rates);
    for (size_t i = 0; i < count; i += run)
        memcpy(rate + i, v->rates + to[i], run * sizeof *rate);
    return failed;
}

/* The rates at the places `to` depend only on the state at `from`. The rest stays as it was. */
static int vary_half(const variational *v, const uint32_t *from, const uint32_t *to, double t,
                     const double *given, double *rate)
{
    return v->inner->lanes == 1 ? vary_runs(v, 1, from, to, t, given, rate)
                                : vary_runs(v, ORBIT_LANES, from, to, t, given, rate);
}

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    (void)p, (void)notes;
    const variational *v = self->data;
    return vary_half(v, v->halves.positions, v->halves.momenta, t, q, rate);
}

static int velocity(const glint_instance *self, double t, const double *p, const double *q,
                    double *notes, double *rate)
{
    (void)q, (void)notes;
    const variational *v = self->data;
    return vary_half(v, v->halves.momenta, v->halves.positions, t, p, rate);
}

/* The orbit's pairs, and then each vector's. */
static void pair(const glint_instance *self, size_t index, glint_pair *found)
{
    const instance *inner = ((const variational *)self->data)->inner;
    const partition *halves = inner->halves;
    const size_t i = index % halves->count, offset = index / halves->count * inner->self.dim;
    *found = (glint_pair){offset + halves->momenta[i], offset + halves->positions[i],
                          halves->inverse_masses ? halves->inverse_masses[i] : 1};
}

/* The variational equation of a problem that splits, splits too. */
static void declare_halves(scope *s, variational *v, const double *y, glint_problem *table)
{
    static const glint_half_kernel forces[] = {{force}, {0}}, velocities[] = {{velocity}, {0}};
    const partition *halves = v->inner->halves;
    if (!halves || halves->coupled)
        return;
    v->state = memcpy(NEW(s, double, table->dim), y, v->inner->self.dim * sizeof *y);
    v->rates = NEW(s, double, table->dim);
    table->force = forces;
    table->velocity = halves->inverse_masses ? NULL : velocities;
    table->pair = pair;
}

/* J all along the diagonal. The blocks below it would need second derivatives, and simplified
 * Newton converges without them, one sweep later. */
static int block_jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    const variational *v = self->data;
    const glint_instance *inner = &v->inner->self;
    if (!jacobian_update(v->products.jacobian, t, y))
        return 1;
    for (size_t i = 0; i < self->dim; i++) {
        const pattern_row row = pattern_row_of(&inner->structure, inner->dim, i % inner->dim);
        memcpy(values + self->structure.row_start[i], v->products.jacobian->values + row.first,
               (row.end - row.first) * sizeof *values);
    }
    return 0;
}

static glint_structure repeated(scope *s, const glint_instance *inner, size_t blocks)
{
    const size_t dim = inner->dim;
    size_t *row_start = NEW(s, size_t, blocks * dim + 1), count = 0;
    size_t *columns = NEW(s, size_t, blocks * pattern_size(&inner->structure, dim));
    for (size_t first = 0; first < blocks * dim; first += dim)
        for (size_t i = 0; i < dim; i++) {
            const pattern_row row = pattern_row_of(&inner->structure, dim, i);
            for (size_t k = row.first; k < row.end; k++)
                columns[count++] = first + pattern_column(&row, k);
            row_start[first + i + 1] = count;
        }
    return (glint_structure){.layout = GLINT_SPARSE, .row_start = row_start, .columns = columns};
}

static void name_state(const glint_instance *self, size_t index, char *name, size_t size)
{
    const instance *inner = ((const variational *)self->data)->inner;
    char buffer[LONGEST_STATE_NAME];
    format_into(name, size, "%.200s%s", state_name_into(buffer, inner, index % inner->self.dim),
                index < inner->self.dim ? "" : " of the tangent (from the Jacobian)");
}

void variational_require(scope *s, const instance *inner, size_t vectors)
{
    if (inner->self.dim > MAX_DIMENSION / (1 + vectors))
        refuse(s, "%zu tangent vectors of %zu components each are past the limit of %d in all",
               vectors, inner->self.dim, MAX_DIMENSION);
}

const instance *variational_new(scope *s, const instance *inner, const double *y, size_t vectors)
{
    variational_require(s, inner, vectors);
    variational *v = NEW(s, variational, 1);
    *v = (variational){products_new(s, inner, vectors), inner};
    glint_problem table = {GLINT_PROBLEM_HEADER, .dim = (1 + vectors) * inner->self.dim, .rhs = rhs,
                           .name_state = name_state};
    if (inner->lanes == 1) {
        table.jacobian = block_jacobian;
        table.structure = repeated(s, &inner->self, 1 + vectors);
    }
    declare_halves(s, v, y, &table);
    instance *whole = NEW(s, instance, 1);
    *whole = *instance_new(s, problem_from_table(s, &table, inner->problem->name, v), NULL);
    whole->lanes = inner->lanes;
    if (whole->halves)
        v->halves = *whole->halves;
    if (!inner->problem->variational.rhs && !inner->problem->table.jacobian)
        whole->rough_count = vectors * inner->self.dim;
    return whole;
}
