#include "equations/nested.h"

#include "equations/blocks.h"

const char BODY_SUPPORT[] =
    "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n\n"
    "#ifdef __clang__\n#define SELDOM\n#else\n"
    "#define SELDOM __attribute__((optimize(\"O1\", \"no-math-errno\")))\n#endif\n\n"
    "/* For an index in a branch that is not taken. */\n"
    "static inline long clamped(double index, long least, long most)\n"
    "{\n    return index >= most ? most : index > least ? (long)index : least;\n}\n\n"
    "/* A multiple of 1/3 is whole where the quotient by 3 is. */\n"
    "static inline double snapped(double x)\n"
    "{\n    return fabs(x - rint(x)) <= 0x1p-51 * fabs(x) ? rint(x) : x;\n}\n\n"
    "#define ADD_COMPENSATED(sum, lost, x) \\\n"
    "    do { \\\n"
    "        const double term_ = (x), next_ = sum + term_, taken_ = next_ - sum; \\\n"
    "        lost += (sum - (next_ - taken_)) + (term_ - taken_); \\\n"
    "        sum = next_; \\\n"
    "    } while (0)\n\n";

typedef struct written {
    const char *name;
    const block *home;
} written;

struct body {
    source *source;
    scope *scope;
    loops *loops;
    body_style style;
    block *top;
    const nest *entered;
    size_t nodes, names;
    const bool *wanted;
    written *done;          /* by node */
    expression *reciprocal; /* by node, plus one, if that is wanted too */
};

body *body_new(source *c, body_style style, const expression *roots, size_t count)
{
    scope *s = scope_child(c->scope);
    loops *l = c->equations->loops;
    expression_graph *g = l->graph;
    const expression one = graph_number(g, real_of(1));
    body *b = NEW(s, body, 1);
    *b = (body){c, s, l, style, block_new(s, NULL, -1, style.lanes ? 8 : 4), NULL, g->count};
    b->wanted = graph_reachable(s, g, roots, count);
    b->done = NEW(s, written, b->nodes);
    b->reciprocal = NEW(s, expression, b->nodes);
    for (expression x = 0; x < b->nodes; x++)
        if (b->wanted[x] && g->nodes[x].op == OP_DIVIDE && g->nodes[x].left == one)
            b->reciprocal[g->nodes[x].right] = x + 1;
    return b;
}

static block *home_of(const body *b, expression x)
{
    const uint32_t levels = facts_of(b->loops, x).levels;
    block *home = b->top;
    while (home->outer && !(levels >> home->level))
        home = home->outer;
    return home;
}

static const char *value_type(const body *b)
{
    return b->style.lanes ? "vector" : "double";
}

static const char *entry_of(const body *b, const char *buffer, const char *place)
{
    return text_of(b->scope, b->style.lanes ? "LANES(%s, %s)" : "%s[%s]", buffer, place);
}

/* In integers where it can be, so that the compiler sees how it moves. */
static const char *whole_value(body *b, expression x)
{
    const expression_node node = b->loops->graph->nodes[x];
    const loop_index *index = loop_index_of(b->loops, x);
    if (index)
        return text_of(b->scope, "i%d", index->level);
    if (node.op == OP_NUMBER)
        return text_of(b->scope, "%.0fL", facts_of(b->loops, x).values.least);
    if (node.op == OP_NEGATE)
        return text_of(b->scope, "(- %s)", whole_value(b, node.left));
    const int sign = node.op == OP_ADD        ? '+'
                     : node.op == OP_SUBTRACT ? '-'
                     : node.op == OP_MULTIPLY ? '*'
                                              : 0;
    if (!sign || !facts_of(b->loops, node.left).values.whole ||
        !facts_of(b->loops, node.right).values.whole)
        return text_of(b->scope, "(long)%s", body_value(b, x));
    const char *left = whole_value(b, node.left);
    return text_of(b->scope, "(%s %c %s)", left, sign, whole_value(b, node.right));
}

