#include "problem/verify.h"

#include "support/orbits.h"
#include "support/shell.h"

TEST(verify, passes_every_shipped_plugin)
{
    const strings files = search_list(s, &problem_files);
    EXPECT(files.count == 9);
    for (size_t i = 0; i < files.count; i++) {
        const char *report = succeeds(s, "glint verify '%s'", files.items[i]);
        EXPECT(!strstr(report, "skipped") && strstr(report, "invariant"), "%s", report);
    }
    const instance *planets = shipped_instance(s, "outer-solar-system");
    EXPECT_NEAR(
        planets->problem->table.invariants->value(&planets->self, 0, instance_initial(s, planets)),
        -3.215453183208e-8, 1e-20);
}

TEST(verify, judges_invariants_at_any_time_scale)
{
    write_json(s, "spring.json",
               "{'equations': {'x': 'v', 'v': '-w^2*x'}, 'parameters': {'w': 1, 'off': 1}, "
               "'invariants': {'I': 'x*cos(w*t) - v/w*sin(w*t)', 'E': 'v^2 + off*w^2*x^2'}}");
    for (int power = -15; power <= 15; power += 3) {
        const char *line =
            text_of(s, "glint verify spring.json -p w=1e%d --y0 1,1e%d", power, power);
        succeeds(s, "%s", line);
        EXPECT(shell(s, text_of(s, "%s -p off=1.02", line)).status == 1, "%s", line);
    }
    succeeds(s, "glint verify spring.json -p w=1e4 --y0 1,0");
    EXPECT_HAS(succeeds(s, "glint verify fpu-chain -p n=1000"), "400 of the 2000 columns");
}

#define LINEAR RHS("f[0] = -y[0] + 1000 * y[1]; f[1] = -2 * y[1]")
#define JACOBIAN(body)                                                                             \
    "static int J(const glint_instance *self, double t, const double *y, double *v) {" body        \
    "; return 0;}\n"

TEST(verify, names_each_kind_of_planted_fault)
{
    static const char *const cases[][3] = {
        {LINEAR JACOBIAN("v[0] = -1; v[2] = 1000; v[3] = -2"), ".jacobian = J",
         "entry [1][0], the derivative of y2' by y1, is 1000, but differences give 0; the "
         "transpose fits"},
        {LINEAR JACOBIAN("v[0] = -1; v[1] = 1000; v[3] = -2.001"), ".jacobian = J", "entry [1][1]"},
        {LINEAR, ".structure = {GLINT_BANDED, 1, 0}", "outside the structure"},
        {RHS("f[0] = y[1]"), "", "dydt[1] (y2) is never written"},
        {RHS("f[0] = f[1] = f[2] = 0"), "", "past the end"},
        {LINEAR "static double E(const glint_instance *self, double t, const double *y) {return "
                "y[0];}\nstatic const glint_invariant I[] = {{\"E\", E}, {0}};",
         ".invariants = I", "invariant E"},
        {RHS("f[0] = y[1]; f[1] = -y[0] - 1e-7 * y[1]") "static double E(const glint_instance "
                                                        "*self, double t, const double *y) {return "
                                                        "hypot(y[0], y[1]);}\nstatic const "
                                                        "glint_invariant I[] = {{\"E\", E}, {0}};",
         ".invariants = I", "not constant"},
        {LINEAR
         "static void L(const glint_instance *self, const glint_lanes *l, const double *y, double "
         "*f) {for (size_t i = 0; i < l->count; i++) rhs(self, 0, y + 2 * i, f + 2 * i);}",
         ".rhs_lanes = L", "rhs_lanes gives"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_plugin(
            s, "faulty.c",
            text_of(s, "%s\nGLINT_PROBLEM(.dim = 2, .rhs = rhs, %s);", cases[i][0], cases[i][1]));
        const outcome ended = shell(s, "glint verify faulty.c");
        EXPECT(ended.status == 1, "%s", ended.err);
        EXPECT_HAS(ended.out, cases[i][2]);
    }
    EXPECT(number_at(s, parsed(s, shell(s, "glint verify faulty.c --json").out), "passed") == 0);
}
