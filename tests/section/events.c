#include "support/shell.h"

static void write_clock(scope *s)
{
    write_json(s, "clock.json",
               "{'equations': {'y': 1}, 'initial': [0], 'step': 0.25, 'until': 1}");
}

TEST(events, a_crossing_on_a_grid_point_counts_once_also_across_a_restart)
{
    write_clock(s);
    EXPECT(!strcmp(succeeds(s, "glint run clock.json -m midpoint --section y=0.5 -o -"),
                   "t,y\n0.5,0.5\n"));
    for (int quarters = 1; quarters <= 3; quarters++) {
        succeeds(s,
                 "glint run clock.json --section y=0.5 --until %d/4 -o rows.csv --checkpoint c && "
                 "glint resume c --until 1",
                 quarters);
        EXPECT(count_rows(read_text(s, "rows.csv")) == 1);
    }
}

TEST(events, an_initial_point_on_the_section_but_for_rounding_does_not_count)
{
    write_clock(s);
    static const char *const starts[] = {"clock.json --from 1 --until 1.3 --section 'sin(2*pi*t)'",
                                         "pendulum --y0 1,pi --until 1 --section 'sin(q)'"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        EXPECT(count_rows(succeeds(s, "glint run %s -o -", starts[i])) == 0);
    EXPECT(count_rows(succeeds(s, "glint run clock.json --section y=1e-12 -o -")) == 1);
}

TEST(events, no_crossing_is_lost_to_a_large_start_time)
{
    write_clock(s);
    EXPECT(count_rows(succeeds(s, "glint run clock.json --from 1.7e9 --until 1.7e9+1 --step 1e-5 "
                                  "--section 'sin(2*pi*47*(t-1.7e9)+1)' -o -")) == 94);
}

TEST(events, crossings_are_found_backward_and_by_direction)
{
    write_clock(s);
    const double first = acos(-0.9),
                 times[] = {-first, first - 2 * M_PI, -first - 2 * M_PI, first - 4 * M_PI};
    const char *csv =
        succeeds(s, "glint run clock.json --until -10 --section 'cos(t) + 0.9 = 0' -o -");
    EXPECT(count_rows(csv) == 4);
    for (size_t i = 0; i < 4; i++)
        EXPECT_NEAR(cell(s, csv, i, "t"), times[i], 1e-14);
    csv = succeeds(
        s, "glint run clock.json --until -10 --section 'cos(t) = -0.9' --direction down -o -");
    EXPECT(count_rows(csv) == 2);
    EXPECT_NEAR(cell(s, csv, 0, "t"), times[1], 1e-14);
    EXPECT(count_rows(succeeds(s, "glint run clock.json --section '1/(y - 0.6)' -o -")) == 0);
    EXPECT(count_rows(succeeds(s, "glint run clock.json --until 1.2 --section 'y = 1.1' -o -")) ==
           1);
}

TEST(events, keplers_section_recurs_every_two_pi_with_the_methods_accuracy)
{
    const char *csv = succeeds(
        s, "glint run kepler -m gauss16 --step 0.05 --until 65 --section q2=0 --direction up -o -");
    EXPECT(count_rows(csv) == 10);
    for (size_t i = 0; i < 10; i++) {
        EXPECT_NEAR(cell(s, csv, i, "t"), 2 * M_PI * (double)(i + 1), 1e-12);
        EXPECT_NEAR(cell(s, csv, i, "q2"), 0, 1e-15);
    }
}

TEST(events, times_between_steps_have_the_methods_accuracy)
{
    const cJSON *run = glint_json(
        s, "run kepler -p e=0 -m G6245 --step 0.05 --at 'pi,0,atan2(1,1)' --at 2 -o rows.csv");
    const double times[] = {0, M_PI / 4, 2, M_PI};
    EXPECT(count_rows(read_text(s, "rows.csv")) == 4);
    for (size_t i = 0; i < 4; i++) {
        EXPECT_NEAR(cell(s, read_text(s, "rows.csv"), i, "t"), times[i], 0);
        EXPECT_NEAR(number_at(s, run, text_of(s, "at/%zu/y/3", i)), sin(times[i]), 1e-9);
    }
    EXPECT_HAS(succeeds(s, "glint run kepler --at -1,-0.5"), "t = -0.5");
}

/* The damped pendulum's eigenvalues at rest have the real part -1/4. */
TEST(events, a_negative_exponent_is_not_lost_to_a_parasitic_component)
{
    static const char *const names[] = {"4124D", "4123A", "4223A", "G6245"};
    write_json(s, "damped.json",
               "{'equations': {'q': 'p', 'p': '-sin(q)-p/2'}, 'initial': [1, 0], 'until': 1000}");
    for (size_t m = 0; m < COUNT_OF(names); m++) {
        in_case("%s", names[m]);
        const cJSON *run = glint_json(s, "run damped.json --step 0.1 --lyapunov -m %s", names[m]);
        EXPECT_NEAR(number_at(s, run, "lyapunov"), -0.25, 2e-3);
    }
}

TEST(events, lyapunov_exponents_have_their_known_values)
{
    write_json(s, "lorenz.json",
               "{'equations': {'x': '10*(y-x)', 'y': 'x*(28-z)-y', 'z': 'x*y-8/3*z'}, 'initial': "
               "{'x': 1, 'y': 1, 'z': 1}}");
    EXPECT_NEAR(
        number_at(s, glint_json(s, "run lorenz.json -m rk4 --step 0.01 --until 5000 --lyapunov"),
                  "lyapunov"),
        0.906, 0.02);
    EXPECT_NEAR(
        number_at(s, glint_json(s, "run kepler --until 2000 --step 0.02 --lyapunov"), "lyapunov"),
        0, 0.007);
    write_json(s, "decay.json", "{'equations': {'x': '-3*x'}, 'initial': [1]}");
    EXPECT_NEAR(
        number_at(
            s,
            glint_json(
                s, "run decay.json -m radau5 --solver newton --step 0.01 --until 100 --lyapunov"),
            "lyapunov"),
        -3, 1e-9);
}
