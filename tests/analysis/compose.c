#include "analysis/symmetry.h"
#include "support/orbits.h"
#include "support/shell.h"

/* Suzuki's weights raise a symmetric method's order p by two. */
static const char *suzuki_of(scope *s, const char *base, int p)
{
    const char *g = text_of(s, "1/(4-4^(1/%d))", p + 1);
    return text_of(s, "{'of': '%s', 'composition': ['%s', '%s', '1-4*%s', '%s', '%s']}", base, g, g,
                   g, g, g);
}

TEST(compose, suzukis_weights_raise_the_order_of_any_symmetric_method)
{
    static const char *const bases[] = {"gauss4", "4124D", "4124A", "4123A", "4223A"};
    for (size_t i = 0; i < COUNT_OF(bases); i++) {
        in_case("%s", bases[i]);
        const method_file file = method_from(s, suzuki_of(s, bases[i], 4));
        EXPECT(observed_order(s, method_prepare(s, &file, false), false) > 5.5);
        EXPECT(find_symmetry(s, &file.glm.step).finding.verdict == HOLDS);
    }
}

TEST(compose, a_switch_that_costs_nothing_is_preferred)
{
    const cJSON *found = glint_json(s, "analyze 4124D-suzuki6");
    EXPECT(number_at(s, found, "order") == 6 && number_at(s, found, "stages") == 5 * 4);
    EXPECT(cJSON_IsTrue(item_at(s, found, "symmetric")));
}

/* V^2 = I would make 1 a double eigenvalue. */
TEST(compose, an_even_number_of_substeps_keeps_the_parasitic_root_apart)
{
    const method_file file = method_from(s, "{'of': '4124D', 'composition': ['1/2', '1/2']}");
    EXPECT_NEAR(observed_order(s, method_prepare(s, &file, false), true), 4, 0.3);
    write_json(s, "idle.json", "{'of': '4124D', 'composition': [1, 0]}");
    fails(s, 2, "must not be zero", "glint analyze idle.json");
}
