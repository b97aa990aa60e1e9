#include "support/shell.h"

TEST(usage, bad_input_is_refused_with_its_cause_and_leaves_files_alone)
{
    static const char *const cases[][2] = {
        {"run keplr", "did you mean 'kepler'"},
        {"run kepler -m suzki", "did you mean 'suzuki'"},
        {"run kepler --solver newtn", "did you mean 'newton'"},
        {"rnu", "did you mean 'run'"},
        {"run kepler --untl 1", "did you mean '--until'"},
        {"run kepler --unt 1", "no option --unt"},
        {"run kepler -x", "no option -x"},
        {"run kepler --json=1", "takes no value"},
        {"run kepler --step --json", "--step needs a value"},
        {"run", "needs a PROBLEM"},
        {"run kepler 4124D", "takes one PROBLEM"},
        {"run kepler -p ee=1", "did you mean 'e'"},
        {"run kepler -p e", "NAME=VALUE"},
        {"run kepler -p e=2", "from 0 to 1"},
        {"run kepler -p e=nan", "finite"},
        {"run kepler -p e=1", "p2 is inf"},
        {"run pendulum -p g=1", "parameter"},
        {"run kepler --y0 1,2", "4 components (p1, p2, q1, q2)"},
        {"run kepler --y0 1,2,inf,4", "--y0, number 3"},
        {"run kepler --step 0", "must not be zero"},
        {"run kepler --step inf", "--step"},
        {"run kepler --until 1/0", "--until"},
        {"run kepler --step 1e-30", "too small"},
        {"run kepler --steps 1.5", "whole number"},
        {"run kepler --steps -1", "whole number"},
        {"run kepler --step 1 --steps 2 --until 3", "disagree"},
        {"run kepler --every 0", "--every"},
        {"run kepler --from 2e4", "--from is past"},
        {"run kepler --every 1 --samples 2", "not both"},
        {"run kepler --start acurate", "did you mean 'accurate'"},
        {"run kepler --until 1 --at 2", "outside the span"},
        {"run kepler --section q3=0", "unknown name 'q3'"},
        {"run kepler --section 1=0", "neither the state nor t"},
        {"run kepler --direction up", "needs --section"},
        {"run kepler --lyapunov --steps 0", "at least one step"},
        {"run kepler --axes q1,q2", "needs --plot"},
        {"run kepler --plot p.png --axes q1,z", "unknown name 'z'"},
        {"run kepler --plot p.png --axes q1", "two names"},
        {"run kepler --plot p.jpg", ".png, .svg or .pdf"},
        {"run kepler --plot - --json", "standard output"},
        {"run kepler --plot no/p.png", "cannot write no/p.png"},
        {"run kepler --checkpoint kept.csv", "already uses"},
        {"run kepler --checkpoint m.json", "not a checkpoint"},
        {"run kepler -m m.json", "A[0][0]"},
        {"ensemble kepler", "--initial"},
        {"ensemble kepler --sweep e=0:1", "NAME=FROM:TO:COUNT"},
        {"ensemble kepler --sweep e=0:2:3", "from 0 to 1"},
        {"ensemble kepler --sweep z=0:1:3", "neither in the state"},
        {"ensemble kepler --initial kept.csv", "already uses"},
        {"ensemble kepler --sweep e=0:1:2 --threads 0", "--threads"},
        {"compare kepler -m suzuki,gaus4", "did you mean 'gauss4'"},
        {"compare kepler --halvings 2", "need --convergence"}};
    write_text(s, "kept.csv", "e\n0.5\n");
    write_json(s, "m.json", "{'A': [['x']], 'b': [1]}");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        fails(s, 2, cases[i][1], "glint %s -o kept.csv", cases[i][0]);
        EXPECT(!strcmp(read_text(s, "kept.csv"), "e\n0.5\n"));
    }
    fails(s, 2, "give a command", "glint");
    fails(s, 2, ".csv or .npy", "glint run kepler -o m.json");
    fails(s, 2, "Is a directory", "mkdir d.csv; glint run kepler -o d.csv");
    fails(s, 2, "already uses",
          "ln kept.csv link.csv; glint ensemble kepler --initial kept.csv -o link.csv");
    fails(s, 2, "GLINT_SIMD", "GLINT_SIMD=sse9 glint run kepler");
    fails(s, 2, "did you mean 'methods'", "glint list method");
}

TEST(usage, help_the_man_page_and_completion_agree_on_the_options)
{
    EXPECT_HAS(silently(s, "glint --version"), glint_version());
    EXPECT_HAS(silently(s, "glint --help"), "glint run kepler");
    const char *man = silently(s, "glint help --man | tr -d '\\\\'");
    const strings commands =
        text_split(s, "run list analyze compare new build verify ensemble periodic resume", " ");
    for (size_t i = 0; i < commands.count; i++) {
        const char *name = commands.items[i], *help = silently(s, "glint %s --help", name);
        EXPECT_HAS(help,
                   text_of(s, "Examples:\n  glint %s", strcmp(name, "resume") ? name : "run"));
        const strings offered = text_split(
            s,
            text_trim(s, silently(s,
                                  ". <(glint help --completion); COMP_WORDS=(glint %s --) "
                                  "COMP_CWORD=2; _glint glint -- %s; echo ${COMPREPLY[@]}",
                                  name, name)),
            " ");
        for (size_t k = 0; k < offered.count; k++)
            EXPECT(*offered.items[k] && strstr(help, offered.items[k]) &&
                       strstr(man, offered.items[k]),
                   "%s", offered.items[k]);
    }
    EXPECT_HAS(silently(s, ". <(glint help --completion); COMP_WORDS=(glint run -m suz) "
                           "COMP_CWORD=3; _glint glint suz -m; echo ${COMPREPLY[@]}"),
               "suzuki");
    EXPECT_HAS(string_at(s, glint_json(s, "list solvers"), "solvers/3/file"), "anderson.so");
}

TEST(usage, new_writes_files_that_work_under_any_name_and_replaces_none)
{
    succeeds(
        s, "mkdir \"é 'q' \\\"d\\\" \\$x\" && cd é* && mkdir sub && d=\"$PWD/sub/a \\\"b' \\$c#\" "
           "&& glint new \"$d\" && glint new \"$d\" --equations && glint new \"$d m\" --method &&"
           "glint verify \"$d.c\" && glint build \"$d.c\" -o \"$d.so\" && glint build \"$d.json\" "
           "&& glint analyze \"$d m.json\" --plot \"$d.svg\" &&"
           "glint run \"$d.so\" -m \"$d m.json\" --step 0.01 -o \"$d.csv\" --checkpoint "
           "\"$d.ckpt\" && glint "
           "resume \"$d.ckpt\" --until 101 &&"
           "glint compare ./a*.so -m \"$d m.json\" --step 0.01 && glint ensemble \"$d.c\" "
           "--initial \"$d.csv\" "
           "--steps 1");
    EXPECT_HAS(succeeds(s, "glint new \"it's\""), "glint run 'it'\\''s.c'");
    fails(s, 2, "exists already", "glint new \"it's\"");
    fails(s, 2, "already uses", "glint build \"it's.c\" --emit-c -o \"it's.c\"");
    EXPECT_NEAR(number_at(s, glint_json(s, "run \"it's.c\" -p k=4 --until 1"), "y/1"), cos(2),
                1e-8);
}
