#include "algebra/real.h"
#include "base/random.h"
#include "support/harness.h"

#include <stdlib.h>

TEST(format, every_double_reads_back)
{
    uint64_t seed = 1;
    for (int i = 0; i < 300000; i++) {
        const uint64_t bits = random_bits(&seed);
        double x;
        memcpy(&x, &bits, sizeof x);
        x = i < 2098 ? ldexp(1, i - 1074) : i % 2 ? random_signed(&seed) : x;
        EXPECT(isnan(x) || strtod(format_double(x).text, NULL) == x, "%a", x);
    }
}

TEST(format, short_decimals_stay_short)
{
    static const char *const cases[] = {"0.1",    "100",      "-0",  "1e+16", "1e-05",
                                        "0.0001", "321.8122", "inf", "nan",   "-2.5e-300"};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT(!strcmp(format_double(strtod(cases[i], NULL)).text, cases[i]), "%s", cases[i]);
}

TEST(format, a_fraction_is_shown_only_where_it_is_one)
{
    EXPECT(
        !strcmp(format_real(real_div(real_of(-30749), real_of(152928)), 10).text, "-30749/152928"));
    EXPECT(!strcmp(format_real(real_sqrt(real_of(2)), 10).text, "1.414213562"));
    EXPECT(!strcmp(format_real(real_from_decimal("0.333333333333"), 12).text, "0.333333333333"));
}
