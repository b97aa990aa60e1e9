/* What must hold of the analysis of any method. */
#include "analysis/analysis.h"
#include "analysis/involution.h"
#include "base/random.h"
#include "support/orbits.h"
#include "tableau/least_squares.h"

static const char *const NAMES[] = {"4123A",    "4123B",  "4123C",  "4223A",  "4124B",
                                    "4124C",    "4124D",  "4124P",  "G6245",  "P",
                                    "leapfrog", "suzuki", "gauss6", "radau5", "lobatto3b"};

static matrix random_permutation(scope *s, size_t n, uint64_t *seed)
{
    size_t *order = NEW(s, size_t, n);
    for (size_t i = 0; i < n; i++) {
        const size_t j = random_bits(seed) % (i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    return permutation_matrix(s, n, order);
}

static tableau disguised(scope *s, const tableau *t, uint64_t *seed)
{
    const matrix T = matrix_identity(s, t->V.rows);
    for (size_t k = 0; k < T.rows * T.rows; k++)
        T.entries[k] = real_add(T.entries[k], real_of(0.4 * random_signed(seed)));
    const matrix Q = random_permutation(s, t->A.rows, seed), back = matrix_transposed(s, Q);
    const tableau shuffled = {matrix_product3(s, Q, t->A, back), matrix_product(s, Q, t->U),
                              matrix_product(s, t->B, back), t->V};
    return tableau_in_basis(s, &shuffled, T, matrix_inverse(s, T));
}

TEST(properties, no_verdict_depends_on_the_basis_or_the_order_of_stages)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < 2 * COUNT_OF(NAMES); i++) {
        scope *work = scope_child(s);
        in_case("%s", NAMES[i / 2]);
        const glm plain = {.step = method_file_read(work, NAMES[i / 2]).glm.step};
        const analysis *a = analyse(work, &plain),
                       *b = analyse(work, &(glm){.step = disguised(work, &plain.step, &seed)});
        EXPECT(b->consistency.finding.verdict == HOLDS && b->spectrum.zero_stable.verdict == HOLDS);
        EXPECT(a->attainable_order.order == b->attainable_order.order &&
               b->order.order == b->attainable_order.order);
        EXPECT(a->stage_order == b->stage_order &&
                   a->blocks.implicit_stages == b->blocks.implicit_stages,
               "%d %d", a->stage_order, b->stage_order);
        EXPECT(a->symmetry.finding.verdict == b->symmetry.finding.verdict);
        EXPECT(a->symplecticity.finding.verdict == b->symplecticity.finding.verdict);
        EXPECT(a->canonical.parasitism_free.verdict == b->canonical.parasitism_free.verdict);
        EXPECT_NEAR(b->region.imaginary_interval, a->region.imaginary_interval, 1e-5);
        scope_close(work);
    }
}

TEST(properties, no_verdict_depends_on_the_scale_of_a_value)
{
    for (size_t i = 0; i < 8; i++) {
        const tableau plain = method_file_read(s, i < 4 ? "4124B" : "4124D").glm.step;
        const matrix T = matrix_identity(s, 2);
        AT(T, i % 2, i % 2) = real_of(i & 2 ? 1e6 : 1e-6);
        in_case("%zu", i);
        const analysis *a =
            analyse(s, &(glm){.step = tableau_in_basis(s, &plain, T, matrix_inverse(s, T))});
        EXPECT(a->order.order == 4 && a->symmetry.finding.verdict == HOLDS &&
               a->canonical.parasitism_free.verdict == HOLDS);
        EXPECT(a->symplecticity.finding.verdict == (i < 4 ? HOLDS : FAILS));
    }
}

TEST(properties, a_perturbation_of_1e_6_breaks_every_verdict)
{
    static const char *const perfect[] = {"4124B", "4124P", "G6245"};
    uint64_t seed = 2;
    for (size_t i = 0; i < COUNT_OF(perfect); i++) {
        in_case("%s", perfect[i]);
        const glm m = {.step = method_file_read(s, perfect[i]).glm.step};
        for (size_t j = 0; j < m.step.A.rows; j++) {
            AT(m.step.A, j, 0) = real_add(AT(m.step.A, j, 0), real_of(1e-6 * random_signed(&seed)));
            AT(m.step.U, j, m.step.V.rows - 1) =
                real_add(AT(m.step.U, j, m.step.V.rows - 1), real_of(1e-6 * random_signed(&seed)));
        }
        const analysis *a = analyse(s, &m);
        EXPECT(a->consistency.finding.verdict == HOLDS && a->attainable_order.order < 4);
        EXPECT(a->symmetry.finding.verdict == FAILS && a->symplecticity.finding.verdict == FAILS &&
               a->canonical.parasitism_free.verdict == FAILS);
    }
}

