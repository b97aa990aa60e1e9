#include "support/shell.h"

#include <math.h>

#define SURFACE " --level H=1/8 --adjust p1 --until 1 "

TEST(starts, names_set_components_for_each_orbits_parameters)
{
    const char *rows =
        succeeds(s, "glint ensemble kepler --sweep e=0:0.5:2 --y0 'q[2]=2*e' --steps 0 -o -");
    EXPECT_NEAR(cell(s, rows, 1, "q1"), 0.5, 1e-15);
    EXPECT_NEAR(cell(s, rows, 1, "q2"), 1, 1e-15);
    fails(s, 2, "not a component", "glint run kepler --y0 x=1");
    fails(s, 2, "all the numbers in order", "glint run kepler --y0 q1=1,2");
    fails(s, 2, "from orbit to orbit", "glint ensemble kepler --sweep e=0.1:0.5:2 --until e");
}

TEST(starts, a_level_takes_the_least_root)
{
    const struct {
        const char *equation;
        double root, tolerance;
    } cases[] = {{"(p1+1)*(p1-2)*(p1-2.001)", 2, 1e-14},
                 {"(p1^2-2)^2", M_SQRT2, 1e-14},
                 {"p1^2-0.6*p1+0.09", 0.3, 1e-7},
                 {"cos(p1)=-1", M_PI, 1e-8},
                 {"p1^2=9e-60", 3e-30, 1e-14},
                 {"1e40/p1=2", 5e39, 1e-14},
                 {"1/(p1-1.1)=1", 2.1, 1e-14},
                 {"sqrt(2-p1^2)", M_SQRT2, 1e-14},
                 {"H=-1/2", 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].equation);
        const cJSON *summary =
            glint_json(s, "run kepler --steps 0 --level '%s' --adjust p1", cases[i].equation);
        EXPECT_NEAR(number_at(s, summary, "y/0"), cases[i].root,
                    cases[i].tolerance * cases[i].root);
    }
    const char *rootless[] = {"H=-9",     "cos(p1)=2",  "sign(p1^2-2)=0.5",
                              "exp(-p1)", "tanh(p1)=1", "(p1-1)^2=-1e-9"};
    for (size_t i = 0; i < COUNT_OF(rootless); i++)
        fails(s, 2, "no root", "glint run kepler --level '%s' --adjust p1", rootless[i]);
}

TEST(starts, a_point_with_no_root_is_skipped)
{
    const char *run = "ensemble henon-heiles --y0 q1=0,q2=0 --sweep p2=0.3:0.6:2" SURFACE;
    const char *rows = succeeds(s, "glint %s --strict --checkpoint c --show H -o -", run);
    EXPECT_NEAR(cell(s, rows, 0, "p1_initial"), 0.4, 1e-15);
    EXPECT_NEAR(cell(s, rows, 0, "H"), 0.125, 1e-5);
    EXPECT_HAS(rows, "nan,skipped,nan\n");
    const cJSON *summary = glint_json(s, "%s --checkpoint d", run);
    EXPECT(number_at(s, summary, "skipped") == 1 && number_at(s, summary, "failed") == 0);
    EXPECT(number_at(s, glint_json(s, "resume d"), "skipped") == 1);
}
