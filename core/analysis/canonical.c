#include "analysis/canonical.h"

#include "linear/eigen.h"
#include "tableau/least_squares.h"

/* The columns found so far. */
typedef struct basis_builder {
    scope *scope;
    matrix columns;
} basis_builder;

/* How much of a vector lies outside the span of the columns. */
static double novelty(scope *s, matrix columns, matrix x)
{
    if (!columns.columns)
        return matrix_size(x);
    return matrix_distance(x, matrix_product(s, columns, least_squares(s, columns, x)));
}

/* Adds the independent columns of `candidates`, each with its image under `turn` if there is one.
 * Returns them without those images. */
static matrix take_independent(basis_builder *b, matrix candidates, matrix turn)
{
    scope *s = b->scope;
    matrix taken = matrix_new(s, candidates.rows, 0);
    for (size_t j = 0; j < candidates.columns && b->columns.columns < candidates.rows; j++) {
        const matrix x = matrix_column(s, candidates, j);
        if (novelty(s, b->columns, x) <= 1e-5 * fmax(1, matrix_size(candidates)))
            continue;
        taken = matrix_beside(s, taken, x);
        b->columns = matrix_beside(s, b->columns, x);
        if (turn.entries)
            b->columns = matrix_beside(s, b->columns, matrix_product(s, turn, x));
    }
    return taken;
}

/* The part of an eigenspace on which L is +1 or -1. */
static matrix part_of(scope *s, matrix projector, matrix L, double sign)
{
    const matrix half = matrix_shifted(s, matrix_scaled(s, real_of(sign / 2), L), real_of(0.5));
    return matrix_tidy(matrix_product(s, projector, half));
}

/* On a complex eigenspace, (V - re) / im acts as i does. If L x = x, then L (i x) = -(i x). */
static matrix eigenspace_basis(basis_builder *b, matrix V, const eigenspace *e, matrix L)
{
    scope *s = b->scope;
    const matrix even = part_of(s, e->projector, L, 1);
    if (real_is_zero(e->im))
        return take_independent(b, matrix_beside(s, even, part_of(s, e->projector, L, -1)),
                                (matrix){0});
    const matrix turn =
        matrix_scaled(s, real_div(real_of(1), e->im), matrix_shifted(s, V, real_neg(e->re)));
    const matrix x = take_independent(b, even, turn);
    return matrix_beside(s, x, matrix_product(s, turn, x));
}

static matrix find_basis(scope *s, matrix V, const spectrum *roots, matrix u, matrix L)
{
    basis_builder b = {s, u};
    matrix basis = u, inside = matrix_identity(s, V.rows);
    if (!L.entries)
        L = inside;
    for (const eigenspace *e = roots->unimodular; e < roots->unimodular + roots->count; e++) {
        /* A rounded method's u is a little off its eigenspace, but stands for it. */
        if (e > roots->unimodular || e->multiplicity > 1)
            basis = matrix_beside(s, basis, eigenspace_basis(&b, V, e, L));
        inside = matrix_difference(s, inside, e->projector);
    }
    return matrix_tidy(matrix_beside(s, basis, take_independent(&b, inside, (matrix){0})));
}

/* A rotation's coordinates (x, y) become x + i y and x - i y. */
static void diagonalise_rotation(scope *s, canonical *c, const eigenspace *e, size_t first)
{
    const size_t m = e->multiplicity;
    for (size_t x = first, y = first + m; x < first + m; x++, y++) {
        const matrix Bx = matrix_row(s, c->re.B, x), By = matrix_row(s, c->re.B, y);
        const matrix Ux = matrix_scaled(s, real_of(0.5), matrix_column(s, c->re.U, x));
        const matrix Uy = matrix_scaled(s, real_of(0.5), matrix_column(s, c->re.U, y));
        matrix_place(c->re.B, y, 0, Bx);
        matrix_place(c->im.B, x, 0, By);
        matrix_place(c->im.B, y, 0, matrix_scaled(s, real_of(-1), By));
        matrix_place(c->re.U, 0, x, Ux);
        matrix_place(c->re.U, 0, y, Ux);
        matrix_place(c->im.U, 0, x, matrix_scaled(s, real_of(-1), Uy));
        matrix_place(c->im.U, 0, y, Uy);
        AT(c->re.V, x, y) = AT(c->re.V, y, x) = real_of(0);
        AT(c->im.V, x, x) = e->im;
        AT(c->im.V, y, y) = real_neg(e->im);
    }
}

