#include "tableau/chain.h"

chain chain_new(scope *s, size_t inputs, size_t stages)
{
    return (chain){s,
                   {matrix_new(s, stages, stages), matrix_new(s, stages, inputs),
                    matrix_new(s, inputs, stages), matrix_identity(s, inputs)},
                   0};
}

void chain_add(chain *c, const tableau *link)
{
    scope *s = c->scope;
    tableau *t = &c->tableau;
    matrix_place(t->A, c->stages, 0, matrix_product(s, link->U, t->B));
    matrix_place(t->A, c->stages, c->stages, link->A);
    matrix_place(t->U, c->stages, 0, matrix_product(s, link->U, t->V));
    t->B = matrix_product(s, link->V, t->B);
    matrix_place(t->B, 0, c->stages, link->B);
    t->V = matrix_product(s, link->V, t->V);
    c->stages += link->A.rows;
}

tableau tableau_scaled(scope *s, real factor, const tableau *t)
{
    return (tableau){matrix_scaled(s, factor, t->A), t->U, matrix_scaled(s, factor, t->B), t->V};
}
