#include "support/shell.h"

TEST(compare, gives_each_methods_run_and_marks_a_failure)
{
    const cJSON *all =
        glint_json(s, "compare lotka-volterra -m 4124D,suzuki -m lobatto3b --every 1 -o table.csv");
    const char *csv = read_text(s, "table.csv");
    EXPECT_NEAR(number_at(s, all, "1/invariants/H/max_error"), 6.789e-7, 7e-9);
    EXPECT_NEAR(cell(s, csv, 2, "H_max_error"), 1.848e-5, 2e-7);
    /* The reference's errors at T = 1e3 and 1e5 give the rate. */
    EXPECT_NEAR(fabs(cell(s, csv, 0, "H_drift")), (7.023e-4 - 9.335e-6) / 99000, 3e-10);
    const outcome ended = shell(s, "glint compare hires -m rk4,radau5 --step 1 --until 50");
    EXPECT(ended.status == 1 && strstr(ended.out, "failed: step") &&
               strstr(ended.out, "\nradau5  1     50 "),
           "%s", ended.out);
}

TEST(compare, observes_the_order_against_a_checked_reference)
{
    const cJSON *all = glint_json(s, "compare kepler -m midpoint,4124B,gauss6,gauss16 --until 2*pi "
                                     "--steps 100 --convergence --halvings 2");
    for (int i = 0; i < 3; i++)
        EXPECT_NEAR(number_at(s, all, text_of(s, "%d/observed_order", 3 * i + 2)), 2 + 2 * i, 0.3);
    const double y0[] = {0, 2, 0.4, 0};
    double error = 0;
    for (int k = 0; k < 4; k++)
        error = fmax(error, fabs(number_at(s, all, text_of(s, "4/y/%d", k)) - y0[k]));
    EXPECT_NEAR(number_at(s, all, "4/error"), error, 1e-12);
    EXPECT(!item_at(s, all, "11/observed_order") && !item_at(s, all, "0/observed_order"));
}

TEST(compare, a_large_constant_hides_neither_an_order_nor_chaos)
{
    write_json(s, "lorenz.json",
               "{'equations': {'x': '10*(y-x)', 'y': 'x*(28-z)-y', 'z': 'x*y-8/3*z', 'N': '0'}, "
               "'initial': [1, 1, 1, 6e23], 'step': 0.01}");
    const char *line = "compare lorenz.json -m midpoint --convergence --halvings 2 --until";
    EXPECT_NEAR(number_at(s, glint_json(s, "%s 1", line), "2/observed_order"), 2, 0.1);
    EXPECT_HAS(shell(s, text_of(s, "glint %s 60", line)).err, "as in chaos");
}

TEST(compare, falls_back_on_an_invariant_in_chaos)
{
    const outcome ended = shell(s, "glint compare double-pendulum -m suzuki --until 300 --step "
                                   "0.04 --convergence --halvings 1");
    EXPECT_HAS(ended.err, "as in chaos");
    EXPECT_HAS(ended.out, "The error is the largest in H");
}

TEST(compare, tightens_the_tolerance_under_control)
{
    const cJSON *all = glint_json(s, "compare kepler -m rk4,gauss6 --until 2*pi --tolerance 1e-6 "
                                     "--convergence --halvings 2 -o table.csv");
    const char *csv = read_text(s, "table.csv");
    EXPECT(cell(s, csv, 3, "tolerance") == 1e-6 && cell(s, csv, 5, "tolerance") == 1e-10);
    for (int i = 0; i < 2; i++)
        EXPECT_NEAR(number_at(s, all, text_of(s, "%d/observed_order", 3 * i + 2)), 4 + 2 * i, 1.2);
    const double y0[] = {0, 2, 0.4, 0};
    double error = 0;
    for (int k = 0; k < 4; k++)
        error = fmax(error, fabs(number_at(s, all, text_of(s, "1/y/%d", k)) - y0[k]));
    EXPECT_NEAR(number_at(s, all, "1/error"), error, 1e-12);
    fails(s, 2, "carries 2 values", "glint compare kepler -m gauss8,4124D --tolerance 1e-6");
    fails(s, 2, "no room", "glint compare kepler --tolerance 1e-18 --work-precision");
}

TEST(compare, needs_no_step)
{
    const cJSON *all = glint_json(s, "compare " DATA("arenstorf.json") " --work-precision");
    EXPECT_HAS(string_at(s, all, "0/method"), "gauss16");
    EXPECT(number_at(s, all, "0/tolerance") == 1e-4 && number_at(s, all, "4/tolerance") == 1e-12);
    EXPECT(number_at(s, all, "4/error") < 1e-3 * number_at(s, all, "0/error"));
}

TEST(compare, halves_the_step_of_a_clock)
{
    const cJSON *all =
        glint_json(s, "compare kepler -p e=0.9 -m 4124D --until 10 --step 0.04 --clock "
                      "'(q1^2+q2^2)^(3/4)' --convergence --halvings 1 -o table.csv");
    EXPECT_NEAR(number_at(s, all, "1/observed_order"), 4, 0.3);
    EXPECT(cell(s, read_text(s, "table.csv"), 1, "step") == 0.02);
}

/* A thousand side steps would take at least a sweep of eight stages each. */
TEST(compare, counts_no_side_steps_for_samples)
{
    const cJSON *all = glint_json(s, "compare kepler --until 6 --tolerance 1e-12");
    EXPECT(number_at(s, all, "0/rhs_evaluations") < 8 * 1000);
}
