#include "run/frame.h"

#include "base/random.h"

static void turn(const instance *in, const double *vector, double *turned)
{
    const size_t pairs = in->self.dim / 2;
    for (size_t i = 0; i < pairs; i++) {
        const size_t p = in->halves ? in->halves->momenta[i] : i,
                     q = in->halves ? in->halves->positions[i] : pairs + i;
        turned[p] = -vector[q];
        turned[q] = vector[p];
    }
}

static void remove_part(double *vector, const double *unit, size_t dim)
{
    double along = 0;
    for (size_t i = 0; i < dim; i++)
        along += vector[i] * unit[i];
    for (size_t i = 0; i < dim; i++)
        vector[i] -= along * unit[i];
}

static void normalise(double *vector, size_t dim)
{
    double length = 0;
    for (size_t i = 0; i < dim; i++)
        length = hypot(length, vector[i]);
    for (size_t i = 0; i < dim; i++)
        vector[i] /= length;
}

double *frame_new(scope *s, const instance *in, size_t vectors)
{
    const size_t dim = in->self.dim;
    const bool paired = in->halves || (in->problem->table.hamiltonian && dim % 2 == 0);
    const size_t drawn = paired ? MINIMUM(vectors, dim / 2) : vectors;
    double *frame = NEW(s, double, vectors *dim), *turned = NEW(s, double, dim);
    uint64_t seed = 1;
    for (double *vector = frame; vector < frame + drawn * dim; vector += dim) {
        for (size_t i = 0; i < dim; i++)
            vector[i] = random_signed(&seed);
        for (const double *earlier = frame; earlier < vector; earlier += dim) {
            remove_part(vector, earlier, dim);
            if (paired) {
                turn(in, earlier, turned);
                remove_part(vector, turned, dim);
            }
        }
        normalise(vector, dim);
    }
    for (size_t k = drawn; k < vectors; k++)
        turn(in, frame + (dim - 1 - k) * dim, frame + k * dim);
    return frame;
}
