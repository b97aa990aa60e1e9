#ifndef GLINT_BASE_LAGRANGE_H
#define GLINT_BASE_LAGRANGE_H

#include <stddef.h>

/* At x, the polynomial that is 1 at node j and 0 at the others. */
static inline double lagrange_weight(const double *nodes, size_t count, size_t j, double x)
{
    double weight = 1;
    for (size_t k = 0; k < count; k++)
        weight *= k == j ? 1 : (x - nodes[k]) / (nodes[j] - nodes[k]);
    return weight;
}

#endif
