#include "step/parasites.h"

#include "linear/eigen.h"

parasites find_parasites(scope *s, const scheme *c)
{
    const double near = 1e-4;
    parasites found = {.polynomial = {1}, .least_distance = 2};
    if (c->inputs == 1)
        return found;
    const double complex *roots = eigenvalues(s, c->inputs, c->V);
    double complex product[MAX_VALUES + 1] = {1};
    for (size_t i = 0; i < c->inputs; i++) {
        bool counts = fabs(cabs(roots[i]) - 1) < near && cabs(roots[i] - 1) > near;
        for (size_t j = 0; j < i; j++)
            counts &= cabs(roots[i] - roots[j]) > near;
        if (!counts)
            continue;
        for (size_t k = ++found.degree; k > 0; k--)
            product[k] -= roots[i] * product[k - 1];
        found.least_distance = fmin(found.least_distance, cabs(roots[i] - 1));
    }
    /* Rounded, so that the usual roots give whole numbers, on any machine. */
    for (size_t k = 0; k <= found.degree; k++)
        found.polynomial[k] = round(creal(product[k]) * 0x1p40) / 0x1p40;
    return found;
}
