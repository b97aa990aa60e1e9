/* Brouwer's law: unbiased rounding errors add up as a random walk. */
#include "bench.h"
#include "support/brouwer.h"

#include <stdio.h>

enum { ORBITS = 64, STEPS = 2000000 };

static void print_walk(scope *s, const char *name, double step, const char *form)
{
    const walk found = follow_rounding(s, name, step, ORBITS, STEPS);
    printf("| `%s`, %s | %g | %.1e | %.1f | %.1e | %.3f |\n", name, form, step, found.mean,
           found.standard_errors, found.spread, found.exponent);
    (void)fflush(stdout);
}

void bench_round_off(scope *s)
{
    printf("Brouwer's law: the energy errors of %d Hénon-Heiles orbits after %d steps.\n\n"
           "| Method | h | Mean | Standard errors from 0 | Spread | Its power of t |\n"
           "|---|---|---|---|---|---|\n",
           ORBITS, STEPS);
    print_walk(s, "gauss16", 0.25, "in second-order form");
    print_walk(s, "sofroniou-spaletta10", 0.1, "a splitting");
    const result energy =
        measure_once(s, &(contender){measure_glint, {"henon-heiles", 0.5, 1e6}, "-m gauss16"});
    printf("\ngauss16 on henon-heiles, h = 0.5, T = 1e6: largest energy error %.2e\n",
           energy.error);
}
