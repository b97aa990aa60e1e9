/* Hostile sizes, and a machine that lets the program down. */
#include "support/shell.h"

#define CAPPED "ulimit -v 1000000; timeout 60 "

static void write_lower_triangle(scope *s, const char *path, int stages, const char *entry)
{
    text out = text_new(s);
    text_add(&out, "{\"A\": [");
    for (int i = 0; i < stages; i++) {
        text_add(&out, "[");
        for (int j = 0; j < i; j++)
            text_add(&out, "%s,", entry);
        text_add(&out, "],");
    }
    text_add(&out, "], \"b\": [");
    for (int i = 0; i < stages; i++)
        text_add(&out, "\"1/%d\",", stages);
    text_add(&out, "]}");
    write_text(s, path, out.bytes);
}

UNINSTRUMENTED_TEST(faults, real_sizes_work_and_those_past_the_limits_are_refused)
{
    write_lower_triangle(s, "euler200.json", 200, "\"1/200\"");
    write_lower_triangle(s, "equal.json", 200, "0");
    write_lower_triangle(s, "huge.json", 900, "1");
    write_json(s, "growth.json", "{'equations': {'y': 'y'}, 'initial': [1]}");
    EXPECT_NEAR(
        number_at(s, glint_json(s, "run growth.json -m euler200.json --step 1 --steps 1"), "y/0"),
        pow(1.005, 200), 1e-13);
    EXPECT(number_at(s, parsed(s, succeeds(s, CAPPED "glint analyze euler200.json --json")),
                     "order") == 1);
    EXPECT(number_at(s, parsed(s, succeeds(s, CAPPED "glint analyze equal.json --json")),
                     "symmetric") == 0);
    succeeds(s, "sed -e 's/\\[0,/[0.5,/g' -e 's/\\[],/[0.5],/' equal.json > half.json; " CAPPED
                "glint analyze half.json");
    succeeds(s, CAPPED "glint run fpu-chain -p n=5e5 --steps 2");
    fails(s, 2, "1000002 operators",
          "{ echo -n '{\"equations\": {\"x\": \"'; seq -s '' -f 'erf(%%g)+' 500001 | tr -d '\\n';"
          "echo 'x\"}}'; } > long.json; " CAPPED "glint run long.json");
    fails(s, 2, "limit of 800", CAPPED "glint analyze huge.json");
    fails(s, 2, "larger than the limit",
          "truncate -s 5G big.json; " CAPPED "glint analyze big.json");
    fails(s, 2, "larger than the limit", CAPPED "glint analyze /dev/zero");
    fails(s, 2, "not a glint checkpoint", CAPPED "glint resume big.json");
    fails(s, 2, "parameter n", CAPPED "glint run fpu-chain -p n=1e12");
    fails(s, 2, "at most 1e+12",
          CAPPED "glint ensemble kepler --sweep e=0:1:1e7 --sweep p1=0:1:1e7");
    fails(s, 1, "out of memory", CAPPED "glint run fpu-chain -p n=1e7 --steps 2");
}

TEST(faults, a_full_disk_and_a_closed_pipe_are_errors)
{
    static const char *const writers[] = {"run kepler --steps 9 -o /dev/full",
                                          "run kepler --steps 9 --json > /dev/full",
                                          "list > /dev/full",
                                          "run --help > /dev/full",
                                          "analyze P > /dev/full",
                                          "analyze P --complete /dev/full",
                                          "ensemble kepler --sweep e=0:0.5:3 --steps 9 > /dev/full",
                                          "run kepler --steps 9 --plot full.png",
                                          "compare kepler --steps 9 -o /dev/full"};
    succeeds(s, "ln -s /dev/full full.png");
    for (size_t i = 0; i < COUNT_OF(writers); i++)
        fails(s, 1, "No space left on device", "glint %s", writers[i]);
    fails(s, 1, "Broken pipe", "glint run kepler --until 1e9 --every 1 -o - | head -1");
}

/* Fails every allocation from the n-th on, counting from the start of main. */
UNINSTRUMENTED_TEST(faults, a_failed_allocation_anywhere_is_a_clear_error)
{
    static const char *const commands[] = {
        "run kepler -m 4123A --steps 9 --solver newton --section q2=0.1 --json -o a.csv "
        "--checkpoint c",
        "analyze leapfrog --json",
        "ensemble kepler --sweep e=0:0.5:3 --steps 3 --threads 1 -o e.csv"};
    succeeds(s, "cc -D_GNU_SOURCE -shared -fPIC '%s' -o scarce.so", DATA("scarce.c"));
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        int status = 1;
        for (int allowed = 0; status && allowed < 1000000; allowed += 1 + allowed / 12) {
            const outcome ended =
                shell(s, text_of(s, "ALLOCATIONS=%d LD_PRELOAD=./scarce.so glint %s", allowed,
                                 commands[i]));
            status = ended.status;
            EXPECT(status == 0 ? allowed > 100 : status <= 2 && strcasestr(ended.err, "memory"),
                   "%d %s", status, ended.err);
        }
        EXPECT(status == 0);
    }
}
