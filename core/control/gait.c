#include "control/gait.h"

#include "base/scope.h"

#include <float.h>
#include <math.h>

enum { MOST_GROWTH = 3, MOST_REFINEMENTS = 12 };

/* Below this, rounding hides the error of any step. */
static const double LEAST_TOLERANCE = 1e-30;

gait_rules gait_rules_of(double tolerance, int order, bool symmetric, double max_step)
{
    return (gait_rules){log2(fmax(tolerance, LEAST_TOLERANCE)), order + 1, max_step,
                        symmetric && tolerance > 1e-13 ? 16 * DBL_EPSILON / tolerance
                                                       : (double)INFINITY};
}

gait gait_new(double first)
{
    return (gait){.next = first, .ceiling = INFINITY};
}

static double clamp(double x, double least, double most)
{
    return MINIMUM(MAXIMUM(x, least), most);
}

static void note_attempt(gait *g, double length)
{
    if (!g->rejections && !g->refinements)
        g->first = length;
}

static void move_on(gait *g, double next, double ideal)
{
    const double relaxation = 1.05;
    *g = (gait){next, ideal, relaxation * g->ceiling, g->slope};
}

/* The ideal step is taken to go on changing as it has. Where the slopes show nothing, a step stays
 * short beside the time so far, lest it leap over what is to come. */
static void take(gait *g, const gait_rules *rules, attempt a, double ideal)
{
    const double trend =
                     g->ideal > 0 ? clamp(ideal / g->ideal, 0.4, g->refinements ? 2.5 : 1.5) : 1,
                 growth = g->rejections && !g->refinements ? 1.5 : MOST_GROWTH,
                 most = a.is_hidden ? clamp(a.elapsed / 4, a.length, growth * a.length)
                                    : growth * a.length,
                 next = MINIMUM(trend * ideal, most);
    move_on(g, MINIMUM(next, MINIMUM(g->ceiling, rules->max_step)), ideal < most ? ideal : 0);
}

/* The secant rule, in logarithms. The first slope is that of the step before. */
static double refine(gait *g, const gait_rules *rules, double length, double miss)
{
    if (g->tried > 0 && g->tried != length)
        g->slope =
            clamp((miss - g->miss) / log2(length / g->tried), rules->power / 8, 4 * rules->power);
    return length * exp2(-miss / (g->slope > 0 ? g->slope : rules->power));
}

static bool is_settled(const gait *g, const gait_rules *rules, attempt a, double miss)
{
    const double drifting_steps = 16;
    return fabs(miss) <= rules->least_miss || fabs(miss) * (double)a.steps <= drifting_steps ||
           !a.is_free || a.is_hidden || g->refinements == MOST_REFINEMENTS || g->rejections > 2;
}

/* A refinement must stay between a length that was too short and one that was too long. */
static double within_bracket(gait *g, double length, double miss, double wanted)
{
    *(miss < 0 ? &g->too_short : &g->too_long) = length;
    return !g->too_short || !g->too_long || (wanted > g->too_short && wanted < g->too_long)
               ? wanted
               : sqrt(g->too_short) * sqrt(g->too_long);
}

gait_verdict gait_judge(gait *g, const gait_rules *rules, attempt a)
{
    const double miss = a.error - rules->target, ideal = a.length * exp2(-miss / rules->power),
                 leeway = 1.25;
    note_attempt(g, a.length);
    const bool rejected = !(leeway * ideal >= a.length);
    if (rejected) {
        g->next =
            within_bracket(g, a.length, miss,
                           clamp(ideal, a.length / 16, g->rejections ? a.length / 2 : a.length));
    } else {
        const double most = MINIMUM(MINIMUM(g->ceiling, rules->max_step), MOST_GROWTH * g->first);
        const bool settled = is_settled(g, rules, a, miss) || (miss < 0 && a.length >= 0.99 * most);
        if (settled) {
            take(g, rules, a, ideal);
            return TAKE_STEP;
        }
        const double better = refine(g, rules, a.length, miss);
        g->next = within_bracket(g, a.length, miss,
                                 clamp(better, a.length / 2, MINIMUM(1.5 * a.length, most)));
    }
    g->tried = a.length;
    g->miss = miss;
    ++*(rejected ? &g->rejections : &g->refinements);
    return rejected ? REJECT_STEP : REFINE_STEP;
}

void gait_fail(gait *g, double length)
{
    note_attempt(g, length);
    g->ceiling = g->rejections ? (double)INFINITY : 0.7 * length;
    g->next = length / (g->rejections ? 4 : 2);
    g->tried = g->too_short = 0;
    g->too_long = length;
    g->rejections++;
}

void gait_force(gait *g, double length)
{
    g->ceiling = INFINITY;
    move_on(g, 2 * length, 0);
}
