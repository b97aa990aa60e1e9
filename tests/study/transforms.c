#include "analysis/adjoint.h"
#include "analysis/analysis.h"
#include "analysis/diagonal.h"
#include "analysis/transfer.h"
#include "base/file.h"
#include "base/random.h"
#include "method/method_file.h"
#include "support/shell.h"

static glm glm_from(scope *s, const char *source)
{
    return method_file_parse(s, "m", json_from(s, "%s", source)).glm;
}

static double distance(const tableau *a, const tableau *b)
{
    return matrix_distance(a->A, b->A) + matrix_distance(a->U, b->U) + matrix_distance(a->B, b->B) +
           matrix_distance(a->V, b->V);
}

static matrix random_matrix(scope *s, size_t rows, size_t columns, uint64_t *seed)
{
    const matrix m = matrix_new(s, rows, columns);
    for (size_t i = 0; i < rows * columns; i++)
        m.entries[i] = real_of(random_signed(seed));
    return m;
}

static void expect_inverses(scope *s, diagonal_stability a, diagonal_stability b)
{
    const matrix re =
        matrix_difference(s, matrix_product(s, a.re, b.re), matrix_product(s, a.im, b.im));
    const matrix im = matrix_sum(s, matrix_product(s, a.re, b.im), matrix_product(s, a.im, b.re));
    EXPECT(matrix_distance(re, matrix_identity(s, re.rows)) + matrix_size(im) < 1e-50);
}

TEST(transforms, the_inverse_and_the_adjoint_undo_a_step)
{
    uint64_t seed = 17;
    for (size_t r = 1; r <= 4; r++) {
        const glm m = {.step = {random_matrix(s, 3, 3, &seed), random_matrix(s, 3, r, &seed),
                                random_matrix(s, r, 3, &seed), random_matrix(s, r, r, &seed)}};
        complex_number z[3], mirrored[3];
        for (size_t i = 0; i < 3; i++) {
            z[i] = (complex_number){real_of(random_signed(&seed)), real_of(random_signed(&seed))};
            mirrored[2 - i] = complex_sub((complex_number){0}, z[i]);
        }
        const glm inverse = glm_inverse(s, &m), adjoint = glm_adjoint(s, &m);
        const diagonal_stability M = stability_at_diagonal(s, &m.step, z);
        expect_inverses(s, M, stability_at_diagonal(s, &inverse.step, z));
        expect_inverses(s, M, stability_at_diagonal(s, &adjoint.step, mirrored));
    }
}

TEST(transforms, files_are_exact_and_load_again)
{
    write_json(s, "euler.json", "{'name': 'a \\'b\\\\', 'A': [[0]], 'b': [1], 'order': 1}");
    silently(s, "glint analyze euler.json --adjoint a.json --inverse i.json");
    const glm implicit = glm_from(s, "{'A': [[1]], 'b': [1]}"),
              backwards = glm_from(s, "{'A': [[-1]], 'b': [-1]}");
    const method_file adjoint = method_file_read(s, "a.json"),
                      inverse = method_file_read(s, "i.json");
    EXPECT(distance(&adjoint.glm.step, &implicit.step) == 0 && adjoint.claims.order == 1);
    EXPECT(distance(&inverse.glm.step, &backwards.step) == 0);
    EXPECT(!strcmp(adjoint.name, "a \"b\\-adjoint"));

    silently(
        s,
        "glint analyze 4123A --adjoint - > same.json && glint analyze same.json && "
        "glint analyze 4123A --inverse once.json && glint analyze once.json --inverse twice.json");
    const glm original = method_file_read(s, "4123A").glm,
              same = method_file_read(s, "same.json").glm,
              twice = method_file_read(s, "twice.json").glm;
    EXPECT(distance(&same.step, &original.step) == 0 && distance(&twice.step, &original.step) == 0);

    write_json(s, "s.json", "{'drift': ['1/3', '2/3'], 'kick': ['1/4', '3/4']}");
    const char *moves = silently(s, "glint analyze s.json --inverse -");
    EXPECT_HAS(moves, "\"drift\": [0, \"-2/3\", \"-1/3\"]");
    EXPECT_HAS(moves, "\"kick\": [\"-3/4\", \"-1/4\", 0]");
}

TEST(transforms, the_adjoint_keeps_the_order_of_a_given_start)
{
    /* BDF2, on y and the value before it. */
    const glm m = glm_from(s, "{'A': [['2/3']], 'U': [['4/3', '-1/3']], 'B': [['2/3'], [0]], "
                              "'V': [['4/3', '-1/3'], [1, 0]], 'finish': {'V': [[1, 0]]}, 'start': "
                              "{'A': [['-1/2']], 'B': [[0], [-1]], 'V': [[1], [1]]}}");
    const glm adjoint = glm_adjoint(s, &m);
    EXPECT(analyse(s, &m)->order.order == 2 && analyse(s, &adjoint)->order.order == 2);
}

TEST(transforms, redundant_values_are_dropped_from_a_singular_V)
{
    write_json(s, "m.json", "{'alpha': [-1, 0, 1], 'beta': ['1/3', '4/3', '1/3']}");
    succeeds(s, "glint analyze m.json --adjoint a.json");
    const cJSON *report = glint_json(s, "analyze a.json");
    EXPECT(number_at(s, report, "values") == 2 && number_at(s, report, "order") == 4 &&
           number_at(s, report, "symmetric") == 1);
}