/* re + i im = (a + i b)(c + i d) */
static void complex_product(scope *s, const matrix left[2], const matrix right[2],
                            matrix product[2])
{
    product[0] = matrix_tidy(matrix_difference(s, matrix_product(s, left[0], right[0]),
                                               matrix_product(s, left[1], right[1])));
    product[1] = matrix_tidy(
        matrix_sum(s, matrix_product(s, left[0], right[1]), matrix_product(s, left[1], right[0])));
}

/* The growth parameters of an eigenvalue are the eigenvalues of its block of B U, divided by it. */
static void add_growth(scope *s, canonical *c, const matrix BU[2], size_t first, size_t m)
{
    const real root_re = AT(c->re.V, first, first), root_im = AT(c->im.V, first, first);
    const matrix identity = matrix_identity(s, m);
    const matrix conjugate[] = {matrix_scaled(s, root_re, identity),
                                matrix_scaled(s, real_neg(root_im), identity)};
    const matrix block[] = {matrix_part(s, BU[0], first, first, m, m),
                            matrix_part(s, BU[1], first, first, m, m)};
    matrix K[2];
    complex_product(s, block, conjugate, K);
    c->parasitism_free.residual =
        fmax(c->parasitism_free.residual, fmax(matrix_size(K[0]), matrix_size(K[1])));

    double complex *rounded = NEW(s, double complex, m *m), *values = NEW(s, double complex, m);
    for (size_t i = 0; i < m * m; i++)
        rounded[i] = real_to_double(K[0].entries[i]) + real_to_double(K[1].entries[i]) * I;
    if (!complex_eigenvalues(m, rounded, values, NEW(s, double complex, 3 * m)))
        refuse(s, "the coefficients are too large to analyse");
    for (size_t i = 0; i < m; i++)
        c->growth[c->growth_count++] = (growth_parameter){
            root_re, root_im, m == 1 ? K[0].entries[0] : real_of(creal(values[i])),
            m == 1 ? K[1].entries[0] : real_of(cimag(values[i]))};
}

static size_t dimension_of(const eigenspace *e)
{
    return e->multiplicity * (real_is_zero(e->im) ? 1 : 2);
}

static void find_parasitism(scope *s, canonical *c, const spectrum *roots)
{
    if (roots->unimodular[0].multiplicity > 1) {
        c->parasitism_free = (finding){UNDECIDED, NAN, "1 is a multiple eigenvalue of V"};
        return;
    }
    matrix BU[2];
    complex_product(s, (matrix[]){c->re.B, c->im.B}, (matrix[]){c->re.U, c->im.U}, BU);
    c->growth = NEW(s, growth_parameter, c->basis.rows);
    size_t first = 1;
    for (const eigenspace *e = roots->unimodular + 1; e < roots->unimodular + roots->count; e++)
        for (const size_t end = first + dimension_of(e); first < end; first += e->multiplicity)
            add_growth(s, c, BU, first, e->multiplicity);
    c->parasitism_free.verdict = c->parasitism_free.residual <= TOLERANCE ? HOLDS : FAILS;
}

canonical find_canonical(scope *s, const tableau *step, const spectrum *roots, matrix u, matrix L)
{
    const size_t stages = step->A.rows, r = u.rows;
    canonical c = {.basis = find_basis(s, step->V, roots, u, L)};
    const matrix inverse = c.basis.columns == r ? matrix_inverse(s, c.basis) : (matrix){0};
    size_t spanned = 0;
    for (size_t i = 0; i < roots->count; i++)
        spanned += dimension_of(&roots->unimodular[i]);
    if (!inverse.entries || !spanned || spanned > r)
        return (canonical){
            .parasitism_free = {UNDECIDED, NAN, "V's eigenvectors are nearly dependent"}};

    c.real_form = tableau_in_basis(s, step, c.basis, inverse);
    if (L.entries)
        c.L = matrix_tidy(matrix_product3(s, inverse, L, c.basis));
    c.re = (tableau){step->A, matrix_copy(s, c.real_form.U), matrix_copy(s, c.real_form.B),
                     matrix_copy(s, c.real_form.V)};
    c.im = (tableau){
        .U = matrix_new(s, stages, r), .B = matrix_new(s, r, stages), .V = matrix_new(s, r, r)};
    size_t first = 0;
    for (const eigenspace *e = roots->unimodular; e < roots->unimodular + roots->count; e++) {
        if (!real_is_zero(e->im))
            diagonalise_rotation(s, &c, e, first);
        first += dimension_of(e);
    }
    find_parasitism(s, &c, roots);
    return c;
}
