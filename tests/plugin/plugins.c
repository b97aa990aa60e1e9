/* Finding, compiling and loading plugins. */
#include "support/shell.h"

#define COMPILE "cc -shared -fPIC -I '" SOURCE_DIR "/core/include' "
#define ONE_STEP "--y0 0 --step 1 --steps 1"

static double slope_of(scope *s, const char *environment, const char *problem)
{
    return number_at(s,
                     parsed(s, succeeds(s, "%s glint run %s " ONE_STEP " -m midpoint --json",
                                        environment, problem)),
                     "y/0");
}

TEST(plugins, a_file_dropped_on_the_path_works_and_the_working_folder_is_not_searched)
{
    write_plugin(s, "mine.c", RHS("f[0] = 3") "GLINT_PROBLEM(.dim = 1, .rhs = rhs);");
    write_json(s, "euler.json", "{'A': [[0]], 'b': [1]}");
    fails(s, 2, "for the file in this folder, write mine.c", "glint run mine");
    succeeds(s, "mkdir -p shelf .local/share/glint && " COMPILE
                "mine.c -o shelf/Kepler.so && mv euler.json .local/share/glint && echo '{' > "
                "shelf/bad.json");
    EXPECT_NEAR(slope_of(s, "GLINT_PATH=/nowhere::shelf", "KEPLER"), 3, 0);
    EXPECT_HAS(succeeds(s, "glint run pendulum -m Euler --steps 1"), "with euler");
    const char *listed = succeeds(s, "GLINT_PATH=shelf:. glint list");
    EXPECT_HAS(listed, "shelf/Kepler.so");
    EXPECT_HAS(listed, "BROKEN: shelf/bad.json: line 2");
}