const char *body_place(body *b, expression component, size_t first)
{
    const location at = locate(b->loops, component);
    const expression_node node = b->loops->graph->nodes[component];
    const long lowest = at.array->lowest;
    if (node.op == OP_VARIABLE)
        return text_of(b->scope, "%ld", (long)first + at.fixed);
    if (facts_of(b->loops, component).traits & DOUBTFUL)
        return text_of(b->scope, "clamped(%s, %ld, %ld) + %ld", body_value(b, node.right), lowest,
                       lowest + (long)at.array->count - 1, (long)first - lowest);
    return text_of(b->scope, "%s + %ld", whole_value(b, at.varying), (long)first + at.fixed);
}

/* Of a variable or an element. */
static const char *fetch(body *b, expression x)
{
    const loops *l = b->loops;
    const expression_node node = l->graph->nodes[x];
    const char *parameters = b->style.lanes ? "lanes->parameters" : "self->parameters";
    if (node.op == OP_VARIABLE && node.left == l->dim)
        return b->style.lanes ? "LANES(lanes->t, 0)" : "t";
    if (node.op == OP_VARIABLE && node.left > l->dim)
        return entry_of(b, parameters, text_of(b->scope, "%zu", node.left - l->dim - 1));
    const array *a = locate(b->loops, x).array;
    const placement at = a->first > l->dim ? (placement){parameters, a->first - l->dim - 1}
                         : b->style.places ? b->style.places[a - l->arrays]
                                           : (placement){"y", a->first};
    return entry_of(b, at.buffer, body_place(b, x, at.first));
}

static void open_loop(body *b, expression over)
{
    const index_range r = range_of(b->loops->graph, over);
    block *inner = block_new(b->scope, b->top, range_level(b->loops, over), b->top->indent + 4);
    inner->index = r.index;
    inner->from = whole_value(b, r.from);
    inner->to = whole_value(b, r.to);
    b->top = inner;
}

static void close_loop(body *b)
{
    block_close(b->top, !b->style.lanes);
    b->top = b->top->outer;
}

static const char *new_total(body *b, block *home)
{
    const char *name = text_of(b->scope, "s%zu", ++b->names);
    BLOCK_LINE(home, code, "%s %s = {0};", value_type(b), name);
    return name;
}

static void add_terms(body *b, block *home, expression sum)
{
    const char *total = new_total(b, home),
               *value = body_value(b, b->loops->graph->nodes[sum].left);
    if (b->style.compensated) {
        const char *lost = new_total(b, home);
        BLOCK_LINE(b->top, code, "ADD_COMPENSATED(%s, %s, %s);", total, lost, value);
        total = text_of(b->scope, "(%s + %s)", total, lost);
    } else {
        block_add(b->top, (addition){total, value, false});
    }
    b->done[sum] = (written){total, home};
}

/* Whether a sum holds no other, and uses no indices but those of the open loops. */
static bool can_join(const body *b, expression sum)
{
    const expression_graph *g = b->loops->graph;
    if (facts_of(b->loops, g->nodes[sum].left).traits & ON_SUMS)
        return false;
    scope *work = scope_child(b->scope);
    const bool *reached = graph_reachable(work, g, &sum, 1);
    bool open = true;
    for (expression x = 0; x < sum; x++) {
        const loop_index *index = reached[x] ? loop_index_of(b->loops, x) : NULL;
        const block *loop = b->top;
        while (index && loop && loop->index != x)
            loop = loop->outer;
        open &= loop != NULL;
    }
    scope_close(work);
    return open;
}

/* Sums over one range share a loop, and so the work that they have in common. */
static void write_sum(body *b, expression sum, block *home)
{
    const expression_graph *g = b->loops->graph;
    const expression over = g->nodes[sum].right;
    const uint32_t levels = facts_of(b->loops, sum).levels;
    block *const top = b->top;
    b->top = home;
    open_loop(b, over);
    add_terms(b, home, sum);
    for (expression x = 0; x < b->nodes; x++)
        if (b->wanted[x] && g->nodes[x].op == OP_SUM && g->nodes[x].right == over &&
            b->done[x].home != home && facts_of(b->loops, x).levels == levels && can_join(b, x))
            add_terms(b, home, x);
    close_loop(b);
    b->top = top;
}

