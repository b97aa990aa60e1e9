/* Pictures as the program draws them. A stand-in for gnuplot keeps the script. */
#include "plot/panel.h"
#include "support/harness.h"
#include "support/shell.h"

#include <stdlib.h>

static const char *script_of(scope *s, const char *line)
{
    succeeds(
        s,
        "mkdir -p bin && printf '#!/bin/sh\\nexec cat\\n' > bin/gnuplot && chmod +x bin/gnuplot"
        " && PATH=$PWD/bin:$PATH glint %s --plot p.svg",
        line);
    return read_text(s, "p.svg");
}

/* A gap is a point that is not a number. */
static curve curve_in(scope *s, const char *script, size_t index)
{
    const strings lines = text_split(s, strstr(script, "\nplot ") + 1, "\n");
    point *points = NEW(s, point, lines.count);
    size_t count = 0;
    for (size_t i = 1; strcmp(lines.items[i], "e") != 0 || index--; i++) {
        char *rest;
        const double x = strtod(lines.items[i], &rest), y = strtod(rest, &rest);
        points[count++] =
            *lines.items[i] ? (point){x, y, strtod(rest, NULL)} : (point){NAN, NAN, NAN};
        if (*lines.items[i] == 'e')
            count = 0;
    }
    return (curve){.points = points, .count = count};
}

static void write_spring(scope *s)
{
    write_json(s, "spring.json",
               "{'parameters': {'w': 1}, 'p': ['px', 'py'], 'q': ['x', 'y'],"
               " 'definitions': {'k': 'w^2'}, 'hamiltonian': '(px^2 + py^2 + k*(x^2 + y^2))/2',"
               " 'outputs': {'speed': 'hypot(px, py)'}, 'initial': [0, 1, 1, 0]}");
}

TEST(pictures, default_axes_follow_the_structure)
{
    write_spring(s);
    const char *orbit = script_of(s, "run spring.json --until 7 --no-errors");
    EXPECT_HAS(orbit, "xlabel \"x\"\nset ylabel \"y\"");
    EXPECT_HAS(orbit, "ratio -1");
    EXPECT(!strstr(orbit, "Error in"));
    const char *section = script_of(s, "run spring.json --until 7 --section x=0");
    EXPECT_HAS(section, "xlabel \"y\"\nset ylabel \"py\"");
    EXPECT(!strstr(section, "ratio -1"));
    const char *planets = script_of(s, "run outer-solar-system --steps 9");
    EXPECT_HAS(planets, "title \"sun\"");
    EXPECT_HAS(planets, "title \"pluto\"");
    EXPECT(curve_in(s, planets, 1).points->x == -3.5023653);
}

/* The unit circle, and a straight line that wraps. */
TEST(pictures, a_line_is_smooth_between_long_steps_and_breaks_where_it_wraps)
{
    write_spring(s);
    const char *script =
        script_of(s, "run spring.json --from 0 --until 50 --tolerance 1e-8 "
                     "--samples 3 --axes x,y --axes 'mod(t,20),w*t' --color speed");
    const curve circle = curve_in(s,
                                  script_of(s, "run spring.json --until 50 --tolerance 1e-8 "
                                               "--samples 3 --transient 1 --stop t=40"),
                                  0),
                saw = curve_in(s, script, 1);
    double turned = 0;
    for (const point *p = circle.points + 1; p < circle.points + circle.count; p++) {
        EXPECT_NEAR(hypot(p->x, p->y), 1, 1e-6);
        EXPECT(hypot(p->x + p[-1].x, p->y + p[-1].y) / 2 > 0.997);
        turned += asin(p[-1].x * p->y - p[-1].y * p->x);
    }
    EXPECT_NEAR(turned, 39, 1e-3);
    int gaps = 0;
    for (const point *p = saw.points + 1; p < saw.points + saw.count; p++) {
        gaps += isnan(p->x) != 0;
        EXPECT(!(p->x < p[-1].x) && !(fabs(p->z - 1) > 1e-6));
    }
    EXPECT(gaps == 2, "%d", gaps);
}

TEST(pictures, an_ensemble_shows_any_column_with_each_orbit_s_parameters)
{
    write_spring(s);
    const curve finals = curve_in(
        s,
        script_of(s, "ensemble spring.json --sweep w=1:3:3 --until 9 --stop x=0 --axes 'k,H' "
                     "--color 't + t_stop + orbit'"),
        0);
    EXPECT(finals.count == 3);
    for (size_t i = 0; i < finals.count; i++) {
        const double w = (double)i + 1;
        EXPECT(finals.points[i].x == w * w);
        EXPECT_NEAR(finals.points[i].y, (1 + w * w) / 2, 1e-9);
        EXPECT_NEAR(finals.points[i].z, M_PI / w + (double)i, 1e-9);
    }
    const curve map = curve_in(
        s,
        script_of(s, "ensemble spring.json --sweep x=0:2:3 --sweep y=0:0.5:2 --level H=1.5 "
                     "--adjust py --until 1 --color py_initial^2"),
        0);
    EXPECT(map.count == 6);
    for (const point *p = map.points; p < map.points + map.count; p++)
        EXPECT(p->x == 2 ? isnan(p->z) : fabs(p->z - (3 - p->x * p->x - p->y * p->y)) < 1e-9);
}

