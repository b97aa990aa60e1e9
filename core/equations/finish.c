#include "equations/finish.h"

#include "algebra/derivative.h"
#include "base/limits.h"
#include "equations/start.h"

/* Up to these, equations that are written out run faster than loops, and compile as soon. */
enum { SMALL_STATE = 64, FEW_OPERATIONS = 1000 };

/* A function with loops is not cut into parts, and the compiler's time grows faster than it. */
enum { MOST_BESIDE_LOOPS = 5000 };

static size_t distinct_operations(scope *s, const equations *e)
{
    const size_t count =
        e->terms.count + e->start.count + e->invariant_names.count + e->output_names.count;
    expression *roots = NEW(s, expression, count + 1), *next = roots;
    for (size_t k = 0; k < e->terms.count; k++)
        *next++ = e->terms.items[k].value;
    for (size_t k = 0; k < e->start.count; k++)
        *next++ = e->start.items[k].value;
    for (size_t k = 0; k < e->invariant_names.count; k++)
        *next++ = e->invariants[k];
    for (size_t k = 0; k < e->output_names.count; k++)
        *next++ = e->outputs[k];
    *next = e->H;
    const bool *reached = graph_reachable(s, e->graph, roots, count + 1);
    size_t operations = e->terms.count;
    for (size_t x = 0; x < e->graph->count; x++)
        operations += reached[x] && operand_count(e->graph->nodes[x].op);
    return operations;
}

bool is_better_written_out(scope *s, lowering *w, equations *e)
{
    if (!w->has_loops && !w->obstacle)
        return false;
    if (!w->obstacle && distinct_operations(s, e) > MOST_BESIDE_LOOPS)
        w->obstacle = "many of the equations are written out already";
    if (!w->obstacle && e->start.count && !order_start(s, e))
        w->obstacle = "initial values build on their own array";
    if (w->obstacle && (e->state.count > MAX_EQUATIONS || w->operations > MAX_EXPRESSION_NODES))
        refuse(s,
               "%s, so there can be no loops; and written out, the file passes the limit of %d "
               "equations or of %d operations",
               w->obstacle, MAX_EQUATIONS, MAX_EXPRESSION_NODES);
    return w->obstacle || (e->state.count <= SMALL_STATE && w->operations <= FEW_OPERATIONS);
}

static void derive_terms(scope *s, equations *e)
{
    e->terms = terms_gradient(s, e->loops, e->H);
    for (size_t k = 0; k < e->terms.count; k++) {
        summand *t = &e->terms.items[k];
        if (locate(e->loops, t->row).array->first >= e->state.count / 2)
            t->value = graph_negate(e->graph, t->value);
    }
    e->H_by_t = derivative_by_time(s, e->loops, e->H);
}

static void derive_slopes(scope *s, equations *e)
{
    const size_t dim = e->state.count, half = dim / 2;
    const expression *dH = gradient(s, e->graph, e->H, dim);
    e->slopes = NEW(s, expression, dim);
    for (size_t i = 0; i < half; i++) {
        e->slopes[i] = graph_negate(e->graph, dH[half + i]);
        e->slopes[half + i] = dH[i];
    }
    e->H_by_t = facts_of(e->loops, e->H).traits & ON_TIME
                    ? gradient(s, e->graph, e->H, dim + 1)[dim]
                    : graph_number(e->graph, real_of(0));
}

void finish_model(scope *s, const lowering *w, equations *e)
{
    for (size_t k = 0; k < e->parameters.count; k++)
        if (e->is_size[k])
            e->defaults[k] = w->sizes.values[k];
    if (w->has_loops && e->hamiltonian)
        derive_terms(s, e);
    if (w->has_loops)
        return;
    if (e->state.count > MAX_EQUATIONS)
        refuse(s, "there are %zu equations written out; the limit is %d", e->state.count,
               MAX_EQUATIONS);
    if (!e->slopes && e->hamiltonian)
        derive_slopes(s, e);
    else if (!e->slopes)
        e->slopes = terms_by_row(s, e->graph, e->terms);
    if (e->start.count && !e->initial) {
        e->initial = terms_by_row(s, e->graph, e->start);
        resolve_initial(s, e);
    }
    e->loops = NULL;
}
