#include "problem/variational.h"

#include "base/random.h"
#include "problem/jacobian.h"

#include <string.h>

typedef struct variational {
    const instance *inner;
    jacobian *jacobian;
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

const instance *variational_new(scope *s, const instance *inner)
{
    const problem *p = inner->problem;
    variational_require(s, p);
    variational *v = NEW(s, variational, 1);
    *v = (variational){inner, jacobian_new(s, &p->table, &inner->self)};
    strings names = state_names(s, inner);
    for (size_t i = 0; i < inner->self.dim; i++)
        strings_add(s, &names, text_of(s, "%s of the tangent (from the Jacobian)", names.items[i]));
    const glint_problem table = {GLINT_PROBLEM_HEADER,
                                 .dim = 2 * inner->self.dim,
                                 .rhs = rhs,
                                 .state_names = names.items,
                                 .jacobian = block_jacobian,
                                 .structure = doubled(s, &inner->self)};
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
