#include "algebra/calls.h"

static expression number(expression_graph *g, double value)
{
    return graph_number(g, real_of(value));
}

expression graph_not(expression_graph *g, expression x)
{
    return graph_binary(g, OP_EQUAL, x, number(g, 0));
}

expression graph_and(expression_graph *g, expression a, expression b)
{
    return graph_binary(g, OP_WHEN, a, graph_not(g, graph_not(g, b)));
}

expression graph_or(expression_graph *g, expression a, expression b)
{
    return graph_not(g, graph_binary(g, OP_WHEN, graph_not(g, a), graph_not(g, b)));
}

expression graph_at_most(expression_graph *g, expression a, expression b)
{
    const expression less = graph_binary(g, OP_LESS, a, b);
    return graph_binary(g, OP_ADD, less, graph_binary(g, OP_EQUAL, a, b));
}

static expression either(expression_graph *g, expression if_a, expression a, expression if_b,
                         expression b)
{
    const expression first = graph_binary(g, OP_WHEN, if_a, a);
    return graph_binary(g, OP_ADD, first, graph_binary(g, OP_WHEN, if_b, b));
}

static expression choice(expression_graph *g, const expression *x)
{
    return either(g, x[0], x[1], graph_not(g, x[0]), x[2]);
}

/* `a` unless low < high, and `b` unless high <= low. A NaN passes both tests, so it is not lost. */
static expression by_order(expression_graph *g, expression low, expression high, expression a,
                           expression b)
{
    const expression if_a = graph_not(g, graph_binary(g, OP_LESS, low, high));
    return either(g, if_a, a, graph_not(g, graph_at_most(g, high, low)), b);
}

static expression larger(expression_graph *g, const expression *x)
{
    return by_order(g, x[0], x[1], x[0], x[1]);
}

static expression smaller(expression_graph *g, const expression *x)
{
    return by_order(g, x[1], x[0], x[0], x[1]);
}

static expression heaviside(expression_graph *g, const expression *x)
{
    return graph_at_most(g, number(g, 0), *x);
}

/* Each is built by a function, or is the reciprocal of another, or is one operation. */
typedef struct builtin {
    const char *name;
    size_t arity;
    expression (*build)(expression_graph *g, const expression *arguments);
    const char *reciprocal;
    operation op;
} builtin;

static const builtin builtins[] = {
    {"if", 3, choice},
    {"max", 2, larger},
    {"min", 2, smaller},
    {"heaviside", 1, heaviside},
    {"sec", 1, .reciprocal = "cos"},
    {"csc", 1, .reciprocal = "sin"},
    {"cot", 1, .reciprocal = "tan"},
    {"sech", 1, .reciprocal = "cosh"},
    {"csch", 1, .reciprocal = "sinh"},
    {"coth", 1, .reciprocal = "tanh"},
    {"pow", 2, .op = OP_POWER},
    {"atan2", 2, .op = OP_ATAN2},
    {"hypot", 2, .op = OP_HYPOT},
    {"mod", 2, .op = OP_MOD},
};

static const builtin *builtin_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        if (text_same(builtins[i].name, name))
            return &builtins[i];
    return NULL;
}

size_t builtin_arity(const char *name)
{
    const builtin *found = builtin_named(name);
    return found ? found->arity : elementary_function_named(name) != NULL;
}

strings builtin_names(scope *s)
{
    strings names = {0};
    for (const elementary_function *f = elementary_functions; f->name; f++)
        strings_add(s, &names, f->name);
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        strings_add(s, &names, builtins[i].name);
    return names;
}

expression builtin_call(expression_graph *g, const char *name, const expression *arguments)
{
    const builtin *found = builtin_named(name);
    if (found && found->build)
        return found->build(g, arguments);
    if (found && !found->reciprocal)
        return graph_binary(g, found->op, arguments[0], arguments[1]);
    const expression value =
        graph_call(g, elementary_function_named(found ? found->reciprocal : name), *arguments);
    return found ? graph_binary(g, OP_DIVIDE, number(g, 1), value) : value;
}
