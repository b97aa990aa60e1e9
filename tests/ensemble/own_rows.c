#include "support/shell.h"

#define AGAIN "glint ensemble kepler --steps 0 -o - --initial "

/* The output E must not pass for the parameter e. */
TEST(own_rows, results_of_any_name_are_passed_over)
{
    succeeds(s, "glint ensemble kepler --sweep p1=0:0.1:3 --until 2 --stop q1=0 --stop t=5 "
                "--lyapunov --show E=q1+0.5 --show anything=t -o a.csv");
    const char *first = read_text(s, "a.csv"), *second = succeeds(s, AGAIN "a.csv 2>&1");
    EXPECT(!strstr(second, ",e,"));
    second = succeeds(s, AGAIN "a.csv");
    EXPECT(count_rows(second) == 3 && cell(s, second, 2, "p2") == cell(s, first, 2, "p2"));

    succeeds(s, "for f in b.csv b.npy; do glint run kepler --steps 4 --show r=q1^2 -o $f; done");
    EXPECT(!strcmp(succeeds(s, AGAIN "b.csv"), succeeds(s, AGAIN "b.npy")));
    write_text(s, "typo.csv", "p1,p2,q1,q2,ee\n0,1,1,0,0.5\n");
    fails(s, 2, "the column 'ee'", AGAIN "typo.csv");
    write_text(s, "unsure.csv", "t,p1,p2,q1,q2,ee\n0,0,1,1,0,0.5\n");
    EXPECT_HAS(shell(s, AGAIN "unsure.csv").err, "the column 'ee' is ignored");
}

/* At H = -1/2 the distance is at most 2. */
TEST(own_rows, skipped_orbits_are_left_out)
{
    succeeds(s, "for f in a.csv a.npy; do glint ensemble kepler --sweep q1=0.5:3.5:4 --steps 3 "
                "--level H=-0.5 --adjust p2 --show r=q1^2 -o $f; done");
    const outcome ended = shell(s, AGAIN "a.csv");
    EXPECT(ended.status == 0 && count_rows(ended.out) == 2);
    EXPECT_HAS(ended.err, "left out: 2 of 4");
    fails(s, 2, "looks like an ensemble's output", AGAIN "a.npy");
    EXPECT(!strcmp(ended.out, succeeds(s, AGAIN "a.npy --columns $(head -n 1 a.csv)")));
}