/* One step of the classical method multiplies the energy by 1 - z^6/72 + z^8/576, for z = h w. */
TEST(pictures, a_logarithmic_scale_takes_no_logarithm_twice)
{
    write_spring(s);
    const char *line = "ensemble spring.json -m rk4 --step 1 --steps 1 --sweep x=1:3:3";
    const curve plain = curve_in(s, script_of(s, line), 0),
                dots = curve_in(s, script_of(s, text_of(s, "%s --log y", line)), 0),
                map = curve_in(s, script_of(s, text_of(s, "%s --sweep y=0:1:2 --log c", line)), 0);
    const double error = 1.0 / 72 - 1.0 / 576;
    EXPECT_NEAR(plain.points->y, log10(error), 1e-12);
    EXPECT_NEAR(dots.points->y, error, 1e-14);
    EXPECT_NEAR(map.points->z, error, 1e-14);
}

TEST(pictures, the_label_of_the_colours_is_on_the_page)
{
    static const char *const scales[] = {"--crange 0:1", "--crange -0.00025:0.0001",
                                         "--crange 1e-10:1 --log color"};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        const char *x =
            succeeds(s,
                     "glint run kepler --until 1 --axes t,q1 --color 1e-5 --clabel HUE %s "
                     "--no-errors --size 600x400 --plot p.svg >&2 && grep -B1 HUE p.svg | "
                     "sed -n 's/.*translate(\\([0-9]*\\).*/\\1/p'",
                     scales[i]);
        EXPECT_NEAR(strtod(x, NULL), 550, 47);
    }
}

TEST(pictures, the_numbers_on_an_axis_differ_and_keep_apart)
{
    write_spring(s);
    succeeds(s, "glint run spring.json --from 1e9 --until 1e9+20 --axes 't,1e6+x' --plot p.svg");
    EXPECT_HAS(read_text(s, "p.svg"), ">1000000010<");
    EXPECT_HAS(read_text(s, "p.svg"), ">1000000.5<");
    EXPECT_HAS(script_of(s, "run spring.json --until 7 --y0 0,1.5e11,1.5e11,0"), "xtics 1e+11");
}

TEST(pictures, the_title_names_the_method_at_the_end)
{
    const char *script = script_of(s, "run " DATA("robertson.json"));
    EXPECT(strstr(script, "radau13") && !strstr(script, "gauss16"));
}

TEST(pictures, a_resumed_run_draws_the_same_and_may_change_its_looks)
{
    const char *run = "glint run kepler --tolerance 1e-9 --axes q1,q2 --axes 'p1,mod(t,3)' "
                      "--color H_error --plot p.svg",
               *looks = "--title '`touch ran` #1' --size 900x700 --xrange -e: --no-errors";
    succeeds(
        s,
        "%s --until 16 --samples 16 %s && mv p.svg whole.svg && %s --until 8 --samples 8 "
        "--checkpoint c && glint resume c --until 16 %s && cmp p.svg whole.svg && test ! -e ran",
        run, looks, run, looks);
    EXPECT_HAS(read_text(s, "p.svg"), "`touch ran` #1");
    EXPECT_HAS(read_text(s, "p.svg"), "viewBox=\"0 0 900 700\"");
}

TEST(pictures, gnuplot_draws_ranges_and_colours_that_hold_nothing)
{
    static const char *const lines[] = {
        "run kepler --steps 9 --xrange 5: --log x",
        "run kepler --steps 0 --color 2 --log color --aspect equal",
        "run kepler --steps 9 --color t --crange :-1 --axes 'sqrt(-1-t),q1' --axes q1,0",
        "ensemble kepler --sweep p1=0:1:2 --sweep p2=1:2:2 --steps 1 --stop t=9",
        "ensemble kepler --sweep p1=-1:1:5 --sweep p2=0:2:3 --steps 1 --log x,y",
        "ensemble kepler --sweep p1=0:1:2 --sweep p2=1:2:2 --steps 1 --log x"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        silently(s, "glint %s --plot p.svg", lines[i]);
}

TEST(pictures, bad_options_are_refused_before_any_work)
{
    static const char *const cases[][2] = {{"--size 10x10", "WIDTHxHEIGHT"},
                                           {"--size 800x600px", "WIDTHxHEIGHT"},
                                           {"--xrange 2:1", "less than"},
                                           {"--yrange 3", "LOW:HIGH"},
                                           {"--log y --yrange 0:1", "positive"},
                                           {"--log z", "x, y, color"},
                                           {"--color megn", "unknown name 'megn'"},
                                           {"--axes 'mod(q1,2)'", "two names"},
                                           {"--aspect equal --log x", "logarithmic"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        fails(s, 2, cases[i][1], "glint run kepler --until 1e9 --plot p.png %s", cases[i][0]);
    fails(s, 2, "--title needs --plot", "glint run kepler --until 1e9 --title x");
}