static const char *compute(body *b, expression x, bool in_lanes)
{
    const expression_graph *g = b->loops->graph;
    const expression_node node = g->nodes[x];
    const emitter spelling = {NULL, g, NULL, in_lanes ? FOR_VECTOR : FOR_ONE};
    const int operands = operand_count(node.op);
    const char *left = operands ? body_value(b, node.left) : NULL;
    const expression reciprocal = node.op == OP_DIVIDE ? b->reciprocal[node.right] : 0;
    if (reciprocal && reciprocal - 1 != x && facts_of(b->loops, x).traits & ON_VALUES)
        return text_of(b->scope, "%s * %s", left, body_value(b, reciprocal - 1));
    const char *right = operands == 2 ? body_value(b, node.right) : NULL;
    const char *code = emit_operation(b->scope, &spelling, x, left, right);
    return operands && !(facts_of(b->loops, x).traits & ON_VALUES) && is_snapped(g, x)
               ? text_of(b->scope, "snapped(%s)", code)
               : code;
}

const char *body_value(body *b, expression x)
{
    const operation op = b->loops->graph->nodes[x].op;
    if (op == OP_NUMBER)
        return text_of(b->scope, graph_is_negative(b->loops->graph, x) ? "(%s)" : "%s",
                       compute(b, x, false));
    if (loop_index_of(b->loops, x))
        return text_of(b->scope, "((double)%s)", whole_value(b, x));
    block *home = home_of(b, x);
    if (x < b->nodes && b->done[x].home == home)
        return b->done[x].name;
    if (op == OP_SUM) {
        write_sum(b, x, home);
        return b->done[x].name;
    }
    const bool in_lanes = b->style.lanes && facts_of(b->loops, x).traits & ON_VALUES;
    const char *code =
                   op == OP_VARIABLE || op == OP_ELEMENT ? fetch(b, x) : compute(b, x, in_lanes),
               *name = text_of(b->scope, "v%zu", ++b->names);
    BLOCK_LINE(home, code, "const %s %s = %s;", in_lanes ? "vector" : "double", name, code);
    if (x < b->nodes)
        b->done[x] = (written){name, home};
    return name;
}

static bool same_nest(const nest *a, const nest *b)
{
    return a && b ? a->range == b->range && same_nest(a->outer, b->outer) : a == b;
}

static bool lies_in(const nest *inner, const nest *outer)
{
    return same_nest(inner, outer) || (inner && lies_in(inner->outer, outer));
}

void body_enter(body *b, const nest *around)
{
    for (; !lies_in(around, b->entered); b->entered = b->entered->outer)
        close_loop(b);
    if (same_nest(around, b->entered))
        return;
    body_enter(b, around->outer);
    open_loop(b, around->range);
    b->entered = around;
}

void body_enter_at(body *b, const nest *around, const char *index)
{
    body_enter(b, NULL);
    body_enter(b, around);
    block *loop = b->top;
    loop->from = text_of(b->scope, "%s < %s ? %s : %s", index, loop->from, loop->from, index);
    loop->to = text_of(b->scope, "(%s > %s ? %s : %s)", index, loop->to, loop->to, index);
}

void body_statement(body *b, const char *statement)
{
    BLOCK_LINE(b->top, code, "%s", statement);
}

void body_add(body *b, placement into, expression component, expression value)
{
    const char *code = body_value(b, value),
               *entry = entry_of(b, into.buffer, body_place(b, component, into.first));
    block *home = home_of(b, component);
    if (home != b->top) {
        const char *total = new_total(b, home);
        BLOCK_LINE(home, ending, "%s += %s;", entry, total);
        block_add(b->top, (addition){total, code, false});
    } else if (home->outer && locate(b->loops, component).varying == home->index &&
               !(facts_of(b->loops, component).traits & DOUBTFUL)) {
        block_add(home, (addition){entry, code, true});
    } else {
        BLOCK_LINE(home, code, "%s += %s;", entry, code);
    }
}

void body_finish(body *b)
{
    body_enter(b, NULL);
    block_write(b->top, &b->source->out);
    scope_close(b->scope);
}
