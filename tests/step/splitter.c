#include "base/random.h"
#include "support/brouwer.h"
#include "support/orbits.h"
#include "support/shell.h"

#include <sys/resource.h>

static const struct {
    const char *name;
    int order, general_order, cost;
} SHIPPED[] = {{"verlet", 2, 2, 1},
               {"blanes-moan4", 4, 4, 6},
               {"blanes-moan6", 6, 4, 14},
               {"sofroniou-spaletta10", 10, 10, 35}};

/* Driven pendulums of unequal masses, each position before its momentum. T is relativistic
 * if the parameter says so. */
enum { PAIRS, RELATIVISTIC };

static double speed(const glint_instance *self, size_t i, double p)
{
    return self->parameters[RELATIVISTIC] != 0 ? p / sqrt(1 + p * p) : p / (double)(1 + i % 3);
}

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    for (size_t i = 0; i < self->dim / 2; i++)
        rate[i] = cos(t) - sin(q[i]);
    return 0;
}

static int velocity(const glint_instance *self, double t, const double *p, const double *q,
                    double *notes, double *rate)
{
    for (size_t i = 0; i < self->dim / 2; i++)
        rate[i] = speed(self, i, p[i]);
    return 0;
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    for (size_t i = 0; i < self->dim / 2; i++) {
        dydt[2 * i] = speed(self, i, y[2 * i + 1]);
        dydt[2 * i + 1] = cos(t) - sin(y[2 * i]);
    }
    return 0;
}

static void pair(const glint_instance *self, size_t i, glint_pair *found)
{
    *found = (glint_pair){2 * i + 1, 2 * i, 1 / (double)(1 + i % 3)};
}

static void initial(const glint_instance *self, double *y)
{
    uint64_t seed = 7;
    for (size_t k = 0; k < self->dim; k++)
        y[k] = random_signed(&seed);
}

static const instance *pendulums(scope *s, size_t pairs, bool relativistic)
{
    static const glint_half_kernel forces[] = {{force}, {0}}, velocities[] = {{velocity}, {0}};
    const glint_parameter parameters[] = {{"pairs", (double)pairs}, {"fast", relativistic}, {0}};
    return instance_of(
        s, (glint_problem){.dim = 2 * pairs,
                           .rhs = rhs,
                           .parameters = scope_copy(s, parameters, 3, sizeof *parameters),
                           .initial = initial,
                           .force = forces,
                           .velocity = relativistic ? velocities : NULL,
                           .pair = pair});
}

static const double *end_of(scope *s, const method *m, const instance *in, int64_t steps)
{
    return solution_of(s, integrate(s, m, in, "auto", NULL, 4 / (double)steps, steps));
}

TEST(splitter, the_order_is_observed_for_any_size_and_kinetic_energy)
{
    const method *reference = method_load(s, "gauss16", false);
    for (size_t pairs = 1; pairs <= 12; pairs++) {
        const bool relativistic = pairs == 12;
        const instance *in = pendulums(s, pairs, relativistic);
        const double *exact = end_of(s, reference, in, 64);
        for (size_t i = 0; i < COUNT_OF(SHIPPED); i++) {
            in_case("%s on %zu pairs", SHIPPED[i].name, pairs);
            const method *m = method_load(s, SHIPPED[i].name, false);
            const int order = relativistic ? SHIPPED[i].general_order : SHIPPED[i].order;
            const int64_t steps = order < 6 ? 64 : relativistic ? 12 : order == 6 ? 10 : 6;
            const double ratio = largest_difference(end_of(s, m, in, steps), exact, 2 * pairs) /
                                 largest_difference(end_of(s, m, in, 2 * steps), exact, 2 * pairs);
            /* The leading error terms of the best methods are so small that later ones show. */
            EXPECT_NEAR(order < 6 ? log2(ratio) : fmin(log2(ratio), order), order, 0.3);
        }
    }
    EXPECT(!*take_warnings());
}

TEST(splitter, a_huge_system_moves_as_a_small_one_does)
{
    const method *m = method_load(s, "blanes-moan4", false);
    EXPECT_NEAR(largest_difference(end_of(s, m, pendulums(s, 70000, false), 4),
                                   end_of(s, m, pendulums(s, 9, false), 4), 18),
                0, 1e-14);
}

TEST(splitter, stops_change_no_bit_and_steps_can_be_retraced)
{
    enum { LAYOUTS = 3 };
    const instance *all[LAYOUTS] = {pendulums(s, 2, false), pendulums(s, 7, false),
                                    pendulums(s, 3, true)};
    for (size_t k = 0; k < LAYOUTS * COUNT_OF(SHIPPED); k++) {
        const instance *in = all[k % LAYOUTS];
        const size_t i = k / LAYOUTS, dim = in->self.dim;
        in_case("%s in %zu dimensions", SHIPPED[i].name, dim);
        const method *m = method_load(s, SHIPPED[i].name, false);
        integrator *whole = integrate(s, m, in, "auto", NULL, 0.1, 30);
        EXPECT(integrator_evaluations(whole) / 30 == SHIPPED[i].cost);
        const integrator *part = integrate(s, m, in, "auto", NULL, 0.1, 13);
        stepper *resumed = stepper_new(s, &m->step, in, part->solvers, true);
        stepper_reset(resumed, 0, 0.1, 13);
        stepper_load(resumed, part->main->rows);
        while (resumed->count < 30)
            EXPECT(!stepper_advance(resumed, resumed->count + 1));
        EXPECT(!memcmp(resumed->rows, whole->main->rows, 2 * dim * sizeof(double)));
        stepper_reset(resumed, 3, -0.1, 0);
        EXPECT(!stepper_advance(resumed, 30));
        EXPECT_NEAR(largest_difference(stepper_value(resumed, 0), instance_initial(s, in), dim), 0,
                    1e-14);
    }
}

