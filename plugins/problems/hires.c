/* Schaefer's model of a plant's response to light, as in the IVP test set. */
#include <glint/plugin.h>

enum { DIM = 8 };

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double binding = 280 * y[5] * y[7];
    dydt[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
    dydt[1] = 1.71 * y[0] - 8.75 * y[1];
    dydt[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
    dydt[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
    dydt[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
    dydt[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
    dydt[6] = binding - 1.81 * y[6];
    dydt[7] = -dydt[6];
    return 0;
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    const double J[DIM][DIM] = {{-1.71, 0.43, 8.32},
                                {1.71, -8.75},
                                {0, 0, -10.03, 0.43, 0.035},
                                {0, 8.32, 1.71, -1.12},
                                {0, 0, 0, 0, -1.745, 0.43, 0.43},
                                {0, 0, 0, 0.69, 1.71, -280 * y[7] - 0.43, 0.69, -280 * y[5]},
                                {0, 0, 0, 0, 0, 280 * y[7], -1.81, 280 * y[5]},
                                {0, 0, 0, 0, 0, -280 * y[7], 1.81, -280 * y[5]}};
    for (size_t i = 0; i < DIM; i++)
        for (size_t j = 0; j < DIM; j++)
            values[i * DIM + j] = J[i][j];
    return 0;
}

static double enzyme(const glint_instance *self, double t, const double *y)
{
    return y[6] + y[7];
}

static void initial(const glint_instance *self, double *y)
{
    y[0] = 1;
    y[7] = 0.0057;
}

static const glint_invariant invariants[] = {{"enzyme", enzyme}, {0}};

GLINT_VECTORIZE(kernels, rhs, DIM, 0);
GLINT_PROBLEM(.name = "hires", .description = "Stiff chemical kinetics; use -m radau5", .dim = DIM,
              .rhs = rhs, .invariants = invariants, .initial = initial, .step = 0.01,
              .until = 321.8122, .jacobian = jacobian, .kernels = kernels);
