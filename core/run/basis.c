#include "run/basis.h"

#include "base/norm.h"

#include <float.h>

basis basis_new(scope *s, size_t count, size_t dim)
{
    return (basis){count,
                   dim,
                   NEW(s, double, count),
                   NEW(s, double, count),
                   NEW(s, double, count),
                   NEW(s, double, count *count),
                   NEW(s, double, count *dim)};
}

/* Returns the length of the part along a unit vector, and removes that part. */
static double remove_part(double *vector, const double *unit, size_t dim)
{
    double along = 0;
    for (size_t i = 0; i < dim; i++)
        along += vector[i] * unit[i];
    for (size_t i = 0; i < dim; i++)
        vector[i] -= along * unit[i];
    return along;
}

/* Returns the length that it had. No square underflows or overflows. */
static double normalise(double *vector, size_t dim, double largest)
{
    const double scale = 1 / MAXIMUM(largest, DBL_MIN);
    double square = 0;
    for (size_t i = 0; i < dim; i++)
        square += (scale * vector[i]) * (scale * vector[i]);
    const double length = sqrt(square) * MAXIMUM(largest, DBL_MIN),
                 inverse = 1 / MAXIMUM(length, DBL_MIN);
    for (size_t i = 0; i < dim; i++)
        vector[i] *= inverse;
    return length;
}

void basis_find(const basis *b, const double *row, vector_layout at, size_t count)
{
    const size_t dim = b->dim;
    for (size_t k = 0; k < count; k++) {
        double *vector = b->units + k * dim;
        for (size_t i = 0; i < dim; i++)
            vector[i] = row[at.first + k * at.gap + i * at.stride];
        b->wholes[k] = largest_size(vector, dim);
        for (size_t j = 0; j < k; j++)
            b->shares[k * b->count + j] =
                remove_part(vector, b->units + j * dim, dim) / MAXIMUM(b->lengths[j], DBL_MIN);
        b->owns[k] = k ? largest_size(vector, dim) : b->wholes[k];
        b->lengths[k] = normalise(vector, dim, b->owns[k]);
    }
}

void basis_subtract(const basis *b, double *row, vector_layout at)
{
    for (size_t k = 1; k < b->count; k++)
        for (size_t j = 0; j < k; j++) {
            double *vector = row + at.first + k * at.gap;
            const double *own = row + at.first + j * at.gap, share = b->shares[k * b->count + j];
            for (size_t i = 0; i < b->dim * at.stride; i += at.stride)
                vector[i] -= share * own[i];
        }
}
