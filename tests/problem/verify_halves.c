#include "support/shell.h"

#define HALF(name, body)                                                                           \
    "static int " name "(const glint_instance *self, double t, const double *p, const double *q, " \
    "double *notes, double *rate) {" body "; return 0;}\n"                                         \
    "static const glint_half_kernel " name "s[] = {{" name "}, {0}};\n"
#define PAIR(body)                                                                                 \
    "static void pair(const glint_instance *self, size_t i, glint_pair *x) {" body ";}\n"
#define K "self->parameters[0]"

#define SPRING RHS("f[0] = -y[1]; f[1] = y[0]")
#define FORCE HALF("F", "rate[0] = -q[0]")
#define SWELLING RHS("f[0] = -y[1]; f[1] = y[0] * y[1]")
#define WITH_NOTES ".velocity = Vs, .coupled = 1, .notes = 1"
#define FROM_NOTES HALF("V", "rate[0] = p[0] * notes[0]")

typedef struct planted {
    const char *source, *fields, *finding;
} planted;

static void expect_findings(scope *s, const planted *cases, size_t count, int status)
{
    for (const planted *c = cases; c < cases + count; c++) {
        in_case("%s", c->finding);
        write_plugin(
            s, "halves.c",
            text_of(s,
                    "%sstatic const glint_parameter k[] = {{\"k\", 2}, {0}};\n"
                    "GLINT_PROBLEM(.dim = 2, .rhs = rhs, .parameters = k, .force = Fs, %s);",
                    c->source, c->fields));
        const outcome ended = shell(s, "glint verify halves.c");
        EXPECT(ended.status == status, "%s%s", ended.out, ended.err);
        EXPECT_HAS(status == GLINT_BAD_INPUT ? ended.err : ended.out, c->finding);
    }
}

TEST(verify_halves, passes_what_is_right)
{
    static const planted cases[] = {
        {RHS("f[0] = y[1] / " K "; f[1] = t - y[0]") HALF("F", "rate[0] = t - q[0]")
             PAIR("*x = (glint_pair){1, 0, 1 / " K "}"),
         ".pair = pair", "agree with rhs"},
        {SWELLING HALF("F", "if (p[0] < 0) return 1; rate[0] = -(notes[0] = q[0])") FROM_NOTES,
         WITH_NOTES, "agree with rhs"}};
    expect_findings(s, cases, COUNT_OF(cases), GLINT_OK);
}

TEST(verify_halves, names_a_wrong_value)
{
    static const planted cases[] = {
        {SPRING HALF("F", "rate[0] = -1.000001 * q[0]"), "", "for dydt[0] (y1)"},
        {SPRING HALF("F", ""), "", "the force for baseline gives nothing"},
        {SPRING HALF("F", "rate[0] = rate[1] = -q[0]"), "", "rate[1], past the end"},
        {SPRING FORCE HALF("V", "rate[0] = -p[0]"), ".velocity = Vs",
         "the velocity for baseline gives"},
        {RHS("f[0] = -y[1]; f[1] = y[0] / " K) FORCE PAIR("x->inverse_mass = 0.5"), ".pair = pair",
         "inverse_mass times y1 gives"},
        {SPRING FORCE "static void L(const glint_instance *self, const glint_lanes *l, "
                      "const double *p, const double *q, double *notes, double *rate) {"
                      "GLINT_EACH_LANE(i, l->count) rate[i] = -q[i % 8];}\n"
                      "GLINT_HALF_KERNELS(both, F, L);\n#define Fs both\n",
         "", "the batched force for baseline gives"}};
    expect_findings(s, cases, COUNT_OF(cases), GLINT_FAILED);
}

TEST(verify_halves, names_a_dependence_that_is_not_declared)
{
    static const planted cases[] = {
        {RHS("f[0] = -y[1] - 1e-14 * y[0]; f[1] = y[0]")
             HALF("F", "rate[0] = -q[0] - 1e-14 * p[0]"),
         "", "depends on p for dydt[0] (y1)"},
        {RHS("f[0] = y[0] < 0; f[1] = y[0]") HALF("F", "rate[0] = p[0] < 0"), "", "depends on p"},
        {SWELLING FORCE HALF("V", "rate[0] = p[0] * q[0]"), ".velocity = Vs",
         "depends on q for dydt[1] (y2)"},
        {RHS("f[0] = -y[1]; f[1] = y[0] + t") FORCE HALF("V", "rate[0] = p[0] + t"),
         ".velocity = Vs", "depends on t"},
        {SPRING FORCE PAIR("if (" K " < 2) *x = (glint_pair){1, 0, 1}"), ".pair = pair",
         "the places of pair 0 change"}};
    expect_findings(s, cases, COUNT_OF(cases), GLINT_FAILED);
}

TEST(verify_halves, names_a_faulty_note)
{
    static const planted cases[] = {
        {SWELLING FORCE FROM_NOTES, WITH_NOTES, "never writes notes[0]"},
        {SWELLING HALF("F", "rate[0] = -(notes[0] = notes[1] = q[0])") FROM_NOTES, WITH_NOTES,
         "notes[1], past the end"},
        {SWELLING HALF("F", "rate[0] = -q[0]; notes[0] = p[0] * q[0]")
             HALF("V", "rate[0] = notes[0]"),
         WITH_NOTES, "notes[0] of the force for baseline depends on p"},
        {SWELLING HALF("F", "rate[0] = -(notes[0] = q[0])") HALF("V", "rate[0] = notes[0] *= p[0]"),
         WITH_NOTES, "the velocity for baseline leaves another value in notes[0]"}};
    expect_findings(s, cases, COUNT_OF(cases), GLINT_FAILED);
}

TEST(verify_halves, refuses_pairs_that_do_not_cover_the_state)
{
    static const planted cases[] = {
        {SPRING FORCE PAIR("x->position = 0"), ".pair = pair", "`pair` 0 names"},
        {SPRING FORCE PAIR("x->momentum = 2"), ".pair = pair", "`pair` 0 names"}};
    expect_findings(s, cases, COUNT_OF(cases), GLINT_BAD_INPUT);
}