/* M(z) = V + z B (I - z A)^-1 U */
static matrix stability_at(scope *s, const tableau *t, double z)
{
    const matrix resolvent =
        matrix_inverse(s, matrix_shifted(s, matrix_scaled(s, real_of(-z), t->A), real_of(1)));
    return matrix_sum(s, t->V,
                      matrix_scaled(s, real_of(z), matrix_product3(s, t->B, resolvent, t->U)));
}

/* N(zeta) = A + U (zeta I - V)^-1 B */
static matrix transfer_at(scope *s, const tableau *t, real zeta)
{
    return matrix_sum(
        s, t->A,
        matrix_product3(
            s, t->U,
            matrix_inverse(s, matrix_shifted(s, matrix_scaled(s, real_of(-1), t->V), zeta)), t->B));
}

static matrix rational_at(scope *s, const stability_matrix *M, double z)
{
    matrix numerator = M->numerator[0];
    real denominator = M->denominator[0];
    for (size_t k = 1; k < M->terms; k++) {
        numerator =
            matrix_sum(s, numerator, matrix_scaled(s, real_power(real_of(z), k), M->numerator[k]));
        denominator = real_add(denominator, real_mul(real_power(real_of(z), k), M->denominator[k]));
    }
    return matrix_scaled(s, real_div(real_of(1), denominator), numerator);
}

TEST(properties, the_characterisations_of_section_4_agree_with_the_algebraic_ones)
{
    uint64_t seed = 3;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        in_case("%s", NAMES[i]);
        const tableau plain = method_file_read(s, NAMES[i]).glm.step,
                      t = disguised(s, &plain, &seed);
        const analysis *a = analyse(s, &(glm){.step = t});
        const double z = 0.5 + 0.3 * random_signed(&seed);
        const matrix N = transfer_at(s, &t, real_of(z)),
                     reflected = matrix_scaled(
                         s, real_of(-1), transfer_at(s, &t, real_div(real_of(1), real_of(z))));
        const matrix M = stability_at(s, &t, z),
                     undone = matrix_inverse(s, stability_at(s, &t, -z));
        EXPECT_NEAR(matrix_distance(M, rational_at(s, &a->stability_matrix, z)), 0, 1e-25);
        if (a->symmetry.finding.verdict == HOLDS) {
            const matrix P = permutation_matrix(s, t.A.rows, a->symmetry.partner);
            EXPECT_NEAR(matrix_distance(N, matrix_product3(s, P, reflected, P)), 0, 1e-25);
            EXPECT_NEAR(
                matrix_distance(M, matrix_product3(s, a->symmetry.L, undone, a->symmetry.L)), 0,
                1e-25);
        } else {
            EXPECT(real_size(real_sub(matrix_trace(M), matrix_trace(undone))) > 1e-9);
        }
        if (a->symplecticity.finding.verdict == HOLDS) {
            const matrix D = matrix_diagonal(s, a->symplecticity.D);
            EXPECT_NEAR(matrix_distance(matrix_product(s, D, N),
                                        matrix_product(s, matrix_transposed(s, reflected), D)),
                        0, 1e-25);
        }
    }
}

/* The counts are Cayley's; the sums over each order are classical identities. */
TEST(properties, the_trees_are_all_there)
{
    static const tree counts[] = {1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842, 4766};
    forest *f = forest_new(s);
    forest_grow(f, MAX_TREE_ORDER);
    for (int n = 1; n <= MAX_TREE_ORDER; n++) {
        double labellings = 0, increasing = 0;
        for (const tree_record *t = f->trees + f->first[n]; t < f->trees + f->first[n + 1]; t++) {
            labellings += tgamma(n + 1) / t->symmetry / pow(n, n - 1);
            increasing += n / (t->symmetry * t->density);
        }
        EXPECT(f->first[n + 1] - f->first[n] == counts[n - 1]);
        EXPECT_NEAR(labellings, 1, 1e-12);
        EXPECT_NEAR(increasing, 1, 1e-12);
    }
}
