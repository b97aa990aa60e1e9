#include "equations/looped.h"

#include "base/simd.h"
#include "equations/nested.h"
#include "equations/staged.h"

/* One of f, the force and the velocity. */
typedef struct routine {
    const char *name;
    summands terms;
    const placement *places; /* of the arrays in a half's arguments; NULL for f */
} routine;

static void write_additions(source *c, const routine *r, bool lanes)
{
    loops *l = c->equations->loops;
    body *b = body_new(c, (body_style){r->places, lanes}, terms_values(c->scope, r->terms),
                       r->terms.count);
    for (size_t k = 0; k < r->terms.count; k++) {
        const summand *t = &r->terms.items[k];
        const array *a = locate(l, t->row).array;
        const placement into = r->places ? (placement){"rate", r->places[a - l->arrays].first}
                                         : (placement){"dydt", first_slope(c->equations, a)};
        body_enter(b, t->loops);
        body_add(b, into, t->row, t->value);
    }
    body_finish(b);
}

static void write_routine(source *c, const routine *r)
{
    const char *arrays = r->places ? "const double *restrict p, const double *restrict q, "
                                     "double *notes, double *restrict rate"
                                   : "const double *restrict y, double *restrict dydt",
               *result = r->places ? "rate" : "dydt", *count = r->places ? "DIM / 2" : "DIM";
    text_add(&c->out,
             "static inline int %s(const glint_instance *self, double t,\n    %s)\n{\n"
             "    memset(%s, 0, %s * sizeof(double));\n",
             r->name, arrays, result, count);
    write_additions(c, r, false);
    text_add(&c->out,
             "    return 0;\n}\n\n"
             "TARGET static inline void %s_lanes(const glint_instance *self, const glint_lanes "
             "*lanes,\n    %s)\n{\n"
             "    const size_t count = lanes->count;\n"
             "    memset(%s, 0, %s * count * sizeof(double));\n"
             "    for (size_t lane = 0; lane < count; lane += WIDTH) {\n",
             r->name, arrays, result, count);
    write_additions(c, r, true);
    text_add(&c->out, "    }\n}\n\nGLINT_CLONE%s(%s_%s, %s, %s_lanes, flatten%s)\n\n",
             r->places ? "_HALF" : "", r->name, simd_name(c->last_set), r->name, r->name,
             source_target(c->last_set));
}

static void write_masses(source *c, const array_pairs *found)
{
    loops *l = c->equations->loops;
    const summands masses = found->inverse_masses;
    text_add(&c->out, "    pair->inverse_mass = 0;\n");
    body *b = body_new(c, (body_style){0}, terms_values(c->scope, masses), masses.count);
    for (size_t k = 0; k < masses.count; k++) {
        const summand *t = &masses.items[k];
        const location row = locate(l, t->row);
        const long first = (long)found->first[row.array - l->arrays] + row.fixed;
        const char *turn = text_of(c->scope, "((long)i - %ld)", first);
        if (t->loops)
            body_enter_at(b, t->loops, turn);
        else
            body_enter(b, NULL);
        body_statement(b, text_of(c->scope, "%spair->inverse_mass += %s;",
                                  t->loops ? "" : text_of(c->scope, "if (%s == 0) ", turn),
                                  body_value(b, t->value)));
    }
    body_finish(b);
}

static void write_pair(source *c, const array_pairs *found)
{
    const loops *l = c->equations->loops;
    text_add(&c->out,
             "static void pair(const glint_instance *self, size_t i, glint_pair *pair)\n{\n");
    for (size_t a = 0; !c->equations->hamiltonian && a < l->state_arrays; a++)
        text_add(&c->out, "    if (i - %zu < %zu)\n        pair->%s = i - %zu + %zu;\n",
                 found->first[a], l->arrays[a].count,
                 found->is_momentum[a] ? "momentum" : "position", found->first[a],
                 l->arrays[a].first);
    if (found->second_order)
        write_masses(c, found);
    text_add(&c->out, "}\n\n");
    source_field(c, "pair", "pair");
    if (found->coupled)
        source_field(c, "coupled", "1");
}

void write_looped(source *c, const array_pairs *found)
{
    const loops *l = c->equations->loops;
    write_vector_functions(c);
    write_routine(c, &(routine){"rhs", c->equations->terms});
    if (!found->found)
        return;
    placement *places = NEW(c->scope, placement, l->state_arrays);
    for (size_t a = 0; a < l->state_arrays; a++)
        places[a] = (placement){found->is_momentum[a] ? "p" : "q", found->first[a]};
    write_routine(c, &(routine){"force", found->forces, places});
    if (!found->second_order)
        write_routine(c, &(routine){"velocity", found->velocities, places});
    write_pair(c, found);
}

void write_looped_value(source *c, const char *name, expression value)
{
    text_add(&c->out,
             "SELDOM static double %s(const glint_instance *self, double t, const double *y)\n{\n",
             name);
    body *b = body_new(c, (body_style){.compensated = true}, &value, 1);
    body_statement(b, text_of(c->scope, "return %s;", body_value(b, value)));
    body_finish(b);
    text_add(&c->out, "}\n\n");
}

void write_looped_initial(source *c)
{
    const summands start = c->equations->start;
    text_add(&c->out, "SELDOM static void initial(const glint_instance *self, double *y)\n{\n");
    for (size_t k = 0; k < start.count; k++) {
        const summand *t = &start.items[k];
        text_add(&c->out, "    {\n");
        body *b = body_new(c, (body_style){.compensated = true}, &t->value, 1);
        body_enter(b, t->loops);
        const char *value = body_value(b, t->value);
        const size_t first = locate(c->equations->loops, t->row).array->first;
        body_statement(b, text_of(c->scope, "y[%s] = %s;", body_place(b, t->row, first), value));
        body_finish(b);
        text_add(&c->out, "    }\n");
    }
    text_add(&c->out, "}\n\n");
    source_field(c, "initial", "initial");
}

void write_looped_names(source *c)
{
    const loops *l = c->equations->loops;
    text_add(&c->out, "static void name_state(const glint_instance *self, size_t i, char *name, "
                      "size_t size)\n{\n");
    for (const array *a = l->arrays; a < l->arrays + l->state_arrays; a++)
        text_add(&c->out, "    if (i - %zu < %zu)\n        snprintf(name, size, %s, %s%s);\n",
                 a->first, a->count, a->plain ? "\"%s\"" : "\"%s%zu\"", c_string(c->scope, a->name),
                 a->plain ? "" : text_of(c->scope, ", i - %zu + %ld", a->first, a->lowest));
    text_add(&c->out, "}\n\n");
    source_field(c, "name_state", "name_state");
}
