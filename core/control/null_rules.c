/* The elementary weights of the trees up to order k span a space, and the rules of order k are what
 * is orthogonal to it. The spaces are built from one another, so no tree is ever listed. */
#include "control/null_rules.h"

#include <math.h>
#include <string.h>

/* Orthonormal vectors, each with the order at which it came in. */
typedef struct graded_basis {
    size_t length, count;
    double *vectors; /* with a spare row */
    int *orders;
} graded_basis;

static graded_basis basis_new(scope *s, size_t length)
{
    return (graded_basis){length, 0, NEW(s, double, (length + 1) * length), NEW(s, int, length)};
}

static double *vector_of(const graded_basis *b, size_t index)
{
    return b->vectors + index * b->length;
}

static double dot(const double *x, const double *y, size_t length)
{
    double sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += x[i] * y[i];
    return sum;
}

/* Leaves in the spare row the part of x that is outside the span, and returns its length. */
static double remove_span(const graded_basis *b, const double *x)
{
    double *rest = memcpy(vector_of(b, b->count), x, b->length * sizeof *x);
    for (int pass = 0; pass < 2; pass++)
        for (size_t j = 0; j < b->count; j++) {
            const double share = dot(vector_of(b, j), rest, b->length);
            for (size_t i = 0; i < b->length; i++)
                rest[i] -= share * vector_of(b, j)[i];
        }
    return sqrt(dot(rest, rest, b->length));
}

/* Returns whether x, of about unit length, was new. */
static bool extend(graded_basis *b, const double *x, int order)
{
    const double length = b->count < b->length ? remove_span(b, x) : 0;
    if (length < 1e-7)
        return false;
    for (size_t i = 0; i < b->length; i++)
        vector_of(b, b->count)[i] /= length;
    b->orders[b->count++] = order;
    return true;
}

/* The Butcher matrix, with a stage added at each end. */
static double *bordered_matrix(scope *s, const scheme *c, size_t n)
{
    double *A = NEW(s, double, n *n);
    for (size_t i = 0; i <= c->stages; i++)
        for (size_t j = 0; j < c->stages; j++)
            A[(i + 1) * n + j + 1] =
                (i < c->stages ? c->A[i * c->stages + j] : c->B[j]) * c->weights[j];
    if (!c->stages) {
        A[n + 1] = 0.5;
        A[2 * n + 1] = 1;
    }
    return A;
}

/* product = (A u) v, entry by entry: the weight of the tree v with u grafted on its root. */
static const double *graft(const double *A, size_t n, const double *u, const double *v,
                           double *product)
{
    for (size_t i = 0; i < n; i++)
        product[i] = dot(A + i * n, u, n) * v[i];
    return product;
}

/* Adds the trees of an order, the bushy ones first, since they lose the fewest digits. */
static void add_order(graded_basis *trees, const double *A, int order, double *work)
{
    const size_t known = trees->count;
    for (size_t u = 0; u < known; u++)
        for (size_t v = 0; v < known; v++)
            if (trees->orders[u] + trees->orders[v] == order)
                extend(trees,
                       graft(A, trees->length, vector_of(trees, u), vector_of(trees, v), work),
                       order);
}

/* Whether the next power of the abscissae has a good part outside the trees' span. */
static bool sees_next_power(const graded_basis *trees, graded_basis *powers, const double *A,
                            const double *ones, double *work)
{
    graft(A, powers->length, ones, vector_of(powers, powers->count - 1), work);
    return extend(powers, work, 0) &&
           remove_span(trees, vector_of(powers, powers->count - 1)) > 1e-2;
}

null_rules null_rules_of(scope *s, const scheme *c, int method_order)
{
    const size_t n = MAXIMUM(c->stages, 1) + 2;
    scope *work = scope_child(s);
    const double *A = bordered_matrix(work, c, n);
    double *ones = NEW(work, double, n), *spare = NEW(work, double, n);
    for (size_t i = 0; i < n; i++)
        ones[i] = 1;
    graded_basis trees = basis_new(work, n), powers = basis_new(work, n);
    extend(&trees, ones, 1);
    extend(&powers, ones, 0);
    sees_next_power(&trees, &powers, A, ones, spare);
    int order = 1;
    for (; order < method_order; order++) {
        add_order(&trees, A, order + 1, spare);
        if (!sees_next_power(&trees, &powers, A, ones, spare))
            break;
    }
    for (size_t i = 0; i < n; i++) {
        memset(spare, 0, n * sizeof *spare);
        spare[i] = 1;
        extend(&trees, spare, order + 1);
    }

    null_rules rules = {n, order, .weights = NEW(s, double, n *n)};
    const double *b = A + (n - 1) * n, length = fmin(sqrt(dot(b, b, n)), 1);
    for (size_t j = n; j-- > 0 && trees.orders[j] >= (order > 2 ? order : order + 1);) {
        for (size_t i = 0; i < n; i++)
            rules.weights[(n - 1 - j) * n + i] = length * vector_of(&trees, j)[i];
        ++*(trees.orders[j] > order ? &rules.count : &rules.coarser);
    }
    scope_close(work);
    return rules;
}

int quadrature_order(const scheme *c)
{
    for (int order = 0;; order++) {
        double sum = 0;
        for (size_t i = 0; i < c->stages; i++)
            sum += c->B[i] * c->weights[i] * pow(c->abscissae[i], order);
        if (!(fabs(sum * (order + 1) - 1) < 1e-13))
            return order;
    }
}
