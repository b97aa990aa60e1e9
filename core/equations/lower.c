#include "equations/lower.h"

#include "base/limits.h"
#include "equations/bounds.h"

enum { LONGEST_UNROLLED = 3, MOST_CUTS = 8, MOST_TRIALS = 2000 };

/* A written index and what it stands for: a number, or an expression in the indices of loops. */
typedef struct binding {
    const struct binding *outer;
    expression index, value;
    size_t serial;
} binding;

/* A result holds while its binding is the newest, or for good if it read no binding from outside.
 */
typedef struct memo {
    expression value;
    size_t serial, oldest_read; /* a serial of 0 marks an empty one */
} memo;

typedef struct lowering_state {
    scope *place;
    const binding *bound;
    size_t bindings, oldest_read, trials, written_out;
    int depth, level;
    memo *memos;
    size_t memo_capacity;
} lowering_state;

static expression descend(lowering *w, expression x);

static expression number(lowering *w, double value)
{
    return graph_number(w->sizes.loops->graph, real_of(value));
}

static memo *memo_for(lowering *w, expression x)
{
    lowering_state *at = w->state;
    at->memos = scope_reserve(w->sizes.loops->graph->owner, at->memos, &at->memo_capacity, x + 1,
                              sizeof(memo));
    return &at->memos[x];
}

static expression with_index(lowering *w, expression index, expression value, expression body)
{
    lowering_state *at = w->state;
    const binding b = {at->bound, index, value, ++at->bindings};
    at->bound = &b;
    const expression result = descend(w, body);
    at->bound = b.outer;
    return result;
}

static expression bound_value(lowering_state *at, expression index)
{
    const binding *b = at->bound;
    while (b->index != index)
        b = b->outer;
    at->oldest_read = MINIMUM(at->oldest_read, b->serial);
    return b->value;
}

/* Each element's formula is lowered once. One that needs its own array is left as it is written,
 * unless its index is a number. */
static expression defined_element(lowering *w, const stretch *by, expression element,
                                  expression index)
{
    lowering_state *at = w->state;
    if (memo_for(w, element)->serial)
        return memo_for(w, element)->value;
    for (const binding *b = at->bound; b; b = b->outer)
        if (b->index == by->index && b->value == index)
            refuse(at->place, "%s depends on itself", by->place);
        else if (b->index == by->index && !graph_constant(w->sizes.loops->graph, index))
            return element;
    const size_t oldest_read = at->oldest_read;
    const expression value = with_index(w, by->index, index, by->value);
    at->oldest_read = oldest_read;
    *memo_for(w, element) = (memo){value, 1, SIZE_MAX};
    return value;
}

static expression named_element(lowering *w, const stem *of, double index)
{
    char name[256];
    expression meaning;
    format_into(name, sizeof name, "%s%.0f", of->name, index);
    if (index != floor(index) || !w->plain.find(w->plain.context, name, &meaning))
        stem_refuse(w->state->place, of, index);
    return descend(w, meaning);
}

static expression element_at(lowering *w, expression name, expression index)
{
    loops *l = w->sizes.loops;
    expression_graph *g = l->graph;
    const stem *of = &w->stems.items[g->nodes[name].left - FIRST_STEM];
    const expression unresolved = graph_binary(g, OP_ELEMENT, name, index);
    const interval values = facts_of(l, index).values;
    const stretch *in = values.whole ? stem_stretch(of, values.least, values.most) : NULL;
    if (in && !in->stored)
        return defined_element(w, in, unresolved, index);
    if (graph_constant(g, index)) {
        if (!in)
            return named_element(w, of, values.least);
        const size_t first = l->arrays[g->nodes[in->value].left - FIRST_ARRAY].first;
        return graph_variable(g, first + (size_t)((long)values.least - in->lowest));
    }
    in = !in && of->count && of->stretches->stored ? of->stretches : in;
    return in ? graph_binary(g, OP_ELEMENT, in->value, index) : unresolved;
}

/* An index that sums or looks up other indices is left to the second, written-out reading. */
static expression index_value(lowering *w, expression written)
{
    const expression index = as_index(w->state->place, &w->sizes, descend(w, written));
    if (facts_of(w->sizes.loops, index).traits & ON_VALUES)
        w->obstacle = "an index is itself a sum, or an element of a list";
    return index;
}

static expression end_of_range(lowering *w, expression written)
{
    const expression end = index_value(w, written);
    const facts known = facts_of(w->sizes.loops, end);
    const bool fixed = graph_constant(w->sizes.loops->graph, end);
    if (fixed && fabs(known.values.least) > MAX_INDEX)
        refuse(w->state->place, "a range ends at %s; the limit is %d",
               format_double(known.values.least).text, MAX_INDEX);
    if (fixed && !known.values.whole)
        refuse(w->state->place, "a range ends at %s, which is not a whole number",
               format_double(known.values.least).text);
    if (known.values.whole)
        return end;
    w->obstacle = "the end of a range is not plainly a whole number";
    return number(w, 0);
}

