#include "linear/factor.h"

#include "base/random.h"
#include "support/harness.h"

#include <sys/resource.h>

enum { DIM = 9 };

/* Checks (I - shift J) x = b by multiplying. */
static void check_solve(scope *s, const glint_structure *structure, double complex shift,
                        uint64_t *seed)
{
    const size_t parts = cimag(shift) == 0 ? 1 : 2;
    double *J = NEW(s, double, pattern_size(structure, DIM)), b[2 * DIM], x[2 * DIM];
    for (size_t k = 0; k < pattern_size(structure, DIM); k++)
        J[k] = random_signed(seed);
    for (size_t k = 0; k < COUNT_OF(b); k++)
        x[k] = b[k] = random_signed(seed);
    factors *f = factors_new(s, structure, DIM, parts);
    EXPECT(factors_compute(f, J, shift));
    factors_solve(f, x);
    for (size_t i = 0; i < DIM; i++) {
        double complex sum =
            parts == 1 ? x[i] - b[i] : x[2 * i] - b[2 * i] + (x[2 * i + 1] - b[2 * i + 1]) * I;
        const pattern_row row = pattern_row_of(structure, DIM, i);
        for (size_t k = row.first; k < row.end; k++) {
            const size_t j = pattern_column(&row, k);
            sum -= shift * J[k] * (parts == 1 ? x[j] : x[2 * j] + x[2 * j + 1] * I);
        }
        EXPECT_NEAR(cabs(sum), 0, 1e-10);
    }
}

static const size_t ROW_START[] = {0, 2, 3, 3, 5, 6, 8, 9, 10, 12},
                    COLUMNS[] = {0, 8, 4, 1, 3, 2, 0, 7, 6, 5, 0, 3};

TEST(factor, solves_every_layout_with_real_and_complex_shifts)
{
    const double complex shifts[] = {0.1, 7, 0.1 + 0.05 * I, 5 * I - 3};
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        check_solve(s, &(glint_structure){GLINT_DENSE}, shifts[i], &seed);
        check_solve(s, &(glint_structure){GLINT_SPARSE, .row_start = ROW_START, .columns = COLUMNS},
                    shifts[i], &seed);
        for (size_t widths = 0; widths < 36; widths++) {
            in_case("shift %zu, widths %zu and %zu", i, widths / 6, widths % 6);
            check_solve(s, &(glint_structure){GLINT_BANDED, widths / 6, widths % 6}, shifts[i],
                        &seed);
        }
    }
}

/* Random couplings make the factors fill in, to far more than the matrix. */
UNINSTRUMENTED_TEST(factor, tells_a_lack_of_memory_from_a_singular_matrix)
{
    enum { ROWS = 6000, PER_ROW = 4, ENTRIES = ROWS * PER_ROW };
    size_t *row_start = NEW(s, size_t, ROWS + 1), *columns = NEW(s, size_t, ENTRIES);
    double *J = NEW(s, double, ENTRIES);
    uint64_t seed = 1;
    for (size_t k = 0; k < ENTRIES; k++) {
        row_start[k / PER_ROW + 1] = k + 1;
        columns[k] =
            (size_t)(((double)(k % PER_ROW) + fabs(random_signed(&seed))) * ROWS / PER_ROW);
        J[k] = random_signed(&seed);
    }
    const glint_structure structure = {GLINT_SPARSE, .row_start = row_start, .columns = columns};
    factors *f = factors_new(s, &structure, ROWS, 2);
    struct rlimit usual;
    getrlimit(RLIMIT_AS, &usual);
    setrlimit(RLIMIT_AS, &(struct rlimit){1, usual.rlim_max});
    const bool computed = factors_compute(f, J, 0.1 * I);
    setrlimit(RLIMIT_AS, &usual);
    EXPECT(!computed && factors_lack_memory(f));

    f = factors_new(s, &(glint_structure){GLINT_SPARSE, 0, 0, (size_t[]){0, 1}, (size_t[]){0}}, 1,
                    1);
    EXPECT(!factors_compute(f, &(double){2}, 0.5) && !factors_lack_memory(f));
}

TEST(factor, reports_a_singular_matrix)
{
    const size_t row_start[] = {0, 1}, columns[] = {0};
    for (glint_layout layout = GLINT_DENSE; layout <= GLINT_SPARSE; layout++)
        EXPECT(!factors_compute(
            factors_new(s, &(glint_structure){layout, 0, 0, row_start, columns}, 1, 1),
            &(double){2}, 0.5));
}
