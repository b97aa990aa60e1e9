#include "step/stepper.h"

#include "solver/judge.h"
#include "solver/newton.h"
#include "step/abreast.h"
#include "step/serial.h"
#include "step/splitter.h"
#include "tableau/blocks.h"

#include <string.h>

static void *solver_memory(const stepper *st, size_t *size)
{
    *size = 0;
    return st->solver_state && st->solver->memory ? st->solver->memory(st->solver_state, size)
                                                  : NULL;
}

/* Solvers are created at the step size 1, so that what they prepare is the same in a resumed run.
 */
static void use_solver(stepper *st, size_t index)
{
    st->solver = st->solvers[index];
    if (!st->solver_states[index] && st->system.block_count) {
        char message[1024] = "";
        const double step = st->step;
        plan_set_step(st, 1);
        void *state = st->solver->create(&st->system, message, sizeof message);
        plan_set_step(st, step);
        if (!state)
            fail(st->scope,
                 index || !strcmp(message, "out of memory") ? GLINT_FAILED : GLINT_BAD_INPUT,
                 "%sthe solver %s cannot start: %.1000s",
                 index ? "fixed point does not converge, and " : "", st->solver->name, message);
        if (st->solver->destroy)
            scope_defer(st->scope, st->solver->destroy, state);
        st->solver_states[index] = state;
    }
    st->solver_state = st->solver_states[index];
    size_t size;
    void *memory = solver_memory(st, &size);
    if (memory)
        memset(memory, 0, size);
}

static specialist find_specialist(const stepper *st)
{
    const specialist found = abreast_specialist(st);
    return found.kernel ? found : serial_specialist(st);
}

/* Once the rows have left the cache, reading a history costs about as much as the sweeps on
 * positions that it saves, and it would double the memory. */
static bool is_worth_predicting(const instance *in, solver_choice solvers, size_t largest_block)
{
    enum { HUGE_DIMENSION = 1 << 20 };
    return in->self.dim < HUGE_DIMENSION || largest_block > 1 || !solvers.by_halves ||
           !in->halves || !is_second_order(in->halves);
}

stepper *stepper_new(scope *s, const scheme *c, const instance *in, solver_choice solvers,
                     bool continues)
{
    const size_t largest_block = split_into_blocks(s, c->stages, c->A).largest;
    stepper *st = NEW(s, stepper, 1);
    *st = (stepper){.scope = s,
                    .scheme = c,
                    .instance = in,
                    .dim = in->self.dim,
                    .kernel = KERNEL_FOR(in->problem->simd, take_steps),
                    .system = {.problem = &in->problem->table,
                               .instance = &in->self,
                               .simd = in->problem->simd,
                               .evaluations = &st->evaluations},
                    .solvers = {solver_first(solvers, in, largest_block),
                                in->lanes > 1 ? NULL : solvers.fallback}};
    plan_steps(st, continues && is_worth_predicting(in, solvers, largest_block));
    if (c->kick_count)
        splitter_attach(st);
    if (st->system.block_count)
        judge_appoint(s, &st->system, in->lanes);
    if (solvers.by_halves)
        st->specialist = find_specialist(st);
    use_solver(st, 0);
    return st;
}

void stepper_reset(stepper *st, double from, double step, int64_t count)
{
    if (step != st->step)
        plan_set_step(st, step);
    st->from = from;
    st->count = count;
    st->switched_at = 0;
    use_solver(st, 0);
    if (st->predictor)
        predictor_forget(st->predictor);
    if (st->specialist.forget)
        st->specialist.forget(st->specialist.state);
}

void stepper_load(stepper *st, const double *rows)
{
    memcpy(st->rows, rows, (1 + st->scheme->inputs) * st->dim * sizeof *rows);
}

static const char *describe_slope(const stepper *st, const double *slope, double t)
{
    for (size_t k = 0; k < st->dim; k++)
        if (!isfinite(slope[k]))
            return text_of(st->scope, "f is %s in the component %s, in a stage at t = %s",
                           format_double(slope[k]).text, state_name(st->scope, st->instance, k),
                           format_double(t).text);
    return NULL;
}

/* The first slope, of the blocks before `end`, that is not finite. */
static const char *find_bad_slope(const stepper *st, const planned_block *end)
{
    const char *fault = NULL;
    for (const planned_block *b = st->blocks; b < end && !fault; b++)
        for (size_t i = 0; i < b->block.stages && !fault; i++)
            fault = describe_slope(st, b->block.slopes + i * st->dim, b->times[i]);
    return fault;
}

