/* Tables and pictures, as other programs see them. */
#include "support/shell.h"

#define NUMPY "/usr/bin/python3 -c \"import numpy as n; "

TEST(files, numpy_loads_the_same_numbers_from_npy_and_csv_also_after_an_interrupt)
{
    succeeds(s, "glint run kepler --until 30 -o a.npy && glint run kepler --until 30 -o a.csv");
    succeeds(
        s, NUMPY
        "assert n.array_equal(n.load('a.npy'), n.loadtxt('a.csv', delimiter=',', skiprows=1))\"");
    EXPECT_HAS(read_text(s, "a.csv"), "t,p1,p2,q1,q2,H_error,L_error\n0,0,2,0.4,0,0,0\n");
    static const char *const signals[] = {"INT", "KILL"};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        const outcome ended = shell(
            s, text_of(s,
                       "rm -f b.npy; glint run kepler --until 1e9 --every 10 -o b.npy & until test "
                       "$(cat b.npy | wc -c) -gt 200000; do sleep 0.01; done; kill -%s $!; wait $!",
                       signals[i]));
        EXPECT(ended.status == (i ? 137 : 130));
        succeeds(s, NUMPY
                 "a = n.load('b.npy'); assert len(a) > 100 and n.allclose(n.diff(a[:, 0]), 0.1)\"");
    }
}

TEST(files, no_two_columns_share_a_name)
{
    write_json(s, "a.json", "{'equations': {'orbit': '0', 'c_error': '0'}, 'initial': [1, 1]}");
    write_json(s, "b.json", "{'equations': {'c_error': '0'}, 'invariants': {'c': 'c_error'}}");
    write_text(s, "old.csv", "kept");
    fails(s, 2, "called orbit", "glint ensemble a.json --sweep orbit=0:1:2 --step 1 --steps 1");
    fails(s, 2, "called c_error", "glint run b.json --y0 1 --step 1 --steps 1 -o old.csv");
    EXPECT_HAS(read_text(s, "old.csv"), "kept");
}

TEST(files, every_kind_of_picture_is_drawn_with_its_labels)
{
    static const char *const cases[][3] = {
        {"run kepler --until 20", "kepler, 4124D, h = 0.01", "Error in L"},
        {"run kepler --until 20 --axes t,p1", ">p1<", "Orbit"},
        {"run henon-heiles --until 200 --section q1=0 --direction up", "Section q1=0, upward",
         ">p2<"},
        {"run pendulum --steps 0", ">q<", ">p<"},
        {"analyze 4124D", "Stability region", "Eigenvalues of M(iy)"},
        {"compare kepler -m suzuki,rk4 --until 20", ">suzuki<", ">rk4<"},
        {"compare kepler -m suzuki,rk4 --until 2 --step 0.1 --convergence", ">step<", ">rk4<"},
        {"compare kepler -m suzuki,rk4 --until 2 --step 0.1 --work-precision", ">seconds<",
         "evaluations of f"},
        {"ensemble pendulum --sweep p=0:1:5 --sweep q=1:2:4 --until 5 --lyapunov", "Lyapunov",
         "image"},
        {"ensemble pendulum --sweep q=1:2:4 --until 5", "largest error in H", ">q<"},
        {"ensemble henon-heiles --sweep q2=0:0.2:3 --until 99 --section q1=0", "Section q1=0",
         ">q2<"},
        {"ensemble pendulum --sweep q=1:2:4 --until 5 --axes q,p", "Final states", ">p<"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        silently(s, "glint %s --plot p.svg", cases[i][0]);
        EXPECT_HAS(read_text(s, "p.svg"), cases[i][1]);
        EXPECT_HAS(read_text(s, "p.svg"), cases[i][2]);
    }
    succeeds(s,
             "glint run kepler --until 9 --plot p.png && glint run kepler --until 9 --plot p.pdf");
    EXPECT(!strncmp(read_text(s, "p.png"), "\x89PNG", 4) &&
           !strncmp(read_text(s, "p.pdf"), "%PDF", 4));
    EXPECT_HAS(succeeds(s, "glint run kepler --until 9 --plot -"), "Error in H");
}

TEST(files, a_name_is_drawn_and_written_as_typed_and_never_run)
{
    write_text(s, "m.json",
               "{\"name\": \"=a_b^c `touch ran` \\\"; system('touch ran') \\\\ @x\", "
               "\"composition\": [1]}");
    succeeds(s, "glint compare kepler -m m.json --until 1 --plot '`touch ran`|.svg' -o t.csv && "
                "test ! -e ran");
    EXPECT_HAS(read_text(s, "`touch ran`|.svg"),
               "=a_b^c `touch ran` \"; system('touch ran') \\ @x");
    EXPECT_HAS(read_text(s, "t.csv"), "\n\"'=a_b^c `touch ran` \"\"; system");
}

TEST(files, any_name_gives_a_valid_svg_that_shows_it)
{
    static const char *const names[] = {"trial #1", "$12 '07;3#8", "&#xZ &#x41; <b>&amp;", "a]]>b"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        write_text(s, "m.json", text_of(s, "{\"name\": \"%s\", \"composition\": [1]}", names[i]));
        static const char *const commands[] = {"run", "compare"}; /* in a title, and in a key */
        for (size_t k = 0; k < COUNT_OF(commands); k++)
            EXPECT_HAS(succeeds(s,
                                "glint %s kepler -m m.json --until 1 --plot p.svg > log && "
                                "/usr/bin/python3 -c \"import xml.etree.ElementTree as x; "
                                "print(*x.parse('p.svg').getroot().itertext())\"",
                                commands[k]),
                       names[i]);
    }
}

TEST(files, the_folder_of_a_picture_or_of_checkpointed_rows_is_synced)
{
    write_text(s, "spy.c",
               "#include <stdio.h>\n#include <sys/stat.h>\n#include <unistd.h>\n"
               "int fsync(int d) {struct stat a, b; fstat(d, &a); stat(\"sub\", &b);\n"
               "if (a.st_ino == b.st_ino && !access(\"sub/p.svg\", F_OK)) fopen(\"synced\", "
               "\"w\"); return 0;}");
    succeeds(s, "mkdir sub && cc -shared -fPIC spy.c -o spy.so && "
                "ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 LD_PRELOAD=$PWD/spy.so glint "
                "run kepler --until 1 --plot sub/p.svg && test -e synced");
    succeeds(
        s,
        "rm synced && ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 LD_PRELOAD=$PWD/spy.so "
        "glint run kepler --until 1 -o sub/a.csv --checkpoint c && test -e synced");
}

TEST(files, without_gnuplot_only_plot_fails_and_before_the_run)
{
    fails(s, 2, "gnuplot-nox", "PATH='%s' glint run kepler --until 1e9 --plot p.png", BUILD_DIR);
    succeeds(s, "PATH='%s' glint run kepler --until 1", BUILD_DIR);
}

TEST(files, a_terminal_gets_a_progress_bar)
{
    EXPECT_HAS(succeeds(s, "script -qc 'glint run kepler --until 1e9 & echo $! > pid; wait' log > "
                           "/dev/null -f < <(sleep 9) & until grep -qs left log; do sleep 0.05; "
                           "done; kill $(cat pid); wait; cat log"),
               "% ");
}
