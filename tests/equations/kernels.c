/* What the compiled functions give, against the expressions evaluated one operation at a time. */
#include "algebra/formula.h"
#include "base/random.h"
#include "equations/generate.h"
#include "problem/instance.h"
#include "support/shell.h"

enum { LANES = 2 * GLINT_LANE_GROUP };

/* Number i of lane l is at [i * LANES + l]. */
typedef struct sample {
    scope *scope;
    const instance *instance;
    size_t dim;
    double *variables, *slopes;
    glint_lanes lanes;
} sample;

static double *lane_of(scope *s, const double *all, size_t count, size_t lane)
{
    double *one = NEW(s, double, count);
    for (size_t i = 0; i < count; i++)
        one[i] = all[i * LANES + lane];
    return one;
}

/* The first lane has the instance's parameters. */
static sample sample_of(scope *s, text content, uint64_t *seed)
{
    const equations e = equations_parse(s, "test.json", content);
    const size_t dim = e.state.count, count = first_spare_variable(&e);
    double *variables = NEW(s, double, count *LANES), *slopes = NEW(s, double, dim *LANES);
    for (size_t k = 0; k < count * LANES; k++)
        variables[k] = 1 + random_signed(seed) / 2;
    for (size_t i = 0; i < dim; i++) {
        formula *slope = formula_new(s, e.graph, e.slopes[i]);
        for (size_t l = 0; l < LANES; l++)
            slopes[i * LANES + l] = formula_value(slope, lane_of(s, variables, count, l));
    }
    const double *t = variables + dim * LANES;
    const instance *in = instance_new(s, problem_load(s, content.bytes),
                                      lane_of(s, t + LANES, e.parameters.count, 0));
    return (sample){s, in, dim, variables, slopes, {LANES, t, t + LANES}};
}

static void expect_rates(const double *wanted, const double *batched, const double *one,
                         size_t count)
{
    for (size_t k = 0; k < count * LANES; k++)
        EXPECT_NEAR(batched[k], wanted[k], 1e-12 * (1 + fabs(wanted[k])));
    for (size_t i = 0; i < count; i++)
        EXPECT_NEAR(one[i], wanted[i * LANES], 1e-12 * (1 + fabs(one[i])));
}

static void check_rhs(const sample *x)
{
    scope *s = x->scope;
    const glint_problem *table = &x->instance->problem->table;
    double *batched = NEW(s, double, x->dim *LANES), *one = NEW(s, double, x->dim);
    cr_assert(table->rhs_lanes);
    table->rhs_lanes(&x->instance->self, &x->lanes, x->variables, batched);
    table->rhs(&x->instance->self, *x->lanes.t, lane_of(s, x->variables, x->dim, 0), one);
    expect_rates(x->slopes, batched, one, x->dim);
}

/* NaN in the place of an array that is to hold no meaning. */
static double *gathered(const sample *x, const double *all, const uint32_t *places, bool meant)
{
    double *half = NEW(x->scope, double, x->dim / 2 * LANES);
    for (size_t k = 0; k < x->dim / 2 * LANES; k++)
        half[k] = meant ? all[(size_t)places[k / LANES] * LANES + k % LANES] : NAN;
    return half;
}

static void check_halves(const sample *x)
{
    scope *s = x->scope;
    const partition *halves = x->instance->halves;
    const glint_instance *self = &x->instance->self;
    const size_t n = x->dim / 2;
    cr_assert(partition_is_batched(halves));
    double *notes = NEW(s, double, halves->notes *LANES), *own = NEW(s, double, halves->notes);
    double *batched = NEW(s, double, n *LANES), *one = NEW(s, double, n);
    for (int moves = 0; moves < (halves->inverse_masses ? 1 : 2); moves++) {
        const glint_half_kernel *half = moves ? &halves->velocity : &halves->force;
        const double *p = gathered(x, x->variables, halves->momenta, moves || halves->coupled),
                     *q = gathered(x, x->variables, halves->positions, !moves || halves->coupled);
        half->lanes(self, &x->lanes, p, q, notes, batched);
        half->one(self, *x->lanes.t, lane_of(s, p, n, 0), lane_of(s, q, n, 0), own, one);
        expect_rates(gathered(x, x->slopes, moves ? halves->positions : halves->momenta, true),
                     batched, one, n);
    }
    for (size_t i = 0; halves->inverse_masses && i < n; i++)
        EXPECT_NEAR(halves->inverse_masses[i] * x->variables[(size_t)halves->momenta[i] * LANES],
                    x->slopes[(size_t)halves->positions[i] * LANES], 1e-14);
}

