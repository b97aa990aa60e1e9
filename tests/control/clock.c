#include "control/clock.h"

#include "support/orbits.h"

static const char KEPLER_CLOCK[] = "(q1^2+q2^2)^(3/4)";

typedef struct trip {
    const instance *instance;
    const char *method, *clock;
    double step, until;
    const double *initial; /* or the problem's own */
} trip;

static course *set_out(scope *s, trip t)
{
    const course_plan plan = {.method = method_load(s, t.method, false),
                              .solvers = solver_choose(s, "auto"),
                              .orbit = t.instance,
                              .whole = t.instance,
                              .initial = t.initial ? t.initial : instance_initial(s, t.instance),
                              .until = t.until,
                              .direction = copysign(1, t.until)};
    course *c = clock_new(
        s, &plan, &(clock_plan){clock_rate_parse(s, t.clock, t.instance, (strings){0}), t.step});
    c->closing = true;
    return c;
}

static double *end_of(scope *s, trip t)
{
    course *c = set_out(s, t);
    double *y = NEW(s, double, t.instance->self.dim);
    const char *fault = c->kind->advance(c, INT64_MAX, t.until);
    EXPECT(!fault && c->t == t.until && c->arrived, "%s", fault ? fault : "");
    c->kind->solution(c, y);
    return y;
}

static const instance *without_hamiltonian(scope *s, const instance *in)
{
    glint_problem table = in->problem->table;
    table.hamiltonian = NULL;
    return instance_of(s, table);
}

TEST(clock, keeps_the_order_of_each_method_to_the_very_end)
{
    const instance *kepler = shipped_instance(s, "kepler");
    const instance *forms[] = {kepler, without_hamiltonian(s, kepler)};
    const struct {
        const char *name;
        int order;
        double step;
    } methods[] = {
        {"4124D", 4, 0.02}, {"gauss4", 4, 0.04}, {"gauss6", 6, 0.1}, {"radau5", 5, 0.05}};
    const double apocentre[] = {0, -0.5, -1.6, 0};
    for (size_t m = 0; m < COUNT_OF(methods); m++)
        for (int variant = 0; variant < 4; variant++) {
            in_case("%s, variant %d", methods[m].name, variant);
            double errors[2];
            for (int i = 0; i < 2; i++) {
                const trip t = {forms[variant % 2], methods[m].name, KEPLER_CLOCK,
                                methods[m].step / (1 + 3 * i), variant < 2 ? 3 * M_PI : -3 * M_PI};
                errors[i] = largest_difference(end_of(s, t), apocentre, 4);
            }
            EXPECT_NEAR(log2(errors[0] / errors[1]) / 2, methods[m].order, 0.4);
        }
}

/* H = p^2 / 2 + q^2 / 2 - q cos 2t. From rest at 0, q = (cos t - cos 2t) / 3. */
static int forced_rhs(const glint_instance *self, double t, const double *y, double *f)
{
    f[0] = cos(2 * t) - y[1];
    f[1] = y[0];
    return 0;
}

static double forced_H(const glint_instance *self, double t, const double *y)
{
    return (y[0] * y[0] + y[1] * y[1]) / 2 - y[1] * cos(2 * t);
}

static double forced_H_by_t(const glint_instance *self, double t, const double *y)
{
    return 2 * y[1] * sin(2 * t);
}

static const instance *forced(scope *s)
{
    return instance_of(s, (glint_problem){.dim = 2,
                                          .rhs = forced_rhs,
                                          .hamiltonian = forced_H,
                                          .hamiltonian_by_t = forced_H_by_t});
}

static const char MIXED_CLOCK[] = "2 + sin(t + y1) / 2 + y2^2";

TEST(clock, follows_a_hamiltonian_and_a_clock_that_depend_on_time)
{
    const double *y = end_of(s, (trip){forced(s), "gauss8", MIXED_CLOCK, 0.02, 7, (double[2]){0}});
    EXPECT_NEAR(y[1], (cos(7) - cos(14)) / 3, 1e-13);
    EXPECT_NEAR(y[0], (2 * sin(14) - sin(7)) / 3, 1e-13);
}

