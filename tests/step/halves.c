/* A problem that declares its halves must give the results of one that does not, for less work. */
#include "base/random.h"
#include "support/orbits.h"
#include "support/shell.h"

#include <stdlib.h>

static const char *const methods[] = {"4124D",  "4123A",     "suzuki", "gauss4",  "gauss6",
                                      "gauss8", "lobatto3a", "radau5", "gauss12", "gauss16"};

static const instance *without_halves(scope *s, const instance *in)
{
    instance *plain = scope_copy(s, in, 1, sizeof *in);
    plain->halves = NULL;
    return plain;
}

/* Returns the share of the evaluations that is left with halves. */
static double expect_the_same(scope *s, const instance *in, const char *name, double step)
{
    const method *m = method_load(s, name, false);
    integrator *with = integrate(s, m, in, "fixed-point", NULL, step, 40),
               *without = integrate(s, m, without_halves(s, in), "fixed-point", NULL, step, 40);
    EXPECT_NEAR(largest_difference(solution_of(s, with), solution_of(s, without), with->dim), 0,
                1e-13);
    return (double)integrator_evaluations(with) / (double)integrator_evaluations(without);
}

TEST(halves, second_order_form_saves_sweeps_with_every_method_and_kernel_set)
{
    for (glint_simd set = GLINT_BASELINE; set <= GLINT_AVX512 && simd_available(set); set++)
        for (size_t m = 0; m < COUNT_OF(methods); m++) {
            in_case("%s %s", methods[m], simd_name(set));
            setenv("GLINT_SIMD", simd_name(set), 1);
            const double share =
                expect_the_same(s, shipped_instance(s, "henon-heiles"), methods[m], 0.25);
            EXPECT(share < 0.75, "%g", share);
        }
}

/* A ring of driven oscillators, with masses, and with its state in the order q1, p1, q2, p2, ... */
static const instance *ring(scope *s, size_t count, const char *velocity, const char *friction,
                            uint64_t seed)
{
    strings equations = {0}, initial = {0};
    for (size_t i = 0; i < count; i++) {
        strings_add(
            s, &equations,
            text_of(s, "'q%zu': '%s(p%zu)/%zu', 'p%zu': 'sin(q%zu-q%zu) - q%zu + cos(t) - %s*p%zu'",
                    i, velocity, i, i + 2, i, (i + 1) % count, i, i, friction, i));
        for (int half = 0; half < 2; half++)
            strings_add(s, &initial, format_double(random_signed(&seed)).text);
    }
    const char *source = json_from(s, "{'equations': {%s}, 'initial': [%s]}",
                                   text_join(s, equations, ","), text_join(s, initial, ","))
                             .bytes;
    return instance_new(s, problem_load(s, source), NULL);
}

TEST(halves, every_form_and_size_gives_the_plain_results)
{
    static const struct {
        size_t count;
        const char *velocity, *friction;
    } forms[] = {{1, "", "0"},   {3, "", "0"},    {4, "", "0"},    {9, "", "0"},
                 {2, "", "0.1"}, {5, "sin", "0"}, {10, "sin", "0"}};
    for (size_t f = 0; f < COUNT_OF(forms); f++) {
        const instance *in = ring(s, forms[f].count, forms[f].velocity, forms[f].friction, f + 1);
        EXPECT(in->halves);
        for (size_t m = 0; m < COUNT_OF(methods); m++) {
            in_case("%s, form %zu", methods[m], f);
            expect_the_same(s, in, methods[m], 0.1);
        }
    }
    for (size_t m = 0; m < COUNT_OF(methods); m++)
        expect_the_same(s, shipped_instance(s, "double-pendulum"), methods[m], 0.02);
}

TEST(halves, a_stiff_spring_is_left_to_newton_and_never_taken_as_solved)
{
    write_json(s, "spring.json", "{'equations': {'x': 'v', 'v': '-1e6*x'}, 'initial': [1, 0]}");
    static const char *const symplectic[] = {"midpoint", "gauss4", "gauss16"};
    for (size_t m = 0; m < COUNT_OF(symplectic); m++) {
        fails(s, 1, "does not converge",
              "glint run spring.json -m %s --step 0.1 --steps 5 --solver fixed-point",
              symplectic[m]);
        const cJSON *result =
            glint_json(s, "run spring.json -m %s --step 0.1 --steps 5", symplectic[m]);
        EXPECT_HAS(string_at(s, result, "solver"), "newton");
        EXPECT_NEAR(hypot(number_at(s, result, "y/0"), number_at(s, result, "y/1") / 1e3), 1,
                    1e-12);
    }
}
