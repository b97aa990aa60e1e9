#include "ensemble/batch.h"

#include "run/convoy.h"
#include "run/pace.h"
#include "step/abreast.h"
#include "tableau/blocks.h"

#include <string.h>

/* Past this, a bundle leaves the cache, and one orbit fills the vectors on its own. */
enum { LARGEST_IN_LANES = 64 };

enum { MOST_BUNDLES = 16 }; /* in a batch */

/* Then come the indicators of chaos, the final state, the largest errors, the outputs, the
 * crossings, and the reason's text.
 */
typedef struct record_head {
    int64_t index, steps, evaluations, crossings, standing, reason_size;
    double adjusted;
    ending stop;
} record_head;

typedef struct member {
    scope *scope;
    const ensemble *ensemble;
    int64_t index;
    const instance *instance;
    const double *y0;
    double adjusted;
    const run *run;
    const orbit *orbit;
    const char *refusal;
    journal *warnings;
    text crossings;
    readout outputs;
} member;

/* So many coupled stages fill the lanes on their own, and with orbits in the lanes each would wait
 * for the sweeps of the slowest. */
static bool stages_fill_lanes(scope *s, const scheme *c)
{
    return !c->kick_count && split_into_blocks(s, c->stages, c->A).largest > GLINT_LANE_GROUP / 2;
}

/* Such a bundle cannot refill its lanes or hold tangent vectors. */
static bool can_go_abreast(scope *s, const instance *in, const run_plan *plan)
{
    return !plan->stop_count && !chaos_vectors(&plan->chaos) &&
           abreast_suits_bundle(s, &plan->method->step, in);
}

/* Its spare lanes cost nothing, so a small ensemble is spread over many batches. */
static int64_t orbits_abreast(const roster *list)
{
    enum { FEWEST_ORBITS = 2, FEWEST_BATCHES = 32 };
    return MAXIMUM(FEWEST_ORBITS, MINIMUM(list->count / FEWEST_BATCHES, ORBIT_LANES));
}

/* Many bundles keep their lanes full as orbits stop, and many batches keep the threads busy. */
static int64_t bundles_in_batch(const run_plan *plan, const roster *list)
{
    const int64_t balanced = (int64_t)sqrt((double)list->count / (2 * ORBIT_LANES));
    return plan->stop_count ? MAXIMUM(1, MINIMUM(balanced, MOST_BUNDLES)) : 1;
}

/* They are measured once, when the whole bundle has ended. */
static bool has_batched_tangents(const instance *in, const run_plan *plan)
{
    const size_t vectors = chaos_vectors(&plan->chaos);
    return !vectors || (in->problem->variational.rhs_lanes && !plan->stop_count &&
                        vectors * in->self.dim <= LARGEST_IN_LANES);
}

/* Wider, as long as a bundle stays in the nearest cache, and the threads have batches enough. */
static size_t lanes_in_bundle(const run_plan *plan, const roster *list)
{
    enum { MOST_UNKNOWNS = 512, FEWEST_BATCHES = 16 };
    const bool may_widen =
        plan->method->step.kick_count && !plan->stop_count && !chaos_vectors(&plan->chaos);
    size_t lanes = may_widen ? MOST_ORBIT_LANES : ORBIT_LANES;
    while (lanes > ORBIT_LANES && (lanes * list->base->self.dim > MOST_UNKNOWNS ||
                                   list->count / (int64_t)lanes < FEWEST_BATCHES))
        lanes /= 2;
    return lanes;
}