static const char *describe_refusal(const stepper *st, double t)
{
    return text_of(st->scope, "f reports a failure at t = %s", format_double(t).text);
}

/* An iteration that diverges also ends in NaN. But if f fails before any iteration, it is at fault.
 */
static const char *find_fault_of_f(stepper *st, const planned_block *b)
{
    const char *fault = find_bad_slope(st, b);
    for (size_t i = 0; i < b->block.stages && !fault; i++) {
        for (size_t k = 0; k < st->dim; k++)
            st->next[k] = b->block.base[k] + b->block.offsets[i * st->dim + k];
        fault = instance_slope(st->instance, b->times[i], st->next, b->block.slopes)
                    ? describe_slope(st, b->block.slopes, b->times[i])
                    : describe_refusal(st, b->times[i]);
    }
    return fault;
}

static const char *describe_overflow(const stepper *st)
{
    const char *fault = find_bad_slope(st, st->blocks + st->block_count);
    size_t k = 0;
    while (k + 1 < st->dim && isfinite(st->rows[st->dim + k] + st->next[k]))
        k++;
    return fault ? fault
                 : text_of(st->scope, "the component %s overflows",
                           state_name(st->scope, st->instance, k));
}

static step_kernel *best_kernel(const stepper *st)
{
    const specialist *special = &st->specialist;
    return special->kernel && !st->switched_at && (special->can_be_steered || !st->steered)
               ? special->kernel
               : st->kernel;
}

const char *stepper_advance(stepper *st, int64_t target)
{
    for (;;) {
        const step_result result = best_kernel(st)(st, target);
        if (result == STEP_TAKEN)
            return NULL;
        if (st->splitter)
            return splitter_describe_fault(st);
        if (result == STEP_NOT_FINITE)
            return describe_overflow(st);
        if (result == STEP_F_FAILED)
            return describe_refusal(st, st->failed_block->times[0]);
        if (result == STEP_ABANDONED && st->solver == &newton_solver)
            return "out of memory for the sparse factors of Newton's matrix";
        const char *fault = find_fault_of_f(st, st->failed_block);
        if (fault)
            return fault;
        if (result == STEP_ABANDONED || st->switched_at || !st->solvers[1])
            return text_of(st->scope, "the %s iteration does not converge; try a smaller step%s",
                           st->solver->name, st->solver->memory ? "" : ", or --solver newton");
        use_solver(st, 1);
        st->switched_at = st->count + 1;
    }
}

step_result stepper_attempt(stepper *st, double from, double step)
{
    const int64_t count = st->count;
    st->steered = true;
    st->from = from;
    st->count = 0;
    st->step = step;
    if (!st->specialist.can_be_steered)
        plan_set_step(st, step);
    const step_result result = best_kernel(st)(st, 1);
    st->count = count;
    return result;
}

void stepper_archive(archive *a, stepper *st)
{
    ARCHIVE(a, "stepper.count", st->count);
    ARCHIVE(a, "stepper.switched_at", st->switched_at);
    archive_bytes(a, "stepper.rows", st->rows,
                  (1 + st->scheme->inputs) * st->dim * sizeof *st->rows);
    archive_require(a, st->count >= 0 && (!st->switched_at || st->solvers[1]), "stepper.count");
    if (a->restoring && st->switched_at)
        use_solver(st, 1);
    if (st->predictor)
        predictor_archive(a, "predictor", st->predictor);
    if (st->specialist.archive)
        st->specialist.archive(a, st->specialist.state);
    size_t size;
    void *memory = solver_memory(st, &size);
    if (memory)
        archive_optional(a, "solver.memory", memory, size);
}

void stepper_copy_lane(stepper *to, const stepper *from, lane_move move)
{
    copy_lane(move, to->rows, from->rows, (1 + from->scheme->inputs) * from->dim);
    copy_lane(move, to->next, from->next, from->dim);
    if (to->bend_limits) {
        copy_lane(move, to->bend_limits, from->bend_limits, from->dim);
        copy_lane(move, to->taken, from->taken, from->dim);
    }
    if (to->predictor)
        predictor_copy_lane(to->predictor, from->predictor, move);
    if (to->splitter)
        to->splitter->forced_at = NAN;
    if (to->splitter && to->splitter->inverse_masses)
        copy_lane(move, to->splitter->inverse_masses, from->splitter->inverse_masses,
                  from->instance->halves->count);
}
