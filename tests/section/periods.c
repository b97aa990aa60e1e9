#include "support/shell.h"

/* With e = 0 the orbit is q = (cos t, sin t). */
#define CIRCLE "glint run kepler -p e=0 "

static const char *const STEPPINGS[] = {"-m gauss8 --step 2*pi/100", "--tolerance 1e-14",
                                        "-m gauss8 --step 0.03 --clock 1+q1^2"};

TEST(periods, the_stroboscopic_map_has_exact_times_and_includes_the_end)
{
    for (size_t i = 0; i < 2 * COUNT_OF(STEPPINGS); i++) {
        const double sign = i % 2 ? -1 : 1;
        const char *csv = succeeds(s, CIRCLE "%s --until %g*pi --section 't=0 mod pi' -o -",
                                   STEPPINGS[i / 2], 11 * sign);
        EXPECT(count_rows(csv) == 11);
        for (size_t k = 1; k <= 11; k++) {
            EXPECT(cell(s, csv, k - 1, "t") == sign * (double)k * M_PI);
            EXPECT_NEAR(cell(s, csv, k - 1, "q1"), k % 2 ? -1 : 1, 1e-10);
        }
    }
    const char *csv = succeeds(s, CIRCLE "--step 0.1 --until 1 --section '1-8*t=0 mod 1/4' -o -");
    EXPECT(count_rows(csv) == 32 && cell(s, csv, 4, "t") == 5.0 / 32);
    EXPECT(count_rows(succeeds(s, CIRCLE "--until 9 --section '-t=0 mod 1' --direction up -o -")) ==
           0);
}

TEST(periods, each_orbit_has_its_own_and_a_bad_one_fails_alone)
{
    const outcome ended =
        shell(s, "glint ensemble kepler --sweep e=0:0.5:3 --until 9 --section 't=0 mod 1/e'");
    EXPECT(ended.status == 1 && count_rows(ended.out) == 1 + 2 + 4);
    EXPECT_HAS(ended.out, "the period after 'mod' is zero or not finite");
    EXPECT_HAS(ended.out, "\n1,0.25,8,");
    EXPECT_HAS(ended.out, "\n2,0.5,6,");
}

TEST(periods, every_multiple_is_crossed_in_its_direction_however_many_a_step_holds)
{
    for (size_t i = 0; i < COUNT_OF(STEPPINGS); i++) {
        const char *csv = silently(s,
                                   CIRCLE "%s --until 2*pi --section 'q1=0.005 mod 0.01' "
                                          "--direction down -o rows.csv > /dev/null; cat rows.csv",
                                   STEPPINGS[i]);
        EXPECT(count_rows(csv) == 200);
        for (size_t k = 0; k < 200; k += 7)
            EXPECT_NEAR(cell(s, csv, k, "t"), acos(0.995 - 0.01 * (double)k), 1e-10);
    }
}

TEST(periods, an_angle_that_wraps_round_is_no_jump)
{
    const char *csv =
        succeeds(s, CIRCLE "--until 10 --section 'atan2(q2,q1)=pi mod 2*pi' --strict -o -");
    EXPECT(count_rows(csv) == 2);
    EXPECT_NEAR(cell(s, csv, 1, "t"), 3 * M_PI, 1e-7);
}

TEST(periods, the_word_is_told_from_the_function_and_the_period_is_checked)
{
    EXPECT(count_rows(succeeds(s, CIRCLE "--until 3 --section '0.5 = mod (t,2) mod (4)' -o -")) ==
           2);
    fails(s, 2, "neither the state nor t", CIRCLE "--section 'q1=0 mod q2'");
    fails(s, 2, "neither the state nor t", CIRCLE "--section 'q1=0 mod t'");
    fails(s, 2, "not be zero", CIRCLE "--section 'q1=0 mod 0'");
    fails(s, 2, "must be finite", CIRCLE "--section 'q1=0 mod 1/e'");
    fails(s, 1, "too short", CIRCLE "--section 't=0 mod 1e-30'");
}