ensemble ensemble_of(scope *s, const run_plan *plan, const roster *list,
                     const volatile sig_atomic_t *stop)
{
    const instance *base = list->base;
    const bool filled = stages_fill_lanes(s, &plan->method->step);
    const bool in_lanes = base->problem->table.rhs_lanes && plan->solvers.in_lanes &&
                          (!filled || can_go_abreast(s, base, plan)) &&
                          has_batched_tangents(base, plan) && !plan_is_uneven(plan) &&
                          base->self.dim <= LARGEST_IN_LANES &&
                          !(base->self.data && roster_sets_parameters(list)) &&
                          (!plan->method->step.kick_count || partition_is_batched(base->halves));
    const size_t lanes = in_lanes ? lanes_in_bundle(plan, list) : 1;
    const int64_t width = !in_lanes ? 1
                          : filled  ? orbits_abreast(list)
                                    : (int64_t)lanes * bundles_in_batch(plan, list);
    return (ensemble){plan, list, lanes, width, stop};
}

static void keep_crossing(void *context, const row *r)
{
    member *m = ((member **)context)[r->orbit];
    if (!r->event)
        return;
    text_append(&m->crossings, &r->t, sizeof r->t);
    text_append(&m->crossings, r->y, m->run->dim * sizeof *r->y);
    text_append(&m->crossings, r->errors, m->run->invariants * sizeof *r->errors);
    text_append(&m->crossings, readout_at(&m->outputs, r->t, r->y),
                m->outputs.list->names.count * sizeof(double));
}

/* A run of the members from `first` on, as many as there are lanes for. */
static run *launch(scope *s, member **all, size_t first, size_t total, size_t lanes)
{
    member **members = all + first;
    const size_t count = MINIMUM(total - first, lanes);
    entrant entrants[MOST_ORBIT_LANES] = {0};
    for (size_t i = 0; i < count; i++) {
        members[i]->warnings = journal_new(s, true);
        entrants[i] = (entrant){members[i]->warnings->scope, members[i]->instance, members[i]->y0};
    }
    run *r = run_new(s, (*all)->ensemble->plan, entrants, count, lanes);
    r->on_row = keep_crossing;
    r->context = all;
    for (size_t i = 0; i < count; i++) {
        r->orbits[i].number = first + i;
        members[i]->run = r;
        members[i]->orbit = &r->orbits[i];
        members[i]->crossings = text_new(s);
    }
    return r;
}

static void run_together(scope *s, const ensemble *e, member **members, size_t count, size_t lanes)
{
    run *runs[MOST_BUNDLES] = {launch(s, members, 0, count, lanes)};
    if (lanes == 1 || !e->plan->stop_count) {
        if (pace_run(*runs, e->stop, NULL, NULL))
            run_finish(*runs);
        return;
    }
    size_t bundles = 1;
    for (; bundles * lanes < count; bundles++)
        runs[bundles] = launch(s, members, bundles * lanes, count, lanes);
    convoy_run(runs, bundles, e->stop);
    for (run **r = runs; r < runs + bundles; r++)
        for (const orbit *o = (*r)->orbits; o < (*r)->orbits + (*r)->count; o++) {
            members[o->number]->run = *r;
            members[o->number]->orbit = o;
        }
}

static void enrol(void *context)
{
    member *m = context;
    m->instance = roster_member(m->scope, m->ensemble->roster, m->index, &m->y0, &m->adjusted);
    m->outputs = readout_new(m->scope, &m->ensemble->plan->outputs, m->instance);
}

static void run_alone(void *context)
{
    member *m = context;
    run_together(m->scope, m->ensemble, &m, 1, 1);
}

/* Keeps what stops the job as the orbit's failure. */
static glint_status attempt(member *m, void (*job)(void *))
{
    glint_error error;
    if (scope_try(m->scope, job, m, &error))
        return GLINT_OK;
    m->refusal = text_of(m->scope, "%s", error.message);
    return error.status;
}

/* An enrolled orbit's inputs were accepted, so a refusal now, such as that of a solver that cannot
 * start, is one of the whole ensemble. */
static void attempt_alone(member *m)
{
    if (attempt(m, run_alone) == GLINT_BAD_INPUT)
        refuse(m->scope, "%s", m->refusal);
}

