#include "control/gait.h"

#include "base/scope.h"

#include <float.h>
#include <math.h>

enum { MOST_GROWTH = 3, MOST_REFINEMENTS = 8 };

gait_rules gait_rules_of(double tolerance, int order, bool symmetric, double max_step)
{
    return (gait_rules){log2(tolerance), order + 1, max_step,
                        symmetric ? DBL_EPSILON / tolerance : (double)INFINITY};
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
    *g = (gait){next, ideal, relaxation * g->ceiling};
}

/* The ideal step is taken to go on changing as it has. Where the slopes show nothing, a step stays
 * short beside the time so far, lest it leap over what is to come. */
static void take(gait *g, const gait_rules *rules, attempt a, double ideal)
{
    const double trend = g->ideal > 0 ? clamp(ideal / g->ideal, 0.6, 1.3) : 1,
                 growth = g->rejections ? 1.5 : MOST_GROWTH,
                 most = a.is_hidden ? clamp(a.elapsed / 4, a.length, growth * a.length)
                                    : growth * a.length,
                 next = MINIMUM(trend * ideal, most);
    move_on(g, MINIMUM(next, MINIMUM(g->ceiling, rules->max_step)), ideal < most ? ideal : 0);
}

/* The secant rule, in logarithms. */
static double refined(const gait *g, const gait_rules *rules, double length, double miss)
{
    const double slope = (miss - g->miss) / log2(length / g->tried);
    return length * exp2(-miss / clamp(slope, rules->power / 4, 4 * rules->power));
}

gait_verdict gait_judge(gait *g, const gait_rules *rules, attempt a)
{
    const double miss = a.error - rules->target, ideal = a.length * exp2(-miss / rules->power);
    const double leeway = 1.25, drifting_steps = 64;
    note_attempt(g, a.length);
    const bool rejected = !(leeway * ideal >= a.length);
    if (!rejected) {
        const bool settled = !a.is_free || fabs(miss) <= rules->least_miss ||
                             fabs(miss) * (double)a.steps <= drifting_steps ||
                             g->refinements == MOST_REFINEMENTS || g->rejections > 1;
        const double most = MINIMUM(MINIMUM(g->ceiling, rules->max_step), 1.5 * g->first),
                     better = !settled && g->tried > 0 && g->tried != a.length
                                  ? refined(g, rules, a.length, miss)
                                  : ideal;
        if (settled || better > most) {
            take(g, rules, a, ideal);
            return TAKE_STEP;
        }
        g->next = better;
    } else {
        g->next = clamp(ideal, a.length / 16, g->rejections ? a.length / 2 : a.length);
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
    g->tried = 0;
    g->rejections++;
}

void gait_force(gait *g, double length)
{
    g->ceiling = INFINITY;
    move_on(g, 2 * length, 0);
}
