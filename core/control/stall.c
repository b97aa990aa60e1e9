#include "control/stall.h"

#include <math.h>

/* In doublings. */
enum { FIRST_VERDICT = 18, EVIDENCE = 6, PATIENCE = 48 };

static double gain(const progress *p, int doubling)
{
    return p->elapsed[doubling] - p->elapsed[doubling - 1];
}

bool has_stalled(progress *p, int64_t steps, double elapsed, double remaining)
{
    if (steps & (steps - 1))
        return false;
    const int now = ilogb((double)steps);
    p->elapsed[now] = elapsed;
    if (now < FIRST_VERDICT || isinf(remaining))
        return false;
    double ratio = 0, reach = 0;
    for (int k = now; k > now - EVIDENCE; k--)
        ratio = fmax(ratio, gain(p, k) / gain(p, k - 1));
    for (int k = now; k < PATIENCE; k++)
        reach = ratio * (gain(p, now) + reach);
    return reach < remaining;
}
