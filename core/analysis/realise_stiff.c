/* Radau collocation gives the part of a series that is made of derivatives of the solution, which
 * is all of it for a multistep or Nordsieck method. Diagonally implicit stages give the rest. */
#include "analysis/realise_stiff.h"

#include "analysis/realise.h"
#include "tableau/least_squares.h"

/* P_n - P_(n-1) at 2 c - 1, whose zeros are the nodes of Radau IIA. */
static double radau_polynomial(size_t n, double c)
{
    double earlier = 1, last = 2 * c - 1;
    for (size_t k = 2; k <= n; k++) {
        const double degree = (double)k,
                     next =
                         ((2 * degree - 1) * (2 * c - 1) * last - (degree - 1) * earlier) / degree;
        earlier = last;
        last = next;
    }
    return last - earlier;
}

/* Doubles will do, since collocation has its stage order at any nodes. */
static matrix radau_nodes(scope *s, size_t n)
{
    const matrix c = matrix_ones(s, n, 1);
    const size_t cells = 4 * n * n;
    for (size_t cell = 0, found = 0; found + 1 < n; cell++) {
        double low = (double)cell / (double)cells, high = (double)(cell + 1) / (double)cells;
        const bool rises = radau_polynomial(n, high) > 0;
        if ((radau_polynomial(n, low) > 0) == rises)
            continue;
        for (int halving = 0; halving < 60; halving++) {
            const double middle = (low + high) / 2;
            *((radau_polynomial(n, middle) > 0) == rises ? &high : &low) = middle;
        }
        c.entries[found++] = real_of(low);
    }
    return c;
}

/* Column k is c^k. */
static matrix powers_of(scope *s, matrix c, size_t count)
{
    const matrix powers = matrix_new(s, c.rows, count);
    for (size_t i = 0; i < c.rows; i++)
        for (size_t k = 0; k < count; k++)
            AT(powers, i, k) = real_power(c.entries[i], k);
    return powers;
}

/* The outputs are read from the polynomial through the stage values. It does not pass through y,
 * which may be far from the slow solution. Column k of `moments` is what they are if y = t^k. */
static tableau collocation_part(scope *s, matrix moments, double reach)
{
    const size_t n = moments.columns;
    const real span = real_of(2 * reach);
    const matrix c = radau_nodes(s, n), powers = powers_of(s, c, n);
    const matrix integrals = matrix_new(s, n, n), shrinking = matrix_new(s, n, n);
    for (size_t k = 0; k < n; k++) {
        AT(shrinking, k, k) = real_div(real_of(1), real_power(span, k));
        for (size_t i = 0; i < n; i++)
            AT(integrals, i, k) = real_div(real_power(c.entries[i], k + 1), real_of((double)k + 1));
    }
    const matrix weights = least_squares_left(s, powers, matrix_product(s, moments, shrinking));
    const matrix A = matrix_scaled(s, span, least_squares_left(s, powers, integrals));
    return (tableau){A, matrix_ones(s, n, 1), matrix_product(s, weights, A),
                     matrix_column(s, moments, 0)};
}

/* A column for each tree. */
static matrix series_table(scope *s, series *x, int order)
{
    const matrix table = matrix_new(s, x->width, x->forest->first[order + 1]);
    for (tree t = 0; t < table.columns; t++)
        matrix_place(table, 0, t, series_column(x, t));
    return table;
}

static double scaled_size(const forest *f, matrix table)
{
    double size = 0;
    for (size_t k = 0; k < table.rows * table.columns; k++)
        size = fmax(size, real_size(table.entries[k]) * f->trees[k % table.columns].density);
    return size;
}

/* With weights W on the stage values, W c^k = 0 makes this part vanish in the stiff limit. */
static tableau diagonal_part(scope *s, forest *f, matrix rest, int order)
{
    const size_t moments = (size_t)order + 1, count = 2 * (rest.columns + moments);
    const matrix A = matrix_shifted(s, scattered_stages(s, count, 1), real_of(1));
    const tableau pool = tableau_runge_kutta(s, A, matrix_new(s, 1, count));
    const matrix left =
        matrix_beside(s, series_table(s, expansion_from_identity(f, &pool, order).stages, order),
                      powers_of(s, matrix_row_sums(s, A), moments));
    const matrix right = matrix_beside(s, rest, matrix_new(s, rest.rows, moments));
    const matrix weights = least_squares_left(s, left, right);
    if (!(matrix_distance(matrix_product(s, weights, left), right) <= 1e-18 * matrix_size(right)))
        return (tableau){0};
    return (tableau){.A = A, .B = matrix_product(s, weights, A)};
}

/* The moments say what the outputs are in the stiff limit. */
static tableau realise_both(scope *s, series *target, matrix moments, double noise)
{
    forest *f = target->forest;
    const int order = (int)moments.columns - 1;
    const tableau first = collocation_part(s, moments, series_reach(target, order));
    const matrix wanted = series_table(s, target, order);
    const matrix rest = matrix_difference(
        s, wanted, series_table(s, expansion_from_identity(f, &first, order).outputs, order));
    if (scaled_size(f, rest) <= fmax(noise, 1e-25) * fmax(1, scaled_size(f, wanted)))
        return first;
    const tableau second = diagonal_part(s, f, rest, order);
    if (!second.A.entries)
        return (tableau){0};
    const size_t stages = first.A.rows + second.A.rows;
    const matrix A = matrix_new(s, stages, stages);
    matrix_place(A, 0, 0, first.A);
    matrix_place(A, first.A.rows, first.A.rows, second.A);
    return (tableau){A, matrix_ones(s, stages, 1), matrix_beside(s, first.B, second.B), first.V};
}

tableau realise_stiffly(scope *s, series *target, matrix u, int order, double noise)
{
    const matrix moments = matrix_new(s, u.rows, (size_t)order + 1);
    matrix_place(moments, 0, 0, u);
    for (size_t k = 1; k < moments.columns; k++)
        matrix_place(
            moments, 0, k,
            matrix_scaled(s, real_of((double)k), series_column(target, target->forest->first[k])));
    return realise_both(s, target, moments, noise);
}

tableau realise_as_stage(scope *s, series *target, int order)
{
    forest *f = target->forest;
    const real diagonal = real_of(0.5);
    const matrix one = matrix_ones(s, 1, 1);
    const expansion last = {.inputs = target, .stages = target, .slopes = series_new(f, 1)};
    series *before = series_new(f, 1);
    for (tree t = 0; t < f->first[order + 1]; t++) {
        expand_slopes(&last, t);
        *series_at(before, t) =
            real_sub(*series_at(target, t), real_mul(diagonal, *series_at(last.slopes, t)));
    }
    /* In the stiff limit, the others are to give y - diagonal h y' at the time of the last. */
    const matrix powers = powers_of(s, series_column(target, SINGLE_VERTEX), (size_t)order + 1),
                 moments = matrix_copy(s, powers);
    for (size_t k = 1; k < moments.columns; k++) {
        const real factor = real_mul(diagonal, real_of(-(double)k));
        real_accumulate(&moments.entries[k], &factor, &powers.entries[k - 1]);
    }
    const tableau others = realise_both(s, before, moments, 0);
    if (!tableau_present(&others))
        return others;
    const matrix b = matrix_beside(s, others.B, matrix_scaled(s, diagonal, one));
    const matrix rows = matrix_beside(s, others.A, matrix_new(s, others.A.rows, 1));
    return tableau_runge_kutta(s, matrix_above(s, rows, b), b);
}
