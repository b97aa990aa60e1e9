/* What a picture shows along an axis, or by colour. */
#ifndef GLINT_PLOT_QUANTITY_H
#define GLINT_PLOT_QUANTITY_H

#include "problem/observable.h"

/* What a picture's expressions may name. */
typedef struct glossary {
    const instance *instance;
    strings state, definitions, columns; /* the last two are besides the problem's own names */
} glossary;

typedef struct quantity {
    const char *name;
    meter meter;
    bool may_wrap; /* as an angle does */
} quantity;

quantity quantity_parse(scope *s, const glossary *words, const char *source);

static inline double quantity_at(quantity *q, double t, const double *y)
{
    return meter_read(&q->meter, t, y);
}

static inline bool quantity_is_variable(const quantity *q, size_t index)
{
    const expression_node root = q->meter.what->graph->nodes[q->meter.what->root];
    return root.op == OP_VARIABLE && root.left == index;
}

/* Whether it depends on the state, and only on the components that are marked. */
bool quantity_keeps_to(const quantity *q, const bool *components);

#endif