/* The body for a loop, as an OP_SUM. */
static expression in_loop(lowering *w, expression index, expression from, expression to,
                          expression body)
{
    lowering_state *at = w->state;
    loops *l = w->sizes.loops;
    if (at->level == MAX_LOOP_DEPTH)
        refuse(at->place, "ranges are nested deeper than the limit of %d", MAX_LOOP_DEPTH);
    const expression over = loop_range(l, at->level++, from, to);
    const expression value = with_index(w, index, range_of(l->graph, over).index, body),
                     sum = graph_binary(l->graph, OP_SUM, value, over);
    const double count = facts_of(l, sum).turns * range_length(l, over);
    if (count > MAX_TERMS)
        refuse(at->place, "the ranges hold %.3g terms; the limit is %g", count, MAX_TERMS);
    at->level--;
    return sum;
}

/* What would stand in the way of a plain loop. */
static unsigned snags(lowering *w, expression index, long from, long to, expression body)
{
    w->state->trials++;
    const expression sum = in_loop(w, index, number(w, (double)from), number(w, (double)to), body);
    return facts_of(w->sizes.loops, sum).traits & (UNEVEN | DOUBTFUL);
}

/* Where the longest even loop from an index on ends, or that index itself. */
static long even_end(lowering *w, expression index, long from, long to, expression body)
{
    if (from == to || snags(w, index, from, from + 1, body))
        return from;
    long good = from + 1, bad = to + 1;
    for (int tries = 0; bad - good > 1; tries++) {
        const long end = tries <= LONGEST_UNROLLED ? bad - 1 : good + (bad - good) / 2;
        *(snags(w, index, from, end, body) ? &bad : &good) = end;
    }
    return good;
}

/* Returns the number of parts, and the last index of each. Many cuts are worse than none. If they
 * do not help, an index in doubt is likeliest to leave its array at the two ends. */
static size_t cut_range(lowering *w, expression index, long from, long to, expression body,
                        long ends[MOST_CUTS + 1])
{
    const unsigned found =
        !w->write_out && to - from >= LONGEST_UNROLLED ? snags(w, index, from, to, body) : 0;
    long next = from;
    for (size_t count = 0; found && count <= MOST_CUTS && w->state->trials < MOST_TRIALS; count++) {
        ends[count] = even_end(w, index, next, to, body);
        if (ends[count] == to)
            return count + 1;
        next = ends[count] + 1;
    }
    const bool peeled = found & DOUBTFUL && !w->state->level && to - from > 3L * LONGEST_UNROLLED;
    ends[0] = peeled ? from + 1 : to;
    ends[1] = to - 2;
    ends[2] = to;
    return peeled ? 3 : 1;
}

typedef void part_taker(lowering *w, void *context, expression part, bool is_loop);

/* Hands over the body for each index, or an OP_SUM for each loop. */
static void over_range(lowering *w, index_range r, expression body, part_taker *take, void *context)
{
    loops *l = w->sizes.loops;
    const expression from = end_of_range(w, r.from), to = end_of_range(w, r.to);
    long first = (long)facts_of(l, from).values.least, ends[MOST_CUTS + 1];
    const long last = (long)facts_of(l, to).values.most;
    if (last < first)
        return;
    if (w->ceiling && l->graph->count + (size_t)(last - first) > w->ceiling)
        refuse(w->state->place, "a range is too long to be written out");
    if (!graph_constant(l->graph, from) || !graph_constant(l->graph, to)) {
        take(w, context, in_loop(w, r.index, from, to, body), true);
        return;
    }
    const size_t parts = cut_range(w, r.index, first, last, body, ends);
    for (size_t k = 0; k < parts; first = ends[k++] + 1) {
        const bool is_loop = !w->write_out && ends[k] - first >= LONGEST_UNROLLED;
        w->has_loops |= is_loop;
        w->state->written_out += is_loop ? 1 : (size_t)(ends[k] - first + 1);
        if (w->state->written_out > MAX_WRITTEN_TERMS)
            refuse(w->state->place, "written out, the ranges hold more terms than the limit of %d",
                   MAX_WRITTEN_TERMS);
        if (is_loop)
            take(w, context,
                 in_loop(w, r.index, number(w, (double)first), number(w, (double)ends[k]), body),
                 true);
        for (long i = first; !is_loop && i <= ends[k]; i++)
            take(w, context, with_index(w, r.index, number(w, (double)i), body), false);
    }
}

