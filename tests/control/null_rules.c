#include "control/null_rules.h"

#include "method/method.h"
#include "support/harness.h"

static double moment(const scheme *c, const double *rule_weights, int power)
{
    double sum = (power == 0) * rule_weights[0] + rule_weights[c->stages + 1];
    for (size_t i = 0; i < c->stages; i++)
        sum += rule_weights[i + 1] * pow(c->abscissae[i], power);
    return sum;
}

/* With both ends, Gauss has s + 2 distinct nodes and Radau s + 1, and their divided difference is
 * the finest rule. rk4's two middle stages leave it three. */
TEST(null_rules, have_the_order_of_the_nodes_and_see_the_next_power)
{
    static const struct {
        const char *name;
        int method_order, rule_order;
    } cases[] = {{"gauss16", 16, 9}, {"gauss8", 8, 5},   {"radau5", 5, 3},
                 {"radau13", 13, 7}, {"midpoint", 2, 2}, {"rk4", 4, 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].name);
        const scheme *c = &method_load(s, cases[i].name, false)->step;
        EXPECT(quadrature_order(c) == cases[i].method_order);
        const null_rules rules = null_rules_of(s, c, cases[i].method_order);
        EXPECT(rules.order == cases[i].rule_order, "%d", rules.order);
        double seen = 0;
        for (size_t r = 0; r < rules.count; r++) {
            const double *weights = rules.weights + r * rules.slope_count;
            for (int power = 0; power < rules.order; power++)
                EXPECT_NEAR(moment(c, weights, power), 0, 1e-14);
            seen += fabs(moment(c, weights, rules.order));
        }
        EXPECT(seen > 1e-7);
    }
}
