/* n unit masses between two walls. A spring that is stretched by d has the energy
 * d^2 / 2 + beta d^4 / 4. The state is p1, q1, p2, q2, ..., which makes the Jacobian banded. */
#include <glint/plugin.h>
#include <stdio.h>

enum { MASSES, BETA };
enum { LOWER = 1, UPPER = 3 };

static inline double tension(double beta, double stretch)
{
    return stretch + beta * stretch * stretch * stretch;
}

static inline double pull(double beta, double left, double q, double right)
{
    return tension(beta, right - q) - tension(beta, q - left);
}

/* The displacement of mass i, counting from 1; the walls are 0 and n + 1. */
static inline double position(const glint_instance *self, const double *y, size_t i)
{
    return i == 0 || 2 * i > self->dim ? 0 : y[2 * i - 1];
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double beta = self->parameters[BETA];
    const size_t last = self->dim - 2;
    for (size_t k = 2; k < last; k += 2) {
        dydt[k] = pull(beta, y[k - 1], y[k + 1], y[k + 3]);
        dydt[k + 1] = y[k];
    }
    dydt[0] = pull(beta, 0, y[1], position(self, y, 2));
    dydt[1] = y[0];
    dydt[last] = pull(beta, position(self, y, last / 2), y[last + 1], 0);
    dydt[last + 1] = y[last];
    return 0;
}

/* The neighbours stand so far before and after q. At a wall that is 0: the mass itself, times 0. */
static inline void pull_lanes(const glint_lanes *lanes, const double *q, size_t before,
                              size_t after, double *rate)
{
    const size_t count = lanes->count;
    const double *beta = lanes->parameters + BETA * count, *left = q - before, *right = q + after;
    const double has_left = before != 0, has_right = after != 0;
    GLINT_EACH_LANE(lane, count)
        rate[lane] = pull(beta[lane], has_left * left[lane], q[lane], has_right * right[lane]);
}

static inline void rhs_lanes(const glint_instance *self, const glint_lanes *lanes, const double *y,
                             double *dydt)
{
    const size_t count = lanes->count, dim = self->dim;
    for (size_t k = 0; k < dim; k += 2) {
        const double *p = y + k * count;
        pull_lanes(lanes, p + count, k ? 2 * count : 0, k + 2 < dim ? 2 * count : 0,
                   dydt + k * count);
        GLINT_EACH_LANE(lane, count)
            dydt[(k + 1) * count + lane] = p[lane];
    }
}

static inline int force(const glint_instance *self, double t, const double *p, const double *q,
                        double *notes, double *rate)
{
    const double beta = self->parameters[BETA];
    const size_t last = self->dim / 2 - 1;
    for (size_t i = 1; i < last; i++)
        rate[i] = pull(beta, q[i - 1], q[i], q[i + 1]);
    rate[0] = pull(beta, 0, q[0], last ? q[1] : 0);
    rate[last] = pull(beta, last ? q[last - 1] : 0, q[last], 0);
    return 0;
}

static inline void force_lanes(const glint_instance *self, const glint_lanes *lanes,
                               const double *p, const double *q, double *notes, double *rate)
{
    const size_t count = lanes->count, masses = self->dim / 2;
    for (size_t i = 0; i < masses; i++)
        pull_lanes(lanes, q + i * count, i ? count : 0, i + 1 < masses ? count : 0,
                   rate + i * count);
}

static void pair(const glint_instance *self, size_t i, glint_pair *found)
{
    found->momentum = 2 * i;
    found->position = 2 * i + 1;
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    double(*band)[LOWER + 1 + UPPER] = (double(*)[LOWER + 1 + UPPER]) values;
    const double beta = self->parameters[BETA];
    for (size_t i = 1, k = 0; k < self->dim; i++, k += 2) {
        const double left = y[k + 1] - position(self, y, i - 1),
                     right = position(self, y, i + 1) - y[k + 1];
        const double left_stiffness = 1 + 3 * beta * left * left,
                     right_stiffness = 1 + 3 * beta * right * right;
        band[k][LOWER - 1] = k ? left_stiffness : 0;
        band[k][LOWER + 1] = -left_stiffness - right_stiffness;
        band[k][LOWER + 3] = k + 2 < self->dim ? right_stiffness : 0;
        band[k + 1][LOWER - 1] = 1;
    }
    return 0;
}

/* With compensated summation: over a million masses, a plain sum would hide the method's error. */
static double energy(const glint_instance *self, double t, const double *y)
{
    double sum = 0, lost = 0;
    for (size_t i = 0; 2 * i <= self->dim; i++) {
        const double d = position(self, y, i + 1) - position(self, y, i), p = i ? y[2 * i - 2] : 0;
        const double term =
            lost + (p * p / 2 + d * d / 2 + self->parameters[BETA] * d * d * d * d / 4);
        const double before = sum;
        sum += term;
        lost = term - (sum - before);
    }
    return sum;
}

/* The normal mode with a wavelength of about 8 masses, so that chains of any length behave alike.
 */
static void initial(const glint_instance *self, double *y)
{
    const double n = self->parameters[MASSES], wavenumber = acos(-1) * ceil(n / 4) / (n + 1);
    for (size_t i = 1; 2 * i <= self->dim; i++)
        y[2 * i - 1] = sin(wavenumber * (double)i);
}

static const char *create(glint_instance *self)
{
    self->dim = 2 * (size_t)self->parameters[MASSES];
    return NULL;
}

static void name_state(const glint_instance *self, size_t index, char *name, size_t size)
{
    (void)snprintf(name, size, "%c%zu", "pq"[index % 2], index / 2 + 1);
}

static const glint_parameter parameters[] = {
    {.name = "n", .value = 32, .minimum = 1, .maximum = 1e7, .integer = 1, .description = "masses"},
    {.name = "beta", .value = 1, .description = "strength of the quartic term"},
    {0}};
static const glint_invariant invariants[] = {{"H", energy}, {0}};

GLINT_KERNELS(kernels, rhs, rhs_lanes);
GLINT_HALF_KERNELS(forces, force, force_lanes);
GLINT_PROBLEM(.name = "fpu-chain",
              .description = "The Fermi-Pasta-Ulam-Tsingou chain, of any length", .rhs = rhs,
              .name_state = name_state, .parameters = parameters, .invariants = invariants,
              .initial = initial, .step = 0.05, .until = 100, .jacobian = jacobian,
              .structure = {.layout = GLINT_BANDED, .lower = LOWER, .upper = UPPER},
              .create = create, .kernels = kernels, .force = forces, .pair = pair);
