#include "step/predictor.h"

#include "base/lagrange.h"
#include "step/parasites.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

enum {
    HIGHEST_DEGREE = 12,
    MOST_RULES = 64,
    /* In a large problem a row of history costs a good part of a sweep, and memory. */
    LARGE_DIMENSION = 2048,
    DEPTH_WHEN_LARGE = 6,
    JUDGED_ENTRIES = 8,
    CONTEST_INTERVAL = 389, /* steps; prime, so as not to keep time with the orbit */
};

/* Multiplies in place, and returns false if the product is too long. */
static bool multiply(double *polynomial, size_t *degree, const double *factor, size_t factor_degree,
                     size_t most)
{
    if (*degree + factor_degree > most)
        return false;
    *degree += factor_degree;
    for (size_t i = *degree; i > 0; i--)
        for (size_t j = 1; j <= MINIMUM(i, factor_degree); j++)
            polynomial[i] += factor[j] * polynomial[i - j];
    return true;
}

static void add_rules(predictor *p, const parasites *q)
{
    static const double difference[] = {1, -1};
    for (size_t d = 1; d <= MINIMUM(HIGHEST_DEGREE, p->depth); d++) {
        double polynomial[DEEPEST_RULE + 1] = {1};
        size_t degree = 0;
        while (degree < d)
            multiply(polynomial, &degree, difference, 1, p->depth);
        for (size_t k = 0; k <= d && p->rule_count < MOST_RULES; k++) {
            if (k < 3 || k % 2 == 0) {
                rule *r = &p->rules[p->rule_count++];
                r->depth = degree;
                for (size_t age = 0; age < degree; age++)
                    r->weights[age] = -polynomial[age + 1];
            }
            if (!q->degree || !multiply(polynomial, &degree, q->polynomial, q->degree, p->depth))
                break;
        }
    }
}

/* Lagrange's weights at 1 + c_i, for the nodes c. NULL if two nodes coincide. */
static const double *extension_matrix(scope *s, size_t m, const double *c)
{
    double *weights = NEW(s, double, m *m);
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < m; j++) {
            const double weight = lagrange_weight(c, m, j, 1 + c[i]);
            if (!(fabs(weight) < 1e12))
                return NULL;
            weights[i * m + j] = weight;
        }
    return weights;
}

predictor *predictor_new(scope *s, const scheme *c, size_t stages, const double *block_abscissae,
                         size_t dim, size_t lanes, double *slopes)
{
    predictor *p = NEW(s, predictor, 1);
    *p = (predictor){
        .stages = stages,
        .dim = dim,
        .lanes = lanes,
        .width = (stages * dim + GLINT_LANE_GROUP - 1) / GLINT_LANE_GROUP * GLINT_LANE_GROUP,
        .slopes = slopes,
        .depth = dim / lanes > LARGE_DIMENSION ? DEPTH_WHEN_LARGE : DEEPEST_RULE,
        .rules = NEW(s, rule, MOST_RULES + 1),
        .across =
            block_abscissae && stages > 1 ? extension_matrix(s, stages, block_abscissae) : NULL,
        .weights = NEW(s, double, (size_t)(DEEPEST_RULE + 1) * ORBIT_LANES)};
    p->history = NEW(s, double, p->depth * p->width);
    for (size_t k = 0; k < 2 * p->depth; k++)
        p->rows[k] = p->history + k % p->depth * p->width;
    const parasites q = find_parasites(s, c);
    add_rules(p, &q);
    p->rule_count += p->across != NULL;
    p->scores = NEW(s, float, p->rule_count *lanes);
    return p;
}

void predictor_forget(predictor *p)
{
    p->seen = p->next_contest = 0;
    p->term_count = 0;
    p->uses_across = false;
    memset(p->history, 0, p->depth * p->width * sizeof *p->history);
}

/* The rules that had enough history at the last contest compete; before any did, the first wins. */
static void follow_winners(predictor *p)
{
    bool used[DEEPEST_RULE] = {0};
    p->uses_across = false;
    for (size_t lane = 0; lane < p->lanes; lane++) {
        size_t best = 0;
        for (size_t r = 1; r < p->rule_count; r++)
            if (p->scores[r * p->lanes + lane] < p->scores[best * p->lanes + lane])
                best = r;
        const rule *winner = &p->rules[best];
        for (size_t copy = lane; copy < ORBIT_LANES; copy += p->lanes)
            for (size_t age = 0; age <= DEEPEST_RULE; age++)
                p->weights[age * ORBIT_LANES + copy] =
                    age < DEEPEST_RULE ? winner->weights[age] : !winner->depth;
        for (size_t age = 0; age < winner->depth; age++)
            used[age] |= winner->weights[age] != 0;
        p->uses_across |= !winner->depth;
    }
    p->term_count = 0;
    for (size_t age = DEEPEST_RULE; age-- > 0;)
        if (used[age])
            p->ages[p->term_count++] = age;
}

