/* Uses every field of version 1 of the problem's table. Neither it nor the headers beside it
 * change. */
#include <glint/plugin.h>
#include <stdio.h>

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = -self->parameters[0] * self->parameters[0] * y[1];
    dydt[1] = y[0];
    return 0;
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    values[2] = -self->parameters[0] * self->parameters[0];
    values[3] = 1;
    return 0;
}

static double energy(const glint_instance *self, double t, const double *y)
{
    return (y[0] * y[0] + pow(self->parameters[0] * y[1], 2)) / 2;
}

static void initial(const glint_instance *self, double *y)
{
    y[1] = 1;
}

static void name_state(const glint_instance *self, size_t index, char *name, size_t size)
{
    (void)snprintf(name, size, "%c", "pq"[index]);
}

static const char *create(glint_instance *self)
{
    self->dim = 2;
    return NULL;
}

static void destroy(glint_instance *self)
{
    self->dim = 0;
}

static const glint_parameter parameters[] = {{"w", 1, 0, 9, 1, "frequency"}, {0}};
static const glint_invariant invariants[] = {{"E", energy}, {0}};

GLINT_VECTORIZE(kernels, rhs, 2, 1);
GLINT_PROBLEM(.name = "first", .description = "An oscillator", .rhs = rhs, .name_state = name_state,
              .parameters = parameters, .invariants = invariants, .initial = initial, .step = 0.05,
              .until = 1, .jacobian = jacobian, .structure = {GLINT_BANDED, 1, 1}, .create = create,
              .destroy = destroy, .rhs_lanes = kernels_lanes, .kernels = kernels);