TEST(splitter, rounding_errors_follow_brouwers_law)
{
    const walk found = follow_rounding(s, "sofroniou-spaletta10", 0.1, 64, 20000);
    EXPECT(found.standard_errors < 3, "%g", found.standard_errors);
    EXPECT_NEAR(found.exponent, 0.5, 0.1);
}

static void expect_agreement(scope *s, const char *arguments, const char *key, double tolerance)
{
    in_case("%s", arguments);
    EXPECT_NEAR(number_at(s, glint_json(s, "%s -m blanes-moan6 --step 0.02", arguments), key),
                number_at(s, glint_json(s, "%s -m gauss16 --step 0.02", arguments), key),
                tolerance);
}

TEST(splitter, side_steps_sections_and_tangents_agree_with_gauss)
{
    expect_agreement(s, "run kepler --until 3.001", "y/2", 1e-10);
    expect_agreement(s, "run henon-heiles --until 50 --section q1=0", "crossings", 0);
    expect_agreement(s, "run henon-heiles --until 50 --lyapunov", "lyapunov", 1e-11);
    expect_agreement(s, "run fpu-chain -p n=5 --until 5 --lyapunov", "lyapunov", 1e-11);
    write_json(s, "fast.json",
               "{'hamiltonian': 'sqrt(1 + p^2) + q^2/2 + q*cos(t)', 'p': ['p'], 'q': ['q']}");
    expect_agreement(s, "run fast.json --y0 0.5,1 --until 10 --lyapunov", "lyapunov", 1e-9);
}

TEST(splitter, a_resumed_run_is_the_unbroken_one)
{
    const char *run = "glint run kepler -m blanes-moan4 --step 0.01 --every 7 --lyapunov";
    succeeds(s, "%s --until 20 -o whole.csv", run);
    succeeds(s, "%s --until 9 -o parts.csv --checkpoint c", run);
    succeeds(s, "glint resume c --until 20 && cmp whole.csv parts.csv");
}

TEST(splitter, an_orbit_in_lanes_does_not_feel_its_neighbours)
{
    const char *ensemble = "glint ensemble henon-heiles -m blanes-moan4 --step 0.1 --until 50 -o -";
    const char *few = succeeds(s, "%s --sweep p1=0.25:0.3:2", ensemble),
               *many = shell(s, text_of(s, "%s --sweep p1=5:0.25:21", ensemble)).out;
    EXPECT_HAS(many, "failed");
    EXPECT(cell(s, few, 0, "q1") == cell(s, many, 20, "q1"));
    const cJSON *alone =
        glint_json(s, "run henon-heiles -m blanes-moan4 --step 0.1 --until 50 --y0 0.25,0.2,0,0.3");
    EXPECT_NEAR(cell(s, few, 0, "q1"), number_at(s, alone, "y/2"), 1e-13);
}

TEST(splitter, an_orbits_bits_do_not_depend_on_the_width_of_its_bundle)
{
    const char *ensemble = "ensemble kepler -m blanes-moan4 --step 0.05 --until 5 --sweep";
    const char *few = succeeds(s, "glint %s e=0.125:0.5:2 -o -", ensemble);
    for (int lanes = 32; lanes <= 64; lanes *= 2) {
        const int count = 16 * lanes + 5;
        const cJSON *summary = glint_json(s, "%s e=0.125:0.5:%d -o many.csv", ensemble, count);
        const char *many = succeeds(s, "cat many.csv");
        EXPECT(number_at(s, summary, "lanes") == lanes);
        EXPECT(cell(s, few, 0, "q1") == cell(s, many, 0, "q1"));
        EXPECT(cell(s, few, 1, "H_max_error") == cell(s, many, (size_t)count - 1, "H_max_error"));
    }
}

TEST(splitter, trouble_is_told)
{
    fails(s, 2, "such as gauss8", "glint run double-pendulum -m verlet");
    fails(s, 2, "such as gauss8", "glint compare double-pendulum -m gauss8,verlet --until 1");
    fails(s, 1, "in the component p1", "glint run kepler -m verlet --y0 0,0,0,0 --until 1");
    fails(s, 1, "in doubt", "glint run kepler -m blanes-moan4 --step 1 --until 99 --strict");
    silently(s, "glint run henon-heiles -m blanes-moan6 --step 0.7 --until 1e4");
}

UNINSTRUMENTED_TEST(splitter, a_million_masses_fit_in_150_mb_and_are_still_watched)
{
    const char *run = "glint run fpu-chain -p n=1000000 -m verlet";
    silently(s, "%s --steps 17", run);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    EXPECT(usage.ru_maxrss < 150000000 / 1024, "%ld kB", usage.ru_maxrss);
    EXPECT_HAS(shell(s, text_of(s, "%s --steps 1 --step 0.8", run)).err, "does not resolve");
}
