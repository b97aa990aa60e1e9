#include "solver/judge.h"

#include "solver/roughness.h"

enum { MOST_SWEEPS = 1000, PATIENCE = 12 };

/* In units of the noise: a move in the last bit, and the most that a level one may be. */
static const double LAST_BIT = 4, WIDEST_MARGIN = 4096;

/* Hamiltonian iterations gain only every second sweep, so one idle sweep proves nothing. */
typedef struct lane_record {
    int sweeps;
    int idle;     /* sweeps since the largest excess set a new low */
    int hopeless; /* sweeps since any unexplained component did */
    double least_excess;
    double first_level; /* the largest excess of the first few hopeless sweeps */
    bool measured;      /* whether there has been a stall, at which the noise was measured */
    bool measured_near; /* whether that was at the solution, so that it still holds */
    int measured_idle;  /* the longest stall at which it was */
    size_t ladders;     /* the times that roughness was measured */
} lane_record;

typedef struct judge {
    noise noise;
    double *lows; /* of each component's excess; 0 until it has one */
    lane_record *lanes;
} judge;

void judge_resume(const glint_system *system, size_t lane, history past)
{
    const judge *j = system->judge_state;
    j->lanes[lane] = (lane_record){.idle = (int)past, .ladders = j->lanes[lane].ladders};
    for (size_t k = lane; k < j->noise.dim; k += j->noise.lanes)
        j->lows[k] = j->noise.envelope[k] = j->noise.inherited[k] = 0;
}

void judge_begin(const glint_system *system, size_t lane, history past)
{
    const judge *j = system->judge_state;
    j->lanes[lane].ladders = 0;
    for (size_t k = lane; k < j->noise.dim; k += j->noise.lanes)
        j->noise.rough[k] = 0;
    judge_resume(system, lane, past);
}

/* Each component has its own record, so that none masks another's progress. One that moves for
 * the first time counts too: a front is running down the tail of a chain. */
static bool note_lows(const judge *j, size_t lane)
{
    const noise *n = &j->noise;
    bool any = false;
    for (size_t k = lane; k < n->dim; k += n->lanes) {
        const double excess = n->move[k] / noise_level(n, k);
        if (excess > NOISE_MARGIN && (j->lows[k] == 0 || excess < 0.9 * j->lows[k])) {
            j->lows[k] = excess;
            any = true;
        }
    }
    return any;
}

static void note_progress(const judge *j, size_t lane, double excess)
{
    lane_record *r = &j->lanes[lane];
    const bool first = r->sweeps++ == 0, lower = excess < 0.9 * r->least_excess;
    if (!first)
        r->idle = lower ? 0 : r->idle + 1;
    if (first || lower)
        r->least_excess = excess;
    r->hopeless = note_lows(j, lane) || lower ? 0 : r->hopeless + 1;
    if (r->hopeless == 0 || (r->hopeless <= 3 && excess > r->first_level))
        r->first_level = excess;
}

/* Roughness is dear to measure, so after one try it waits until nothing else is gaining. */
static bool may_be_rough(const lane_record *r)
{
    return r->hopeless == PATIENCE ||
           (r->idle >= KEEPS_STALLING && (r->ladders == 0 || !r->measured || r->hopeless > 0));
}

/* Returns the excess that is left. */
static double measure(const judge *j, const sweep_record *sweep)
{
    const noise *n = &j->noise;
    lane_record *r = &j->lanes[sweep->lane];
    noise_trace(n, sweep);
    double excess = noise_excess(n, sweep->lane);
    if (excess > NOISE_MARGIN && may_be_rough(r)) {
        roughness_measure(n, sweep, r->ladders);
        if (noise_excess(n, sweep->lane) > NOISE_MARGIN)
            roughness_measure_flat(n, sweep, r->ladders);
        r->ladders++;
        noise_trace(n, sweep);
        excess = noise_excess(n, sweep->lane);
    }
    r->measured = true;
    r->measured_idle = MAXIMUM(r->measured_idle, r->idle);
    r->measured_near = excess <= WIDEST_MARGIN;
    return excess;
}

static bool is_settled(const lane_record *r, double excess)
{
    const bool stalled = r->idle >= HAS_STALLED;
    return excess <= (stalled ? NOISE_MARGIN : r->measured ? LAST_BIT : 0);
}

/* Probes cost evaluations, so a long stall has them at doubling intervals, and a slow iteration
 * does not have them anew at each of its short stalls. */
static bool needs_measuring(const lane_record *r, double excess)
{
    if (is_settled(r, excess))
        return r->measured && !r->measured_near;
    return r->hopeless == PATIENCE || r->idle >= MAXIMUM(HAS_STALLED, 2 * r->measured_idle);
}

glint_verdict judge_sweep(const glint_system *system, const sweep_record *sweep)
{
    const judge *j = system->judge_state;
    lane_record *r = &j->lanes[sweep->lane];
    if (r->sweeps == MOST_SWEEPS || !noise_survey(&j->noise, sweep))
        return GLINT_DIVERGED;
    double excess = noise_excess(&j->noise, sweep->lane);
    note_progress(j, sweep->lane, excess);
    if (needs_measuring(r, excess))
        excess = measure(j, sweep);
    if (is_settled(r, excess))
        return GLINT_CONVERGED;
    if (r->hopeless < PATIENCE)
        return GLINT_GO_ON;
    /* An iteration that barely contracts piles up its noise. Unlike divergence, that is level. */
    return excess <= WIDEST_MARGIN && excess <= 2 * r->first_level ? GLINT_CONVERGED
                                                                   : GLINT_DIVERGED;
}

const noise *judge_noise(const glint_system *system)
{
    return &((const judge *)system->judge_state)->noise;
}

static glint_verdict judge_for_plugin(const glint_system *system, const glint_block *block,
                                      const glint_sweep *sweep)
{
    if (sweep->index == 0)
        judge_begin(system, 0, JUST_BEGUN);
    const double *neighbour = sweep->index ? sweep->last_values : sweep->values;
    const glint_verdict verdict =
        judge_sweep(system, &(sweep_record){block, sweep->values, sweep->images, neighbour, 0});
    const noise *n = judge_noise(system);
    for (size_t k = 0; sweep->noise && k < n->dim; k++)
        sweep->noise[k] = noise_level(n, k);
    return verdict;
}

void judge_appoint(scope *s, glint_system *system, size_t lanes)
{
    judge *j = NEW(s, judge, 1);
    *j = (judge){noise_new(s, system, lanes), noise_rows(s, 1, system->instance->dim),
                 NEW(s, lane_record, lanes)};
    system->judge = judge_for_plugin;
    system->judge_state = j;
}
