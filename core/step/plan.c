#include "step/plan.h"

#include "tableau/blocks.h"

typedef struct planner {
    stepper *st;
    size_t *row_of; /* the inverse of stage_at */
    double *sums;   /* a row for each stage of the largest block */
} planner;

static void add_term(stepper *st, double entry, const double *weight, const double *row)
{
    if (entry == 0)
        return;
    st->recipes[st->term_count] = (term_recipe){entry, weight};
    st->terms[st->term_count++].row = row;
}

/* The first value is left out: it is the base that every sum is added to. The newest slope comes
 * last, so that the rest of the sum need not wait for it. */
static combination combine(const planner *p, const stage_blocks *blocks, size_t earlier_blocks,
                           const double *of_values, const double *of_slopes)
{
    stepper *st = p->st;
    term *first = st->terms + st->term_count;
    for (size_t j = 1; j < st->scheme->inputs; j++)
        add_term(st, of_values[j], NULL, st->rows + (1 + j) * st->dim);
    for (const stage_block *b = blocks->items; b < blocks->items + earlier_blocks; b++)
        for (size_t i = 0; i < b->size; i++) {
            const size_t row = p->row_of[b->stages[i]];
            add_term(st, of_slopes[b->stages[i]], &st->weights[row], st->slopes + row * st->dim);
        }
    return (combination){first, st->terms + st->term_count};
}

static planned_block plan_block(const planner *p, const stage_blocks *blocks, size_t index)
{
    stepper *st = p->st;
    const scheme *c = st->scheme;
    const stage_block *b = &blocks->items[index];
    const size_t m = b->size, row = p->row_of[b->stages[0]];
    planned_stage *stages = NEW(st->scope, planned_stage, m);
    double *coupling = NEW(st->scope, double, m *m), *times = NEW(st->scope, double, m);
    for (size_t i = 0; i < m; i++) {
        const size_t stage = b->stages[i];
        const double *A = c->A + stage * c->stages;
        stages[i] = (planned_stage){combine(p, blocks, index, c->U + stage * c->inputs, A),
                                    p->sums + i * st->dim, c->abscissae[stage]};
        for (size_t j = 0; j < m; j++)
            coupling[i * m + j] = A[b->stages[j]];
    }
    const glint_block block = {.index = st->system.block_count,
                               .stages = m,
                               .matrix = coupling,
                               .weights = st->weights + row,
                               .times = times,
                               .base = st->rows + st->dim,
                               .offsets = p->sums,
                               .slopes = st->slopes + row * st->dim};
    return (planned_block){block, stages, times, b->implicit};
}

static void order_rows(const planner *p, const stage_blocks *blocks)
{
    size_t next_row[] = {blocks->implicit_stages, 0};
    for (const stage_block *b = blocks->items; b < blocks->items + blocks->count; b++)
        for (size_t i = 0; i < b->size; i++) {
            const size_t row = next_row[b->implicit]++;
            p->row_of[b->stages[i]] = row;
            p->st->stage_at[row] = b->stages[i];
        }
}

static size_t most_terms(const scheme *c)
{
    size_t count = (c->stages + c->outputs) * c->inputs + c->outputs * c->stages;
    for (size_t i = 0; i < c->stages * c->stages; i++)
        count += c->A[i] != 0;
    return count;
}

static void add_predictor(stepper *st)
{
    const scheme *c = st->scheme;
    double *abscissae =
        st->system.block_count == 1 ? NEW(st->scope, double, st->implicit_stages) : NULL;
    for (size_t row = 0; abscissae && row < st->implicit_stages; row++)
        abscissae[row] = c->abscissae[st->stage_at[row]];
    st->predictor = predictor_new(st->scope, c, st->implicit_stages, abscissae, st->dim,
                                  st->instance->lanes, st->slopes);
}

void plan_steps(stepper *st, bool predicts)
{
    scope *s = st->scope;
    const scheme *c = st->scheme;
    const stage_blocks blocks = split_into_blocks(s, c->stages, c->A);
    st->rows = NEW(s, double, (1 + MAXIMUM(c->inputs, c->outputs)) * st->dim);
    st->next = NEW(s, double, c->outputs * st->dim);
    st->slopes = NEW(s, double, c->stages * st->dim + ORBIT_LANES);
    st->weights = NEW(s, double, c->stages);
    st->stage_at = NEW(s, size_t, c->stages);
    st->terms = NEW(s, term, most_terms(c));
    st->recipes = NEW(s, term_recipe, most_terms(c));
    st->implicit_stages = blocks.implicit_stages;
    const planner p = {st, NEW(s, size_t, c->stages), NEW(s, double, blocks.largest * st->dim)};
    order_rows(&p, &blocks);

    const glint_block **implicit = NEW(s, const glint_block *, blocks.count);
    st->system.blocks = implicit;
    st->blocks = NEW(s, planned_block, blocks.count);
    for (; st->block_count < blocks.count; st->block_count++) {
        planned_block *b = &st->blocks[st->block_count];
        *b = plan_block(&p, &blocks, st->block_count);
        if (b->implicit)
            implicit[st->system.block_count++] = &b->block;
    }
    st->outputs = NEW(s, combination, c->outputs);
    for (size_t j = 0; j < c->outputs; j++)
        st->outputs[j] =
            combine(&p, &blocks, blocks.count, c->V + j * c->inputs, c->B + j * c->stages);
    if (predicts && blocks.implicit_stages)
        add_predictor(st);
}

void plan_pauses(stepper *st)
{
    st->taken = NEW(st->scope, double, st->scheme->outputs * st->dim);
    st->bend_limits = NEW(st->scope, double, st->dim);
    for (size_t k = 0; k < st->dim; k++)
        st->bend_limits[k] = INFINITY;
}

void plan_set_step(stepper *st, double step)
{
    st->step = step;
    for (size_t row = 0; row < st->scheme->stages; row++)
        st->weights[row] = step * st->scheme->weights[st->stage_at[row]];
    for (size_t i = 0; i < st->term_count; i++) {
        const term_recipe recipe = st->recipes[i];
        st->terms[i].coefficient = recipe.weight ? recipe.entry * *recipe.weight : recipe.entry;
    }
}