/* The history of a few entries, spread over the stages and components. Lanes vary fastest. */
typedef struct jury {
    double truth[JUDGED_ENTRIES * ORBIT_LANES], across[JUDGED_ENTRIES * ORBIT_LANES];
    double past[DEEPEST_RULE][JUDGED_ENTRIES * ORBIT_LANES];
} jury;

static void summon(const predictor *p, jury *j)
{
    const size_t entries = p->stages * p->dim / p->lanes, lanes = p->lanes;
    const size_t stride = entries / JUDGED_ENTRIES | 1;
    for (size_t e = 0; e < JUDGED_ENTRIES; e++) {
        const size_t first = (entries - 1 - e * stride % entries) * lanes;
        for (size_t lane = 0; lane < lanes; lane++) {
            const size_t seat = e * lanes + lane, k = first + lane;
            j->truth[seat] = p->slopes[k];
            for (size_t age = 0; age < p->depth; age++)
                j->past[age][seat] = p->rows[p->newest + age][k];
            j->across[seat] = 0;
            for (size_t i = 0; p->across && i < p->stages; i++)
                j->across[seat] += p->across[k / p->dim * p->stages + i] *
                                   p->rows[p->newest][i * p->dim + k % p->dim];
        }
    }
}

/* Sweeps go as the logarithm of the error, so that is what is averaged. The bits of a positive
 * double are near enough to its logarithm. */
static float rough_logarithm(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (float)(int32_t)(bits >> 44 & 0x7FFFF) / 256;
}

static void score_rule(predictor *p, const jury *j, size_t r, float memory)
{
    const rule *candidate = &p->rules[r];
    double miss[JUDGED_ENTRIES * ORBIT_LANES];
    for (size_t first = 0; first < JUDGED_ENTRIES * p->lanes; first += JUDGED_ENTRIES) {
        double guess[JUDGED_ENTRIES];
        for (size_t e = 0; e < JUDGED_ENTRIES; e++)
            guess[e] = candidate->depth ? 0 : j->across[first + e];
        for (size_t age = 0; age < candidate->depth; age++)
            for (size_t e = 0; e < JUDGED_ENTRIES; e++)
                guess[e] += candidate->weights[age] * j->past[age][first + e];
        /* A guess that is better than the slope's last few bits saves nothing more. */
        for (size_t e = 0; e < JUDGED_ENTRIES; e++)
            miss[first + e] =
                fabs(guess[e] - j->truth[first + e]) + 4 * DBL_EPSILON * fabs(j->truth[first + e]);
    }
    for (size_t lane = 0; lane < p->lanes; lane++) {
        double total = 0;
        for (size_t e = 0; e < JUDGED_ENTRIES; e++)
            total += miss[e * p->lanes + lane]; /* NOLINT(*uninitialized*): all are set above */
        float *score = &p->scores[r * p->lanes + lane];
        *score = (memory > 0 ? memory * *score : 0) + rough_logarithm(total);
    }
}

void predictor_hold_contest(predictor *p)
{
    const bool filling = p->seen <= (int64_t)p->depth;
    jury j;
    if (p->seen)
        summon(p, &j);
    for (size_t r = 0; r < p->rule_count; r++)
        if ((int64_t)MAXIMUM(p->rules[r].depth, 1) <= p->seen)
            score_rule(p, &j, r, filling ? 0 : 0.875F);
        else
            for (size_t lane = 0; lane < p->lanes; lane++)
                p->scores[r * p->lanes + lane] = FLT_MAX;
    follow_winners(p);
    const int64_t doubling = MINIMUM(MAXIMUM(p->seen, 1), CONTEST_INTERVAL);
    p->next_contest = p->seen < (int64_t)p->depth ? MINIMUM(p->seen + doubling, (int64_t)p->depth)
                                                  : p->seen + doubling;
}

static bool archive_part(archive *a, const char *name, const char *part, void *bytes, size_t size)
{
    char key[64];
    (void)snprintf(key, sizeof key, "%s.%s", name, part);
    return archive_optional(a, key, bytes, size);
}

void predictor_archive(archive *a, const char *name, predictor *p)
{
    int64_t counters[] = {p->seen, p->next_contest, (int64_t)p->newest};
    const bool whole =
        archive_part(a, name, "counters", counters, sizeof counters) &&
        archive_part(a, name, "history", p->history, p->depth * p->width * sizeof *p->history) &&
        archive_part(a, name, "scores", p->scores, p->rule_count * p->lanes * sizeof *p->scores);
    if (!a->restoring || !whole || counters[0] <= 0)
        return;
    archive_require(
        a, counters[2] >= 0 && counters[2] < (int64_t)p->depth && counters[0] < INT64_MAX / 2,
        "predictor.counters");
    p->seen = counters[0];
    p->next_contest = counters[1];
    p->newest = (size_t)counters[2];
    follow_winners(p);
}

void predictor_copy_lane(predictor *to, const predictor *from, lane_move move)
{
    copy_lane(move, to->history, from->history, from->depth * from->width);
    for (size_t k = 0; k < from->rule_count * ORBIT_LANES; k += ORBIT_LANES)
        to->scores[k + move.to] = from->scores[k + move.from];
    if (to->seen)
        follow_winners(to);
}
