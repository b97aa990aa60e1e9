#include "analysis/underlying.h"

#include "base/limits.h"
#include "tableau/least_squares.h"

#include <string.h>

underlying underlying_new(scope *s, forest *f, const tableau *step, matrix u, const tableau *finish)
{
    series *start = series_new(f, u.rows);
    const matrix solver = bordered_inverse(s, step->V, u, finish->V);
    if (!solver.entries)
        refuse(s, "the tableau is too badly scaled to analyse");
    return (underlying){0, flow_new(f), expansion_new(step, start), expansion_new(finish, start),
                        u, solver};
}

/* Solves  (I - V) S(t) + u phi(t) = B slopes(t) - (terms of the composition),
 *                  finish(S)(t) = 0
 * for the r coefficients of S, followed by that of phi. */
static void solve_tree(const underlying *m, tree t, real solution[MAX_VALUES + 1])
{
    const size_t r = m->u.rows;
    real known[MAX_VALUES + 1];
    memset(known, 0, (r + 1) * sizeof *known);
    memset(solution, 0, (r + 1) * sizeof *solution);
    expand_slopes(&m->step, t);
    expand_slopes(&m->finish, t);
    matrix_apply(m->step.tableau->B, series_at(m->step.slopes, t), known);
    add_composition_terms(&m->map, m->step.inputs, t, -1, known);
    matrix_apply(m->finish.tableau->B, series_at(m->finish.slopes, t), &known[r]);
    known[r] = real_neg(known[r]);
    matrix_apply(m->solver, known, solution);
    matrix_tidy((matrix){r + 1, 1, solution});
}

void underlying_extend(underlying *m)
{
    forest *f = m->step.inputs->forest;
    forest_grow(f, ++m->order);
    for (tree t = f->first[m->order]; t < f->first[m->order + 1]; t++) {
        real solution[MAX_VALUES + 1];
        solve_tree(m, t, solution);
        memcpy(series_at(m->step.inputs, t), solution, m->u.rows * sizeof *solution);
        flow_set(&m->map, t, solution[m->u.rows]);
        expand_values(&m->step, t);
        expand_values(&m->finish, t);
    }
}

void underlying_shift(underlying *m, tree t, real amount)
{
    if (real_size(amount) < 1e-32)
        return;
    matrix_apply(m->u, &amount, series_at(m->step.inputs, t));
    expand_values(&m->step, t);
    expand_values(&m->finish, t);
}

static int leaves_at_root(const forest *f, tree t)
{
    int leaves = 0;
    for (; t != SINGLE_VERTEX; t = f->trees[t].left)
        leaves += f->trees[t].right == SINGLE_VERTEX;
    return leaves;
}

/* A shift at t lowers phi at t with one more leaf on its root, once for each leaf there. The other
 * shifts that reach that tree are at trees whose roots have more children, so those go first. A
 * shift at the single vertex only moves the origin of time. */
void underlying_tune(underlying *m)
{
    forest *f = m->step.inputs->forest;
    forest_grow(f, m->order + 1);
    for (int children = m->order - 1; children > 0; children--)
        for (tree t = f->first[m->order]; t < f->first[m->order + 1]; t++) {
            if (f->trees[t].children != children)
                continue;
            const tree larger = forest_graft(f, t, SINGLE_VERTEX);
            real solution[MAX_VALUES + 1];
            solve_tree(m, larger, solution);
            const real excess = real_sub(solution[m->u.rows], exact_coefficient(f, larger));
            underlying_shift(m, t, real_div(excess, real_of(leaves_at_root(f, larger))));
        }
}
