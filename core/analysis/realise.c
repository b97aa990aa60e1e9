#include "analysis/realise.h"

#include "base/random.h"
#include "tableau/least_squares.h"

double series_reach(series *target, int order)
{
    const forest *f = target->forest;
    double reach = 1;
    for (tree t = 0; t < f->first[order + 1]; t++) {
        const double size = matrix_size(series_column(target, t)) * f->trees[t].density;
        reach = fmax(reach, pow(size, 1.0 / f->trees[t].order));
    }
    return fmin(ceil(reach / 2), MAX_TREE_ORDER);
}

/* Each uses one of the last few, for tall trees, and two others, with entries in 16ths. */
matrix scattered_stages(scope *s, size_t count, double reach)
{
    const matrix A = matrix_new(s, count, count);
    uint64_t seed = 1;
    for (size_t i = 1; i < count; i++) {
        const size_t recent = i - 1 - random_bits(&seed) % MINIMUM(i, 3);
        const size_t columns[] = {recent, random_bits(&seed) % i, 0};
        double rest = round(16 * cos(2.4 * (double)i));
        for (size_t k = 0; k < COUNT_OF(columns); k++) {
            const double entry =
                k + 1 < COUNT_OF(columns) ? round(20 * random_signed(&seed)) : rest;
            AT(A, i, columns[k]) = real_add(AT(A, i, columns[k]), real_of(reach * entry / 16));
            rest -= entry;
        }
    }
    return A;
}

static size_t trees_of_parity(const forest *f, int order, int parity)
{
    size_t count = 0;
    for (int k = 2 - parity; k <= order; k += 2)
        count += f->first[k + 1] - f->first[k];
    return count;
}

/* The least weights that give half the target on the trees of odd, or of even, order. */
static matrix half_weights(scope *s, series *slopes, series *target, int order, int parity)
{
    const forest *f = target->forest;
    const size_t count = trees_of_parity(f, order, parity);
    const matrix left = matrix_new(s, slopes->width, count),
                 right = matrix_new(s, target->width, count);
    size_t column = 0;
    for (tree t = 0; t < f->first[order + 1]; t++)
        if (f->trees[t].order % 2 == parity) {
            matrix_place(left, 0, column, series_column(slopes, t));
            matrix_place(right, 0, column++, series_column(target, t));
        }
    if (matrix_size(right) == 0)
        return matrix_new(s, target->width, slopes->width);
    const matrix weights = least_squares_left(s, left, right);
    if (!(matrix_distance(matrix_product(s, weights, left), right) <=
          1e-20 * fmax(1, matrix_size(right))))
        refuse(s, "cannot derive a start of order %d; give one in the file", order);
    return matrix_scaled(s, real_of(0.5), weights);
}

tableau realise(scope *s, series *target, int order)
{
    forest *f = target->forest;
    const size_t conditions = trees_of_parity(f, order, order % 2);
    const size_t half = conditions + conditions / 2 + 2;
    const matrix A = scattered_stages(s, half, series_reach(target, order));
    const tableau pool = tableau_runge_kutta(s, A, matrix_new(s, 1, half));
    series *slopes = expansion_from_identity(f, &pool, order).slopes;
    /* With -h, the slopes at the trees of even order change sign. */
    const matrix odd = half_weights(s, slopes, target, order, 1);
    const matrix even = half_weights(s, slopes, target, order, 0);
    return (tableau){
        .A = with_both_signs(s, A),
        .U = matrix_ones(s, 2 * half, 1),
        .B = matrix_beside(s, matrix_sum(s, odd, even), matrix_difference(s, odd, even))};
}