static void add_to_total(lowering *w, void *context, expression part, bool is_loop)
{
    expression *total = context;
    expression_graph *g = w->sizes.loops->graph;
    if (!is_loop || g->nodes[part].left != number(w, 0))
        *total = graph_binary(g, OP_ADD, *total, part);
}

static expression lower_node(lowering *w, expression x)
{
    loops *l = w->sizes.loops;
    const expression_node node = l->graph->nodes[x];
    if (node.op == OP_VARIABLE)
        return bound_value(w->state, x);
    if (node.op == OP_ELEMENT)
        return element_at(w, node.left, index_value(w, node.right));
    if (node.op == OP_SUM) {
        expression total = number(w, 0);
        over_range(w, range_of(l->graph, node.right), node.left, add_to_total, &total);
        return total;
    }
    const expression left = descend(w, node.left);
    if (node.op == OP_WHEN && graph_is_number(l->graph, left, 0))
        return left;
    const expression right = operand_count(node.op) == 2 ? descend(w, node.right) : left;
    return rebuild(w->state->place, l, x, left, right);
}

static expression descend(lowering *w, expression x)
{
    lowering_state *at = w->state;
    if (!(facts_of(w->sizes.loops, x).traits & AS_WRITTEN))
        return with_sizes(at->place, &w->sizes, x);
    const size_t newest = at->bound ? at->bound->serial : SIZE_MAX, outside = at->oldest_read,
                 bindings = at->bindings;
    memo found = *memo_for(w, x);
    if (!found.serial || (found.serial != newest && found.oldest_read != SIZE_MAX)) {
        if (++at->depth > MAX_INDEXED_DEPTH)
            refuse(at->place,
                   "operations on elements are chained deeper than the limit of %d; does a "
                   "definition depend on itself?",
                   MAX_INDEXED_DEPTH);
        at->oldest_read = SIZE_MAX;
        const expression value = lower_node(w, x);
        found = (memo){value, newest, at->oldest_read > bindings ? SIZE_MAX : at->oldest_read};
        *memo_for(w, x) = found;
        at->depth--;
    }
    at->oldest_read = MINIMUM(outside, found.oldest_read);
    return found.value;
}

static void begin(scope *s, lowering *w)
{
    if (!w->state)
        w->state = NEW(w->sizes.loops->graph->owner, lowering_state, 1);
    w->state->place = s;
    w->state->oldest_read = SIZE_MAX;
    w->state->bound = NULL;
    w->state->depth = w->state->level = 0;
}

/* An index that leaves its array may yet name something, which only a written-out reading finds. */
static void check(lowering *w, expression value)
{
    loops *l = w->sizes.loops;
    expression element;
    double index;
    if (!w->obstacle && !stays_in_bounds(w->state->place, l, value, &element, &index)) {
        size_t which = l->graph->nodes[l->graph->nodes[element].left].left - FIRST_STEM;
        if (!(facts_of(l, element).traits & AS_WRITTEN))
            which = stems_find(&w->stems, locate(l, element).array->name);
        const stem *of = &w->stems.items[which];
        if (index != floor(index) || !stem_stretch(of, index, index))
            named_element(w, of, index);
        w->obstacle = text_of(l->graph->owner,
                              "the definitions of %s change too often within a "
                              "range, or use each other",
                              of->name);
    }
    if (!w->obstacle && facts_of(l, value).traits & AS_WRITTEN)
        w->obstacle = "a definition with a range stands in a branch that no cut of a range decides";
    w->operations += w->has_loops ? operations_in(w->state->place, l, value) : 0;
}

expression lower(scope *s, lowering *w, expression written)
{
    if (!(facts_of(w->sizes.loops, written).traits & AS_WRITTEN))
        return written;
    begin(s, w);
    const expression value = descend(w, written);
    check(w, value);
    return value;
}

static void add_term(lowering *w, void *context, expression part, bool is_loop)
{
    const expression_graph *g = w->sizes.loops->graph;
    check(w, part);
    const expression_node loop = g->nodes[part], pair = is_loop ? g->nodes[loop.left] : loop;
    terms_add(
        g->owner, context,
        (summand){is_loop ? nest_within(g->owner, NULL, loop.right) : NULL, pair.left, pair.right});
}

void lower_terms(scope *s, lowering *w, index_range over, expression row, expression value,
                 summands *list)
{
    expression_graph *g = w->sizes.loops->graph;
    begin(s, w);
    over_range(w, over, graph_binary(g, OP_PAIR, row, value), add_term, list);
}

long lower_end(scope *s, lowering *w, expression written)
{
    begin(s, w);
    const bool write_out = w->write_out;
    w->write_out = true;
    const expression end = end_of_range(w, written);
    w->write_out = write_out;
    return (long)facts_of(w->sizes.loops, end).values.least;
}