/* Of the Jacobian of a long step of the midpoint rule. The state is (p, q, t, E), and the form is
 * dp ^ dq - dE ^ dt; without E, it is dp ^ dq. */
static double symplectic_defect(scope *s, const instance *in)
{
    const instance *clocked =
        clocked_new(s, in, clock_rate_parse(s, MIXED_CLOCK, in, (strings){0}), 0, false);
    const method *midpoint = method_load(s, "midpoint", false);
    const size_t dim = clocked->self.dim == 4 ? 4 : 2;
    const double form[4][4] = {{0, 1}, {-1}, {0, 0, 0, 1}, {0, 0, -1}}, delta = 1e-5;
    double columns[4][4] = {{0}}, worst = 0;
    for (size_t j = 0; j < dim; j++)
        for (int side = -1; side <= 1; side += 2) {
            double y[] = {0.3, 0.7, 0.2, -0.1};
            y[j] += side * delta;
            const double *end = solution_of(s, integrate(s, midpoint, clocked, "auto", y, 0.1, 1));
            for (size_t i = 0; i < dim; i++)
                columns[j][i] += side * end[i] / (2 * delta);
        }
    for (size_t a = 0; a < dim; a++)
        for (size_t b = 0; b < dim; b++) {
            const double *u = columns[a], *v = columns[b];
            const double area = u[0] * v[1] - u[1] * v[0] + u[2] * v[3] - u[3] * v[2];
            worst = fmax(worst, fabs(area - form[a][b]));
        }
    return worst;
}

TEST(clock, poincares_form_is_symplectic_and_mere_scaling_is_not)
{
    EXPECT_NEAR(symplectic_defect(s, forced(s)), 0, 1e-9);
    EXPECT(symplectic_defect(s, without_hamiltonian(s, forced(s))) > 1e-3);
}

TEST(clock, where_it_ends_changes_no_step)
{
    trip t = {shipped_instance(s, "kepler"), "4124D", KEPLER_CLOCK, 0.05, 3};
    course *brief = set_out(s, t);
    brief->closing = false;
    brief->kind->advance(brief, INT64_MAX, INFINITY);
    EXPECT(brief->arrived && brief->t < 3 && brief->t + 2 * brief->length >= 3);
    t.until = 100;
    course *longer = set_out(s, t);
    longer->kind->advance(longer, brief->integrator->main->count, INFINITY);
    EXPECT(longer->t == brief->t && !largest_difference(longer->previous, brief->previous, 4));
}

TEST(clock, takes_back_a_step_that_leaps_past_the_end)
{
    const trip t = {forced(s), "rk4", "1 + 1000*t", 1e-3, 0.0029, (double[2]){0}};
    EXPECT_NEAR(end_of(s, t)[0], 0.0029, 1e-7);
    const trip sudden = {forced(s), "rk4", "1 + 1e6*t", 1e-3, 0.004, (double[2]){0}};
    EXPECT_NEAR(end_of(s, sudden)[0], 0.004, 1e-7);
}

static const char *fault_under(scope *s, const char *clock, const char *name)
{
    course *c = set_out(s, (trip){forced(s), name, clock, 0.1, 100, (double[2]){0}});
    const char *fault = c->kind->advance(c, 1 << 20, INFINITY);
    return fault ? fault : "";
}

TEST(clock, one_that_is_not_positive_or_that_stalls_is_an_error)
{
    EXPECT_HAS(fault_under(s, "y1", "gauss4"), "the clock is 0 at t = 0;");
    EXPECT_HAS(fault_under(s, "1/y1", "4124D"), "the clock is inf at t = 0;");
    EXPECT_HAS(fault_under(s, "sign(2.02 - t)", "rk4"), "the clock is -1 at t = 2.0");
    EXPECT_HAS(fault_under(s, "1 + sqrt(3 - t)", "gauss4"), "the clock is nan at t = 3.0");
    EXPECT_HAS(fault_under(s, "1 - t", "gauss4"), "t no longer advances");
    EXPECT_HAS(fault_under(s, "exp(-t)", "rk4"), "t would never reach 100");
}
