/* Brouwer's law: unbiased rounding errors add up as a random walk. */
#include "bench.h"
#include "support/brouwer.h"

#include <stdio.h>

void bench_round_off(scope *s)
{
    const walk found = follow_rounding(s, "gauss16", 0.25, 64, 2000000);
    printf("Brouwer's law, 64 orbits to t = 5e5: mean %.2e, %.2f standard errors from 0; spread "
           "%.2e, growing as t^%.3f\n",
           found.mean, found.standard_errors, found.spread, found.exponent);
    const result energy =
        measure_once(s, &(contender){measure_glint, {"henon-heiles", 0.5, 1e6}, "-m gauss16"});
    printf("gauss16 on henon-heiles, h = 0.5, T = 1e6: largest energy error %.2e\n", energy.error);
}
