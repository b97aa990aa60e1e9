#include "problem/variational.h"

#include "base/random.h"
#include "problem/jacobian.h"

#include <string.h>

typedef struct variational {
    const instance *inner;
    jacobian *jacobian;
    /* For the halves: the state at which J is taken, and each component's place among them, which
     * counts the momenta first. */
    double *y;
    size_t *places;
} variational;

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    const variational *v = self->data;
    const glint_instance *inner = &v->inner->self;
    if (!instance_slope(v->inner, t, y, dydt) || !jacobian_update(v->jacobian, t, y))
        return 1;
    const double *tangent = y + inner->dim;
    for (size_t i = 0; i < inner->dim; i++) {
        const pattern_row row = pattern_row_of(&inner->structure, inner->dim, i);
        double sum = 0;
        for (size_t k = row.first; k < row.end; k++)
            sum += v->jacobian->values[k] * tangent[pattern_column(&row, k)];
        dydt[inner->dim + i] = sum;
    }
    return 0;
}

/* A half's derivative along the tangent's other half, which follows the orbit's in `given`. The
 * entries of J that this takes do not depend on the rest of y, which is left as it was last. */
static int vary_half(const variational *v, bool of_force, double t, const double *given,
                     double *rate)
{
    const glint_instance *inner = &v->inner->self;
    const partition *halves = v->inner->halves;
    const uint32_t *from = of_force ? halves->positions : halves->momenta,
                   *to = of_force ? halves->momenta : halves->positions;
    const size_t n = halves->count, first_place = of_force ? n : 0;
    for (size_t i = 0; i < n; i++)
        v->y[from[i]] = given[i];
    if (!jacobian_update(v->jacobian, t, v->y))
        return 1;
    for (size_t i = 0; i < n; i++) {
        const pattern_row row = pattern_row_of(&inner->structure, inner->dim, to[i]);
        double sum = 0;
        for (size_t k = row.first; k < row.end; k++) {
            const size_t pair = v->places[pattern_column(&row, k)] - first_place;
            if (pair < n)
                sum += v->jacobian->values[k] * given[n + pair];
        }
        rate[n + i] = sum;
    }
    return 0;
}

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    const variational *v = self->data;
    return v->inner->halves->force.one(&v->inner->self, t, p, q, notes, rate) ||
           vary_half(v, true, t, q, rate);
}

static int velocity(const glint_instance *self, double t, const double *p, const double *q,
                    double *notes, double *rate)
{
    const variational *v = self->data;
    return v->inner->halves->velocity.one(&v->inner->self, t, p, q, notes, rate) ||
           vary_half(v, false, t, p, rate);
}

/* The orbit's pairs, and then the tangent's. */
static void pair(const glint_instance *self, size_t index, glint_pair *found)
{
    const instance *inner = ((const variational *)self->data)->inner;
    const partition *halves = inner->halves;
    const size_t i = index % halves->count, offset = index < halves->count ? 0 : inner->self.dim;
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
    v->y = scope_copy(s, y, v->inner->self.dim, sizeof *y);
    v->places = NEW(s, size_t, v->inner->self.dim);
    for (size_t i = 0; i < halves->count; i++) {
        v->places[halves->momenta[i]] = i;
        v->places[halves->positions[i]] = halves->count + i;
    }
    table->force = forces;
    table->velocity = halves->inverse_masses ? NULL : velocities;
    table->pair = pair;
}

/* J twice on the diagonal. The block below it would need second derivatives, and simplified Newton
 * converges without it, one sweep later. */
static int block_jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    const variational *v = self->data;
    const glint_instance *inner = &v->inner->self;
    if (!jacobian_update(v->jacobian, t, y))
        return 1;
    for (size_t i = 0; i < self->dim; i++) {
        const pattern_row row = pattern_row_of(&inner->structure, inner->dim, i % inner->dim);
        memcpy(values + self->structure.row_start[i], v->jacobian->values + row.first,
               (row.end - row.first) * sizeof *values);
    }
    return 0;
}

static glint_structure doubled(scope *s, const glint_instance *inner)
{
    const size_t dim = inner->dim;
    size_t *row_start = NEW(s, size_t, 2 * dim + 1), count = 0;
    size_t *columns = NEW(s, size_t, 2 * pattern_size(&inner->structure, dim));
    for (size_t i = 0; i < 2 * dim; i++) {
        const pattern_row row = pattern_row_of(&inner->structure, dim, i % dim);
        for (size_t k = row.first; k < row.end; k++)
            columns[count++] = pattern_column(&row, k) + (i < dim ? 0 : dim);
        row_start[i + 1] = count;
    }
    return (glint_structure){.layout = GLINT_SPARSE, .row_start = row_start, .columns = columns};
}

void variational_require(scope *s, const problem *p)
{
    if (!p->table.jacobian)
        refuse(s,
               "a Lyapunov exponent needs the Jacobian, and %s has none; add one, or write the "
               "problem as an equations file",
               p->name);
}

const instance *variational_new(scope *s, const instance *inner, const double *y)
{
    const problem *p = inner->problem;
    variational_require(s, p);
    variational *v = NEW(s, variational, 1);
    *v = (variational){inner, jacobian_new(s, &p->table, &inner->self)};
    strings names = state_names(s, inner);
    for (size_t i = 0; i < inner->self.dim; i++)
        strings_add(s, &names, text_of(s, "%s of the tangent (from the Jacobian)", names.items[i]));
    glint_problem table = {GLINT_PROBLEM_HEADER,
                           .dim = 2 * inner->self.dim,
                           .rhs = rhs,
                           .state_names = names.items,
                           .jacobian = block_jacobian,
                           .structure = doubled(s, &inner->self)};
    declare_halves(s, v, y, &table);
    return instance_new(s, problem_from_table(s, &table, p->name, v), NULL);
}

double *variational_initial(scope *s, size_t dim, const double *y)
{
    double *both = memcpy(NEW(s, double, 2 * dim), y, dim * sizeof *y), length = 0;
    uint64_t seed = 1;
    for (size_t i = dim; i < 2 * dim; i++) {
        both[i] = random_signed(&seed);
        length = hypot(length, both[i]);
    }
    for (size_t i = dim; i < 2 * dim; i++)
        both[i] /= length;
    return both;
}
