/* The cache of compiled plugins never serves stale or damaged code. */
#include "plugin/compile.h"
#include "support/shell.h"

#include <stdlib.h>
#include <xxhash.h>

#define RUN "glint run p.c --y0 0 --step 1 --steps 1 -m midpoint --json"
#define PRELOAD "ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 LD_PRELOAD=$PWD/mock.so "

static void write_problem(scope *s, const char *before)
{
    write_plugin(
        s, "p.c",
        text_of(s, "%s\n" RHS("f[0] = rate()") "GLINT_PROBLEM(.dim = 1, .rhs = rhs);", before));
    write_text(s, "counting", "#!/bin/sh\necho >> calls; exec cc \"$@\"\n");
    write_text(s, "r.c", "#include \"r.h\"\ndouble rate(void) {return RATE;}\n");
    succeeds(s, "chmod +x counting; mkdir one two");
}

/* Runs twice, and the second time without the compiler. */
static void expect_rate(scope *s, const char *environment, double rate)
{
    const char *output = succeeds(
        s, "export CC=./counting; %s " RUN " && rm -f calls && %s " RUN " > log && test ! -e calls",
        environment, environment);
    EXPECT_NEAR(number_at(s, parsed(s, output), "y/0"), rate, 0);
}

static void set_rate(scope *s, int rate)
{
    succeeds(s,
             "echo '#define RATE %d' > r.h && cc -fPIC -c r.c && ar rcs two/libr.a r.o && "
             "ar rcsT libthin.a r.o && echo -DRATE=%d > options",
             rate, rate);
}

TEST(cache, a_change_to_anything_that_is_linked_takes_effect)
{
    static const char *const settings[] = {"LDLIBS=r.o",
                                           "LDLIBS=two/libr.a",
                                           "LDLIBS='-Lone -L two -lr'",
                                           "LIBRARY_PATH=two LDLIBS=-lr",
                                           "LDLIBS=libthin.a",
                                           "LDLIBS='r.c last.c'"};
    write_problem(s, "double rate(void);");
    write_text(s, "last.c", "int unused;");
    for (int rate = 1; rate <= 2; rate++) {
        set_rate(s, rate);
        for (size_t i = 0; i < COUNT_OF(settings); i++) {
            in_case("%s", settings[i]);
            expect_rate(s, settings[i], rate);
        }
    }
    succeeds(s, "echo 'double rate(void) {return 3;}' | cc -fPIC -c -x c - -o new.o && ar rcs "
                "one/libr.a new.o");
    expect_rate(s, settings[2], 3);
}

TEST(cache, a_change_to_a_header_or_to_where_it_is_found_takes_effect)
{
    static const char *const settings[] = {"CPATH=one", "C_INCLUDE_PATH=one",
                                           "CFLAGS='-isystem one'", "CFLAGS=-Ione LDLIBS=last.c",
                                           "CPATH=two:one"};
    write_problem(s, "#include <rate.h>");
    write_text(s, "last.c", "int unused;");
    for (int rate = 1; rate <= 2; rate++) {
        write_text(s, "one/rate.h", text_of(s, "#define rate() %d\n", rate));
        for (size_t i = 0; i < COUNT_OF(settings); i++) {
            in_case("%s", settings[i]);
            expect_rate(s, settings[i], rate);
        }
    }
    write_text(s, "two/rate.h", "#define rate() 3\n");
    expect_rate(s, "CPATH=two", 3);
    expect_rate(s, "C_INCLUDE_PATH=two", 3);
    expect_rate(s, "CPATH=two:one", 3);
}

TEST(cache, a_change_to_a_file_of_options_takes_effect)
{
    write_problem(s, "#define rate() RATE");
    for (int rate = 1; rate <= 2; rate++) {
        set_rate(s, rate);
        expect_rate(s, "CFLAGS=@options", rate);
    }
}

/* A header that has settled between two builds gives the second object another name. */
TEST(cache, a_damaged_file_is_built_again)
{
    static const char *const damages[] = {": > $f", "truncate -s -9 $f",
                                          "printf damage | dd of=$f bs=1 seek=99 conv=notrunc"};
    write_problem(s, "#define rate() 1");
    expect_rate(s, "", 1);
    for (size_t i = 0; i < 2 * COUNT_OF(damages); i++) {
        succeeds(s, "for f in .cache/glint/*.%s; do %s; done; CC=./counting " RUN " && rm calls",
                 i % 2 ? "so" : "inputs", damages[i / 2]);
        expect_rate(s, "", 1);
    }
}

TEST(cache, another_kind_of_processor_gets_its_own_code)
{
    write_problem(s, "#define rate() 1");
    write_text(s, "mock.c",
               "unsigned long __getauxval(unsigned long);\n"
               "unsigned long getauxval(unsigned long k) {return __getauxval(k) ^ (k == 26);}");
    expect_rate(s, "", 1);
    succeeds(s, "cc -shared -fPIC mock.c -o mock.so && CC=./counting " PRELOAD RUN " && rm calls");
}

TEST(cache, a_noexec_folder_is_named)
{
    write_problem(s, "#define rate() 1");
    write_text(s, "mock.c",
               "#define _GNU_SOURCE\n#include <string.h>\n#include <sys/statvfs.h>\n"
               "int statvfs(const char *path, struct statvfs *v) {\n"
               "v->f_flag = strstr(path, \".cache\") ? ST_NOEXEC : 0; return 0;}");
    succeeds(s, "cc -shared -fPIC mock.c -o mock.so");
    fails(s, 0, "mounted noexec; set XDG_CACHE_HOME", PRELOAD RUN);
    fails(s, 1, "cannot run from .cache, which is mounted noexec", "TMPDIR=.cache " PRELOAD RUN);
    fails(s, 2, "mounted noexec",
          "glint build p.c -o .cache/p.so; " PRELOAD "glint run .cache/p.so");
}

static uint64_t hash_files(scope *s, const char *names)
{
    const strings files = text_split(s, names, " ");
    uint64_t hash = 0;
    for (size_t i = 0; i < files.count; i++) {
        const char *content = read_text(s, files.items[i]);
        hash = XXH64(content, strlen(content), hash);
    }
    return hash;
}

/* Checkpoints hold it: the problem's file, then the last source and the user's headers in that. */
TEST(cache, the_hash_of_the_content_is_that_of_the_first_format)
{
    write_problem(s, "#include \"r.h\"\ndouble rate(void);");
    set_rate(s, 1);
    for (int pass = 0; pass < 2; pass++) {
        setenv("LDLIBS", "r.o", 1);
        EXPECT(compile_cached(s, "p.c").content_hash == hash_files(s, "p.c p.c r.h"));
        setenv("LDLIBS", "r.c", 1);
        EXPECT(compile_cached(s, "p.c").content_hash == hash_files(s, "p.c r.c r.h"));
    }
}
