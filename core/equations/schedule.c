#include "equations/schedule.h"

static bool is_sum(expression_node node)
{
    return node.op == OP_ADD || node.op == OP_SUBTRACT;
}

/* The roots, and the partial sums that lead to them. */
static bool *find_goals(scope *s, const expression_graph *g, const expression *roots, size_t count)
{
    bool *goal = NEW(s, bool, g->count), *term = NEW(s, bool, g->count);
    for (size_t i = 0; i < count; i++)
        goal[roots[i]] = term[roots[i]] = true;
    for (size_t x = g->count; x-- > 0;) {
        const expression_node node = g->nodes[x];
        const bool linear = is_sum(node) || node.op == OP_NEGATE ||
                            (node.op == OP_MULTIPLY && graph_constant(g, node.left));
        goal[x] |= term[x] && is_sum(node);
        for (int side = 0; term[x] && linear && side < operand_count(node.op); side++)
            term[graph_operand(g, (expression)x, side)] = true;
    }
    return goal;
}

/* Goals come in the order of their making, and all else as late as it can. A term of an energy is
 * then computed, differentiated and added to its forces in one stretch, so that little waits. */
static void put_in_order(scope *s, const expression_graph *g, const bool *goal, schedule *plan)
{
    bool *done = NEW(s, bool, g->count);
    expression *pending = NEW(s, expression, g->count);
    for (expression x = 0; x < g->count; x++)
        done[x] = !operand_count(g->nodes[x].op);
    for (expression x = 0; x < g->count; x++) {
        pending[0] = x;
        for (size_t depth = goal[x] && !done[x]; depth;) {
            const expression top = pending[depth - 1];
            const expression_node node = g->nodes[top];
            if (!done[node.left]) {
                pending[depth++] = node.left;
            } else if (operand_count(node.op) == 2 && !done[node.right]) {
                pending[depth++] = node.right;
            } else {
                done[top] = true;
                plan->part[top] = plan->length / PART_LENGTH;
                plan->order[plan->length++] = top;
                depth--;
            }
        }
    }
}

/* A slot serves again from the operation that last reads it. */
static void assign_slots(scope *s, const expression_graph *g, schedule *plan)
{
    size_t *last_use = NEW(s, size_t, g->count), *vacant = NEW(s, size_t, plan->length);
    size_t vacancies = 0;
    for (size_t k = 0; k < plan->length; k++)
        for (int side = 0; side < operand_count(g->nodes[plan->order[k]].op); side++)
            last_use[graph_operand(g, plan->order[k], side)] = k;
    for (size_t k = 0; k < plan->length; k++) {
        const expression x = plan->order[k];
        for (int side = 0; side < operand_count(g->nodes[x].op); side++) {
            const expression used = graph_operand(g, x, side);
            if (plan->slot[used] && last_use[used] == k && (!side || used != g->nodes[x].left))
                vacant[vacancies++] = plan->slot[used];
        }
        if (last_use[x] / PART_LENGTH > plan->part[x])
            plan->slot[x] = vacancies ? vacant[--vacancies] : plan->slot_count++;
    }
}

schedule schedule_new(scope *s, const expression_graph *g, const expression *roots, size_t count,
                      size_t first_slot)
{
    schedule plan = {.order = NEW(s, expression, g->count),
                     .part = NEW(s, size_t, g->count),
                     .slot = NEW(s, size_t, g->count),
                     .slot_count = first_slot};
    scope *work = scope_child(s);
    put_in_order(work, g, find_goals(work, g, roots, count), &plan);
    assign_slots(work, g, &plan);
    scope_close(work);
    return plan;
}