TEST(transforms, a_refusal_writes_nothing)
{
    write_json(s, "m.json", "{'composition': [1]}");
    write_text(s, "notes", "mine");
    fails(s, 2, "already uses", "glint analyze m.json --adjoint ./m.json");
    fails(s, 2, "already uses", "glint analyze m.json --adjoint x --inverse x");
    fails(s, 2, "already uses", "glint analyze m.json --adjoint x --complete x");
    fails(s, 2, "something else", "glint analyze m.json --adjoint x --inverse notes");
    fails(s, 2, "standard output", "glint analyze m.json --adjoint - --json");
    fails(s, 2, "singular", "glint analyze m.json --adjoint x --diagonal 2");
    fails(s, 2, "1 stage", "glint analyze m.json --diagonal 1,2");
    write_json(s, "m.json", "{'alpha': [0, -1, 1], 'beta': [-0.5, 1.5, 0]}");
    fails(s, 2, "V is singular", "glint analyze m.json --inverse x");
    EXPECT(!file_exists("x") && !strcmp(read_text(s, "notes"), "mine"));
}

TEST(transforms, the_criteria_agree_with_the_catalogue)
{
    static const struct {
        const char *method;
        verdict symmetric, g_symplectic, hermitian;
    } cases[] = {{"4124B", HOLDS, HOLDS, HOLDS},
                 {"G6245", HOLDS, HOLDS, HOLDS},
                 {"suzuki", HOLDS, HOLDS, HOLDS},
                 {"4124D", HOLDS, FAILS, FAILS},
                 {"4223A", HOLDS, FAILS, FAILS},
                 {"{\"composition\": [0.25, 0.75]}", FAILS, HOLDS, FAILS},
                 {"{\"A\": [[0]], \"b\": [1]}", FAILS, FAILS, HOLDS}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const glm m = method_file_read(s, cases[i].method).glm;
        const consistency c = check_consistency(s, &m);
        const transfer_function N = find_transfer_function(s, &m, &c, &(rounding){0});
        EXPECT(N.symmetric.verdict == cases[i].symmetric &&
                   N.g_symplectic.verdict == cases[i].g_symplectic &&
                   N.hermitian.verdict == cases[i].hermitian,
               "%s", cases[i].method);
    }
}

/* For the leapfrog method N = sigma / rho = 2 z / (z^2 - 1), and M(i/2) has unimodular roots. */
TEST(transforms, the_report_has_both_functions)
{
    const cJSON *report = glint_json(s, "analyze leapfrog --diagonal i/2");
    for (int k = 0; k < 3; k++) {
        EXPECT(number_at(s, report, text_of(s, "transfer_function/denominator/%d", k)) == k - 1);
        EXPECT(number_at(s, report, text_of(s, "transfer_function/numerator/%d/0/0", k)) ==
               (k == 1 ? 2 : 0));
    }
    EXPECT_NEAR(number_at(s, report, "stability_at_diagonal/radius"), 1, 1e-14);
    /* The trapezoidal rule has M = (1 + z1 / 2) / (1 - z2 / 2). */
    write_json(s, "m.json", "{'A': [[0, 0], [0.5, 0.5]], 'b': [0.5, 0.5]}");
    EXPECT_HAS(silently(s, "glint analyze m.json --diagonal '1,2*i'"), "3/4 + 3/4 i");
}

static void load(scope *s, const char *source)
{
    glm_from(s, source);
}

TEST(transforms, complex_values_take_the_real_form)
{
    const glm given =
        glm_from(s, "{'parameters': {'x': 3}, 'A': [[1]], 'U': [['2+x*i', 1, '2-3*i']], "
                    "'B': [['(1+i)^2+5'], [1], ['(2+5*i)/i']], "
                    "'V': [['exp(i*pi/3)', 0, 0], [0, 1, 0], [0, 0, 'sqrt(-i)^(4/3)']]}");
    const glm wanted =
        glm_from(s, "{'A': [[1]], 'U': [[4, 1, -6]], 'B': [[5], [1], [2]], "
                    "'V': [[0.5, 0, '-sqrt(3)/2'], [0, 1, 0], ['sqrt(3)/2', 0, 0.5]]}");
    EXPECT(distance(&given.step, &wanted.step) < 1e-70);
    static const char *const faults[][4] = {{"0", "'i', 'i'", "0", "value 1 is complex"},
                                            {"0", "'i', '-i'", "1", "must be the conjugate"},
                                            {"0", "'sin(i)', 1", "0", "U[0][0]"},
                                            {"0", "'1/(1+i*i)', 1", "0", "undefined"},
                                            {"'i'", "1, 1", "0", "unknown name 'i'"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        EXPECT_HAS(
            failure_of(
                s, load,
                text_of(s, "{'A': [[%s]], 'U': [[%s]], 'B': [[1], [1]], 'V': [[1, %s], [0, 1]]}",
                        faults[i][0], faults[i][1], faults[i][2])),
            faults[i][3]);
}
