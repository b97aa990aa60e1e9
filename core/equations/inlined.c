#include "equations/inlined.h"

#include "base/simd.h"

/* One of f, the force and the velocity. */
typedef struct routine {
    const char *name;
    bool half;
    const expression *rates;
    size_t notes_read, notes_written;
} routine;

static emitter half_emitter(source *c)
{
    const structure *found = &c->structure;
    const emitter e = source_emitter(c);
    for (size_t i = 0; i < found->pairs; i++) {
        e.variables[found->momenta[i]] = text_of(c->scope, "p[%zu]", i);
        e.variables[found->positions[i]] = text_of(c->scope, "q[%zu]", i);
    }
    for (size_t k = 0; k < found->note_count; k++)
        e.variables[first_spare_variable(c->equations) + k] = text_of(c->scope, "notes[%zu]", k);
    return e;
}

static void write_function(source *c, const routine *r, dialect wanted)
{
    const size_t count = r->half ? c->structure.pairs : c->dim, all = count + r->notes_written;
    expression *roots = NEW(c->scope, expression, all);
    for (size_t i = 0; i < all; i++)
        roots[i] = i < count ? r->rates[i] : c->structure.notes[i - count];
    emitter e = r->half ? half_emitter(c) : source_emitter(c);
    e.dialect = wanted;
    text_add(&c->out, "static inline int %s%s(const glint_instance *self, double t,\n    %s)\n{\n",
             r->name, wanted == FOR_ONE ? "" : "_in_lane", r->half ? HALF_ARRAYS : RHS_ARRAYS);
    const char **code = emit_expressions(c->scope, &e, roots, all, 4);
    for (size_t i = 0; i < count; i++)
        text_add(&c->out, "    %s[%zu] = %s;\n", r->half ? "rate" : "dydt", i, code[i]);
    for (size_t k = 0; k < r->notes_written; k++)
        text_add(&c->out, "    notes[%zu] = %s;\n", k, code[count + k]);
    text_add(&c->out, "    return 0;\n}\n\n");
}

static void write_routine(source *c, const routine *r)
{
    const char *name = r->name;
    const size_t parameters = c->equations->parameters.count;
    write_function(c, r, FOR_ONE);
    write_function(c, r, FOR_LANE);
    if (r->half)
        text_add(&c->out, "GLINT_HALF_LANES(%s_lanes, %s_in_lane, DIM / 2, %zu, %zu, %zu)\n", name,
                 name, parameters, r->notes_read, r->notes_written);
    else
        text_add(&c->out, "GLINT_LANES(%s_lanes, %s_in_lane, %zu, %zu)\n", name, name, c->dim,
                 parameters);
    for (glint_simd set = c->first_set; set <= c->last_set; set++)
        text_add(&c->out, "GLINT_CLONE%s(%s_%s, %s, %s_lanes, flatten%s)\n", r->half ? "_HALF" : "",
                 name, simd_name(set), name, name, source_target(set));
    text_add(&c->out, "\n");
}

void write_inlined(source *c)
{
    const structure *found = &c->structure;
    write_routine(c, &(routine){c->rhs, false, c->equations->slopes});
    if (found->pairs)
        write_routine(c, &(routine){"force", true, found->forces, 0, found->note_count});
    if (found->pairs && !found->inverse_masses)
        write_routine(c, &(routine){"velocity", true, found->velocities, found->note_count});
}
