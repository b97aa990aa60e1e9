#include "base/memory.h"

#include "solver/decoupled.h"
#include "support/shell.h"

#include <stdlib.h>
#include <sys/resource.h>

TEST(memory, the_tightest_group_above_ours_counts_less_what_it_holds)
{
    succeeds(s, "mkdir -p proc/self v2/job/step && cd v2/job && echo max > step/memory.max && "
                "echo 9000 > memory.max && echo 5000 > memory.current && "
                "printf 'anon 4000\\ninactive_file 700\\nactive_file 300\\n' > memory.stat");
    write_text(s, "proc/self/cgroup", "0::/job/step\n");
    write_text(s, "proc/self/mountinfo", "1 0 0:1 / /v2 rw shared:4 - cgroup2 none rw\n");
    EXPECT_NEAR(memory_room(s, "."), 9000 - 4000, 0);
    write_text(s, "v2/job/step/memory.max", "2000\n");
    EXPECT_NEAR(memory_room(s, "."), 2000, 0);
}

TEST(memory, a_container_of_the_first_version_sees_its_group_at_the_top)
{
    succeeds(s, "mkdir -p proc/self v1 && cd v1 && echo 8000 > memory.limit_in_bytes && "
                "echo 3000 > memory.usage_in_bytes && "
                "printf 'inactive_file 1\\ntotal_inactive_file 500\\n' > memory.stat");
    write_text(s, "proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/box/7\n0::/\n");
    write_text(s, "proc/self/mountinfo", "1 0 0:1 /box/7 /v1 rw - cgroup cgroup rw,blkio,memory\n");
    EXPECT_NEAR(memory_room(s, "."), 8000 - 2500, 0);
    EXPECT(memory_room(s, "nowhere") > 1e8);
}

/* Newton needs two matrices of 8 MB, of which this allocates one. */
static void prepare_newton(scope *s, const char *unused)
{
    (void)unused;
    static const double one = 1;
    static const glint_instance wide = {.dim = 1000};
    const glint_block block = {.stages = 1, .matrix = &one, .weights = &one}, *blocks = &block;
    decoupled_new(s, &(glint_system){.instance = &wide, .block_count = 1, .blocks = &blocks});
}

UNINSTRUMENTED_TEST(memory, newton_counts_the_solvers_that_exist_already)
{
    struct rlimit limit;
    getrlimit(RLIMIT_DATA, &limit);
    const char *used = strstr(read_text(s, "/proc/self/status"), "VmData:") + strlen("VmData:");
    limit.rlim_cur = 1024 * strtoul(used, NULL, 10) + 24000000;
    setrlimit(RLIMIT_DATA, &limit);
    prepare_newton(s, NULL);
    EXPECT_HAS(failure_of(s, prepare_newton, ""), "Newton would need 0.016 GB");
}

/* Random couplings make the factors fill in, far beyond what can be foreseen. As the run begins,
 * the problem leaves it 30 MB. */
UNINSTRUMENTED_TEST(memory, sparse_factors_that_do_not_fit_are_not_called_divergence)
{
    write_plugin(
        s, "web.c",
        "#include <stdio.h>\n#include <sys/resource.h>\n#include <unistd.h>\n"
        "enum {N = 20000}; static size_t starts[N + 1], columns[3 * N], held;\n"
        "static void confine(void) {\n"
        "fscanf(fopen(\"/proc/self/statm\", \"r\"), \"%*u %*u %*u %*u %*u %zu\", &held);\n"
        "held = held * getpagesize() + 30000000;\n"
        "setrlimit(RLIMIT_DATA, &(struct rlimit){held, held});}\n"
        "static int rhs(const glint_instance *self, double t, const double *y, double *f) {\n"
        "if (!held) confine();\n"
        "for (size_t i = 0; i < N; i++) f[i] = y[columns[3 * i]] - y[columns[3 * i + 2]];\n"
        "return 0;}\n"
        "static void start(const glint_instance *self, double *y) {y[0] = 1;}\n"
        "__attribute__((constructor)) static void weave(void) {size_t x = 1;\n"
        "for (size_t k = 0; k < 3 * N; k++) {x = x * 48271 % 2147483647;\n"
        "columns[k] = k % 3 * (N / 3) + x % (N / 3); starts[k / 3 + 1] = k + 1;}}\n"
        "GLINT_PROBLEM(.dim = N, .rhs = rhs, .initial = start,\n"
        ".structure = {GLINT_SPARSE, 0, 0, starts, columns});");
    fails(s, 1, "out of memory for the sparse factors",
          "glint run web.c -m midpoint --solver newton --step 0.1 --steps 1");
}
