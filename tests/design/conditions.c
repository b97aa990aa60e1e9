#include "design/optimum.h"
#include "support/harness.h"

/* The analysis finds L, G and a canonical basis, which the conditions do without. */
TEST(conditions, vanish_just_where_the_analysis_says_that_a_claim_holds)
{
    static const char *const names[] = {"4123A", "4223A", "4124B", "4124D", "4123:c=1/8",
                                        "P",     "G6245", "rk4",   "gauss4"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        in_case("%s", names[i]);
        const method_file file = method_file_read(s, names[i]);
        const analysis *a = analyse(s, &file.glm);
        const int p = a->order.order;
        const struct {
            claims claimed;
            bool holds;
        } cases[] = {
            {{p + 1}, false},
            {{p, a->stage_order}, true},
            {{p, a->stage_order + 1}, false},
            {{1, .symmetric = HOLDS}, a->symmetry.finding.verdict == HOLDS},
            {{1, .g_symplectic = HOLDS}, a->symplecticity.finding.verdict == HOLDS},
            {{1, .parasitism_free = HOLDS}, a->canonical.parasitism_free.verdict == HOLDS}};
        const volatile sig_atomic_t go_on = 0;
        landscape l = landscape_of(s, &file, a, &go_on);
        for (size_t k = 0; k < COUNT_OF(cases); k++) {
            l.wanted.claimed = cases[k].claimed;
            const double unmet = column_norm(find_defects(s, &l.wanted, &file.glm, false).unmet);
            EXPECT(cases[k].holds ? unmet < 1e-12 : unmet > 1e-6, "case %zu: %g", k, unmet);
        }
        l.wanted.claimed = (claims){p};
        EXPECT_NEAR(column_norm(find_defects(s, &l.wanted, &file.glm, true).errors), error_norm(a),
                    1e-12);
    }
}
