#include "control/stall.h"

#include "support/harness.h"

#include <math.h>

/* The doubling at which a time of n^power after n steps is given up, or 0. */
static int verdict(double scale, double power, double until)
{
    progress p = {0};
    for (int k = 0; k < 60; k++) {
        const double t = scale * pow(ldexp(1, k), power);
        if (t >= until)
            break;
        if (has_stalled(&p, (int64_t)1 << k, t, until - t))
            return k;
    }
    return 0;
}

TEST(stall, only_an_end_that_is_out_of_reach_is_given_up)
{
    EXPECT(!verdict(1e-12, 1, 1));
    EXPECT(!verdict(1, 0.5, 1e6));
    EXPECT(!verdict(1e-300, 20, 1e-20));
    EXPECT(!verdict(1, 0.1, INFINITY));
    EXPECT(verdict(1e-30, 1, 1) == 18);
    EXPECT(verdict(1, 0.1, 100) == 18);
}