TEST(plugins, one_that_cannot_load_gets_the_real_reason)
{
    write_plugin(
        s, "undefined.c",
        "double missing(void);" RHS("f[0] = missing()") "GLINT_PROBLEM(.dim = 1, .rhs = rhs);");
    write_plugin(
        s, "later.c",
        "const glint_problem glint_problem_table = {.version = 2, .size = sizeof(glint_problem)};");
    write_plugin(s, "empty.c", "double missing(void) {return 1;}");
    succeeds(s, "for n in undefined later empty; do " COMPILE
                "$n.c -o $n.so; done; cp empty.so libgone.so; " COMPILE
                "undefined.c -L. -lgone -o needy.so; rm libgone.so; echo x > text.so; head -c 2000 "
                "later.so > cut.so");
    static const char *const cases[][2] = {{"absent.so", "No such file"},
                                           {"text.so", "not a shared object"},
                                           {"cut.so", "cut short"},
                                           {"undefined.so", "undefined symbol: missing"},
                                           {"needy.so", "libgone.so"},
                                           {"later.so", "upgrade glint"},
                                           {"empty.so", "not a problem plugin"},
                                           {"''", "no problem is named"},
                                           {"undefined.c", "undefined reference to `missing'"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        fails(s, 2, cases[i][1], "glint run %s", cases[i][0]);
    fails(s, 2, "not a solver plugin", "glint run kepler --solver empty.so");
    fails(s, 2, "not a plugin", "glint build empty.c -o x.so");
}

TEST(plugins, a_faulty_table_is_refused)
{
    static const char *const cases[][2] = {
        {".dim = 1", "no `rhs`"},
        {".rhs = rhs", "the dimension is 0"},
        {".rhs = rhs, .dim = 1000000000", "limit"},
        {".rhs = rhs, .dim = 2, .state_names = names", "1 names for 2"},
        {".rhs = rhs, .dim = 1, .create = create", "no thanks"},
        {".rhs = rhs, .dim = 1, .structure = {GLINT_SPARSE, 0, 0, places, places + 1}", "column"},
        {".rhs = rhs, .dim = 1", " of its own; give"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_plugin(s, "faulty.c",
                     text_of(s,
                             RHS("") "const char *names[] = {\"x\", 0}; const size_t places[] = "
                                     "{0, 1};\nconst char *create(glint_instance *self) {return "
                                     "\"no thanks\";}\nGLINT_PROBLEM(%s);",
                             cases[i][0]));
        fails(s, 2, cases[i][1], "glint run faulty.c");
    }
}

TEST(plugins, an_edit_to_a_source_a_header_or_the_flags_takes_effect)
{
    write_plugin(
        s, "my one.c",
        "#include \"my rate.h\"\n" RHS("f[0] = RATE") "GLINT_PROBLEM(.dim = 1, .rhs = rhs);");
    write_text(s, "my rate.h", "#ifndef RATE\n#define RATE 1\n#endif\n");
    EXPECT_NEAR(slope_of(s, "", "'my one.c'"), 1, 0);
    write_text(s, "my rate.h", "#ifndef RATE\n#define RATE 2\n#endif\n");
    EXPECT_NEAR(slope_of(s, "", "'my one.c'"), 2, 0);
    EXPECT_NEAR(slope_of(s, "CFLAGS=-DRATE=3", "'my one.c'"), 3, 0);
    EXPECT_NEAR(slope_of(s, "sed -i 's/= RATE/= -RATE/' 'my one.c';", "'my one.c'"), -2, 0);
    fails(s, 2, "the compiler 'nowhere' was not found", "CC=nowhere glint run 'my one.c'");
}

TEST(plugins, the_cache_is_used_private_and_safe_in_a_race)
{
    write_text(s, "counting", "#!/bin/sh\necho >> calls; exec cc \"$@\"\n");
    succeeds(s, "chmod +x counting; glint new spring; export CC=./counting; for i in 1 2 3 4; do "
                "glint run spring.c --steps 9 || touch broken & done; wait; test ! -e broken");
    succeeds(s, "rm calls; CC=./counting glint run spring.c --steps 9 && test ! -e calls && test "
                "$(stat -c %%a .cache/glint) = 700 && test $(ls .cache/glint | wc -l) = 2");
    fails(s, 0, "compiling without a cache",
          "chmod 777 .cache/glint; CC=./counting glint run spring.c --steps 9 && test -e calls");
}

TEST(plugins, one_that_crashes_is_named)
{
    write_plugin(
        s, "wild.c",
        RHS("f[0] = *(volatile double *)self->data") "GLINT_PROBLEM(.dim = 1, .rhs = rhs);");
    fails(s, 1, "Segmentation fault), most likely in the problem plugin wild.c",
          "glint run wild.c " ONE_STEP);
}

TEST(plugins, one_that_misbehaves_changes_no_output)
{
    write_plugin(s, "rude.c",
                 "#include <locale.h>\n#include <stdio.h>\n" RHS(
                     "printf(\"%s\", setlocale(LC_ALL, \"\")); f[0] = 0.5") "GLINT_PROBLEM(.dim = "
                                                                            "1, .rhs = rhs);");
    write_plugin(s, "fast.c", RHS("f[0] = y[0]") "GLINT_PROBLEM(.dim = 1, .rhs = rhs);");
    succeeds(s, "localedef -i de_DE -f UTF-8 ./de_DE.UTF-8; " COMPILE "-Ofast fast.c -o fast.so");
    const outcome german = shell(s, "LOCPATH=$PWD LC_ALL=de_DE.UTF-8 glint run rude.c --y0 0.25 "
                                    "--step 0.5 --steps 1 -m midpoint -o -");
    EXPECT_HAS(german.err, "de_DE");
    EXPECT(!strcmp(german.out, "t,y1\n0,0.25\n0.5,0.5\n"), "%s", german.out);
    EXPECT_NEAR(number_at(s, glint_json(s, "run fast.so --y0 1e-310 --step 0.1 --steps 1"), "y/0") /
                    1e-310,
                exp(0.1), 1e-5);
}

TEST(plugins, those_built_from_the_first_headers_still_load)
{
    succeeds(s,
             "for n in problem solver; do cc -O2 -shared -fPIC -I '%s' '%s'$n.c -o $n.so -lm || "
             "exit; done; glint verify problem.so",
             DATA("frozen"), DATA("frozen/"));
    const cJSON *run = glint_json(s, "run problem.so -p w=2 -m gauss8 --solver solver.so");
    EXPECT_NEAR(number_at(s, run, "y/1"), cos(2), 1e-13);
    EXPECT_NEAR(number_at(s, run, "invariants/E/initial"), 2, 0);
    EXPECT_HAS(string_at(s, run, "solver"), "plain");
}