/* A sum of terms in the variables a0, a1, ... and b0, b1, ..., each of which is near 1. */
static const char *random_sum(scope *s, uint64_t *seed, char a, char b, int pairs, int terms)
{
    static const char *const shapes[][3] = {
        {"sin(", "-2*", ")"},   {"cos(m*", "+", ")"}, {"1/sqrt(k+(", "-", ")^2)"},
        {"(", "+", ")^-1.5"},   {"k*", "^2*", ""},    {"", "^", "/7"},
        {"atan2(", "*", ",2)"}, {"2^(-", "/", ")"},   {"abs(log(", "+", "))"}};
    text sum = text_from(s, "0");
    for (int k = 0; k < terms; k++) {
        const char *const *shape = shapes[random_bits(seed) % COUNT_OF(shapes)];
        const int i = (int)(random_bits(seed) % (unsigned)pairs),
                  j = (int)(random_bits(seed) % (unsigned)pairs);
        text_add(&sum, "%c%s%c%d%s%c%d%s", "+-"[k % 2], shape[0], a, i, shape[1], b, j, shape[2]);
    }
    return sum.bytes;
}

typedef enum kind { NEWTONIAN, DAMPED, SEPARABLE, ENTANGLED, SHAPELESS } kind;

/* Plain equations, in a random order. */
static text random_equations(scope *s, uint64_t *seed, kind wanted, int pairs, int terms)
{
    strings lines = {0};
    for (int i = 0; i < pairs; i++) {
        const char *velocity =
            wanted <= DAMPED
                ? text_of(s, "%d*p%d/m", i + 1, i)
                : text_of(s, "p%d^3+%s", i,
                          random_sum(s, seed, 'p', wanted == SHAPELESS ? 'q' : 'p', pairs, terms));
        strings_add(s, &lines, text_of(s, "'q%d': '%s'", i, velocity));
        strings_add(s, &lines,
                    text_of(s, "'p%d': 'q%d*t+%s'", i, i,
                            random_sum(s, seed, 'q', wanted == DAMPED ? 'p' : 'q', pairs, terms)));
    }
    for (size_t i = lines.count; i > 1; i--) {
        const size_t j = random_bits(seed) % i;
        const char *last = lines.items[i - 1];
        lines.items[i - 1] = lines.items[j];
        lines.items[j] = last;
    }
    return json_from(s, "{'equations': {%s}, 'parameters': {'m': 1, 'k': 1}}",
                     text_join(s, lines, ","));
}

static text random_hamiltonian(scope *s, uint64_t *seed, int pairs, int terms)
{
    text p = text_new(s), q = text_new(s), H = text_from(s, "t*q0");
    for (int i = 0; i < pairs; i++) {
        text_add(&p, "'p%d',", i);
        text_add(&q, "'q%d',", i);
        text_add(&H, "+p%d^2*(exp(q0)+%s)", i, random_sum(s, seed, 'q', 'q', pairs, terms));
    }
    return json_from(s,
                     "{'p': [%s], 'q': [%s], 'hamiltonian': '%s', 'parameters': {'m': 1, 'k': 1}}",
                     p.bytes, q.bytes, H.bytes);
}

static void check_random_system(scope *s, kind wanted, int pairs, int terms)
{
    uint64_t seed = 7 + wanted;
    const text content = wanted == ENTANGLED ? random_hamiltonian(s, &seed, pairs, terms)
                                             : random_equations(s, &seed, wanted, pairs, terms);
    in_case("kind %d, %d pairs", wanted, pairs);
    const sample x = sample_of(s, content, &seed);
    const partition *halves = x.instance->halves;
    check_rhs(&x);
    cr_assert(!halves == (wanted == SHAPELESS));
    if (halves) {
        EXPECT(halves->coupled == (wanted == DAMPED || wanted == ENTANGLED));
        EXPECT(!halves->inverse_masses == (wanted > DAMPED));
        EXPECT(!halves->notes == (wanted != ENTANGLED));
        check_halves(&x);
    }
    EXPECT(!*take_warnings());
}

#define TEST_KIND(name, wanted, long_terms)                                                        \
    TEST(kernels, short_##name##_equations_compile_to_what_they_say)                               \
    {                                                                                              \
        check_random_system(s, wanted, 2, 3);                                                      \
    }                                                                                              \
    TEST(kernels, long_##name##_equations_compile_to_what_they_say)                                \
    {                                                                                              \
        check_random_system(s, wanted, 33, long_terms);                                            \
    }

TEST_KIND(newtonian, NEWTONIAN, 4)
TEST_KIND(damped, DAMPED, 4)
TEST_KIND(separable, SEPARABLE, 2)
TEST_KIND(entangled, ENTANGLED, 1)
TEST_KIND(shapeless, SHAPELESS, 2)

TEST(kernels, equations_too_long_to_batch_say_so)
{
    text list = text_new(s);
    for (int i = 0; i < 7001; i++)
        text_add(
            &list,
            "'x%d': 'sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(x%d))))))))))))))',",
            i, i);
    const equations e =
        equations_parse(s, "test.json", json_from(s, "{'equations': {%s}}", list.bytes));
    EXPECT(!strstr(generate_plugin(s, &e, FOR_THIS_RUN).bytes, "rhs_lanes"));
    EXPECT_HAS(take_warnings(), "neither optimised nor batched");
}