static standing standing_of_member(const member *m)
{
    if (!m->refusal && !m->y0)
        return (standing){GRADE_SKIPPED};
    const char *failure = m->refusal ? m->refusal : m->orbit->failure;
    return standing_of(failure, failure ? NULL : journal_doubt(m->warnings));
}

static void write_results(text *out, const member *m)
{
    const run_plan *plan = m->ensemble->plan;
    text_append(out, m->orbit->indicators, chaos_width(&plan->chaos) * sizeof(double));
    text_append(out, m->orbit->y, m->run->dim * sizeof(double));
    for (size_t k = 0; k < m->run->invariants; k++)
        text_append(out, &m->orbit->trackers[k].max_error, sizeof(double));
    text_append(out, readout_at(&m->outputs, orbit_end(m->run, m->orbit), m->orbit->y),
                plan->outputs.names.count * sizeof(double));
}

static void write_record(text *out, const member *m)
{
    const standing status = standing_of_member(m);
    const char *reason = status.reason;
    const bool finished = m->run && (status.grade == GRADE_OK || status.grade == GRADE_DOUBTFUL);
    const outset *origin = m->ensemble->roster->start;
    const size_t width = result_width(m->ensemble);
    const size_t length = reason ? strlen(reason) : 0, padded = reason ? (length / 8 + 1) * 8 : 0;
    const record_head head = {m->index,
                              m->run ? run_steps(m->run) : 0,
                              m->run ? run_evaluations(m->run) / (int64_t)m->run->count : 0,
                              (int64_t)(m->crossings.length / (1 + width) / sizeof(double)),
                              status.grade,
                              (int64_t)padded,
                              m->y0 && origin->level ? m->adjusted : (double)NAN,
                              finished && m->orbit->stop.by ? m->orbit->stop : (ending){.t = NAN}};
    text_append(out, &head, sizeof head);
    if (finished)
        write_results(out, m);
    for (size_t k = 0; !finished && k < chaos_width(&m->ensemble->plan->chaos) + width; k++)
        text_append(out, &(double){NAN}, sizeof(double));
    text_append(out, m->crossings.bytes, m->crossings.length);
    text_append(out, reason, length);
    text_append(out, (char[8]){0}, padded - length);
}

text batch_run(scope *s, const ensemble *e, int64_t first)
{
    const size_t count = (size_t)MINIMUM(e->width, e->roster->count - first);
    scope *work = scope_child(s);
    member *members = NEW(work, member, count), **enrolled = NEW(work, member *, count);
    size_t riders = 0;
    for (size_t i = 0; i < count; i++) {
        members[i] = (member){.scope = work, .ensemble = e, .index = first + (int64_t)i};
        attempt(&members[i], enrol);
        if (!members[i].refusal && members[i].y0)
            enrolled[riders++] = &members[i];
    }
    if (e->lanes > 1 && riders && !*e->stop)
        run_together(work, e, enrolled, riders, e->lanes);
    for (size_t i = 0; i < riders && !*e->stop; i++)
        if (e->lanes == 1 || enrolled[i]->orbit->failure)
            attempt_alone(enrolled[i]);
    text results = text_new(s);
    const bool abandoned = *e->stop;
    for (size_t i = 0; i < count && !abandoned; i++)
        write_record(&results, &members[i]);
    scope_close(work);
    return results;
}

const char *batch_read(const ensemble *e, const char *bytes, orbit_result *result)
{
    record_head head;
    memcpy(&head, bytes, sizeof head);
    const double *indicators = (const void *)(bytes + sizeof head),
                 *y = indicators + chaos_width(&e->plan->chaos), *rows = y + result_width(e);
    const char *reason = (const char *)(rows + (size_t)head.crossings * (1 + result_width(e)));
    *result = (orbit_result){head.index,
                             head.steps,
                             head.evaluations,
                             head.crossings,
                             {(grade)head.standing, reason},
                             head.adjusted,
                             indicators,
                             y,
                             y + e->roster->base->self.dim,
                             rows,
                             head.stop};
    return reason + head.reason_size;
}
