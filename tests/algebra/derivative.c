#include "algebra/derivative.h"

#include "algebra/formula.h"
#include "base/random.h"
#include "support/harness.h"

enum { VARIABLES = 3 };

static expression random_expression(expression_graph *g, int depth, uint64_t *seed)
{
    enum { FUNCTIONS = 24 };
    const uint64_t choice = random_bits(seed) % 10;
    if (depth == 0)
        return choice < 8 ? graph_variable(g, choice % VARIABLES)
                          : graph_number(g, real_of(round(6 * random_signed(seed)) / 2 +
                                                    0.25 * (double)(choice - 8)));
    const expression a = random_expression(g, depth - 1, seed);
    if (choice < 4)
        return choice && !graph_constant(g, a)
                   ? graph_call(g, &elementary_functions[random_bits(seed) % FUNCTIONS], a)
                   : graph_negate(g, a);
    const operation op = (operation)(OP_ADD + choice - 4);
    const expression b = random_expression(g, depth - 1, seed), whole = graph_binary(g, op, a, b);
    /* What the parser or the rules refuse: a division by 0, and a varying power of a number <= 0.
     */
    const real *base = graph_constant(g, a), *right = graph_constant(g, b),
               *value = graph_constant(g, whole);
    const bool undefined = (op == OP_DIVIDE && right && real_is_zero(*right)) ||
                           (op == OP_POWER && base && real_to_double(*base) <= 0) ||
                           (value && !(real_size(*value) < 1e3));
    return undefined ? graph_variable(g, 0) : whole;
}

static double quotient(formula *f, const double *x, size_t j, double distance)
{
    double moved[VARIABLES] = {x[0], x[1], x[2]};
    moved[j] = x[j] + distance;
    const double above = formula_value(f, moved);
    moved[j] = x[j] - distance;
    return (above - formula_value(f, moved)) / (2 * distance);
}

TEST(derivative, both_modes_agree_with_differences_on_random_expressions)
{
    uint64_t seed = 1;
    size_t tested = 0;
    for (int trial = 0; trial < 3000; trial++) {
        in_case("trial %d", trial);
        scope *work = scope_child(s);
        expression_graph *g = graph_new(work);
        const expression root = random_expression(g, 1 + trial % 4, &seed);
        const double x[] = {0.5 + 0.3 * random_signed(&seed), 1.5 + 0.3 * random_signed(&seed),
                            0.2 + 0.1 * random_signed(&seed)};
        const size_t j = (size_t)trial % VARIABLES;
        formula *f = formula_new(work, g, root);
        const double estimate = quotient(f, x, j, 1e-6), size = 1 + fabs(estimate);
        if (fabs(formula_value(f, x)) < 100 &&
            fabs(estimate - quotient(f, x, j, 1e-4)) < 1e-5 * size) {
            expression direction[VARIABLES];
            for (size_t i = 0; i < VARIABLES; i++)
                direction[i] = graph_number(g, real_of(i == j));
            const expression both[] = {
                gradient(work, g, root, VARIABLES)[j],
                *directional_derivatives(work, g, &root, 1, direction, VARIABLES)};
            for (size_t mode = 0; mode < 2; mode++) {
                /* At a singular point of a rule, such as the root of a sign that is 0, NaN is fair.
                 */
                const double found = formula_value(formula_new(work, g, both[mode]), x);
                tested += isnan(found) ? 0 : 1;
                EXPECT(isnan(found) || fabs(found - estimate) < 1e-6 * size, "%g, not %g", found,
                       estimate);
            }
        }
        scope_close(work);
    }
    EXPECT(tested > 4000, "%zu", tested);
}
