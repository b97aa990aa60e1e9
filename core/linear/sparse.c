/* KLU takes matrices by columns, so it is given the transpose, and solves with that transposed. */
#include "linear/layout.h"

#include <suitesparse/klu.h>

typedef SuiteSparse_long klu_index;

typedef struct sparse {
    klu_index *row_start, *columns;
    double *values;
    klu_l_common common;
    klu_l_symbolic *symbolic;
    klu_l_numeric *numeric;
} sparse;

static void release(void *resource)
{
    sparse *m = resource;
    klu_l_free_numeric(&m->numeric, &m->common);
    klu_l_free_symbolic(&m->symbolic, &m->common);
}

/* Each row starts with its diagonal block, which J may lack. Without J, only the pattern counts. */
static void assemble(const factors *f, const double *jacobian, double complex shift)
{
    const sparse *m = f->own;
    const size_t parts = f->parts;
    size_t count = 0;
    for (size_t line = 0; line < f->order; line++) {
        const size_t i = line / parts, a = line % parts, diagonal = count;
        for (size_t b = 0; b < parts; b++, count++) {
            m->columns[count] = (klu_index)(i * parts + b);
            m->values[count] = a == b;
        }
        for (size_t k = f->structure->row_start[i]; k < f->structure->row_start[i + 1]; k++)
            for (size_t b = 0; b < parts; b++) {
                const size_t j = f->structure->columns[k], place = j == i ? diagonal + b : count++;
                const double value = jacobian ? shift_part(shift, a, b) * jacobian[k] : 0;
                m->columns[place] = (klu_index)(j * parts + b);
                m->values[place] = j == i ? m->values[place] + value : value;
            }
        m->row_start[line + 1] = (klu_index)count;
    }
}

static void prepare(scope *s, factors *f)
{
    sparse *m = f->own = NEW(s, sparse, 1);
    const size_t most = (f->structure->row_start[f->dim] + f->dim) * f->parts * f->parts;
    m->row_start = NEW(s, klu_index, f->order + 1);
    m->columns = NEW(s, klu_index, most);
    m->values = NEW(s, double, most);
    assemble(f, NULL, 0);
    klu_l_defaults(&m->common);
    scope_defer(s, release, m);
    m->symbolic = klu_l_analyze((klu_index)f->order, m->row_start, m->columns, &m->common);
    if (!m->symbolic)
        fail_out_of_memory(s);
}

/* klu_refactor would save KLU's allocation, but its pivots depend on an earlier matrix, and a
 * resumed run would not repeat them. */
static bool compute(factors *f, const double *jacobian, double complex shift)
{
    sparse *m = f->own;
    assemble(f, jacobian, shift);
    klu_l_free_numeric(&m->numeric, &m->common);
    m->numeric = klu_l_factor(m->row_start, m->columns, m->values, m->symbolic, &m->common);
    f->lacks_memory = m->common.status == KLU_OUT_OF_MEMORY || m->common.status == KLU_TOO_LARGE;
    return m->numeric;
}

static void solve(factors *f, double *x)
{
    sparse *m = f->own;
    klu_l_tsolve(m->symbolic, m->numeric, (klu_index)f->order, 1, x, &m->common);
}

const factor_layout sparse_layout = {prepare, compute, solve};
