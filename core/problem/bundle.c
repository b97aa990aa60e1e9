#include "problem/bundle.h"

typedef struct bundle {
    double times[ORBIT_LANES];
    glint_lanes lanes;
    glint_rhs_lanes *rhs_lanes;
    const glint_instance *first;
} bundle;

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    bundle *b = self->data;
    /* The same for each sweep of a stage. */
    if (b->times[0] != t)
        for (size_t lane = 0; lane < ORBIT_LANES; lane++)
            b->times[lane] = t;
    b->rhs_lanes(b->first, &b->lanes, y, dydt);
    return 0;
}

const instance *bundle_new(scope *s, const instance *const *members, size_t count)
{
    const problem *p = members[0]->problem;
    double *parameters = NEW(s, double, p->parameter_names.count *ORBIT_LANES);
    for (size_t k = 0; k < p->parameter_names.count; k++)
        for (size_t lane = 0; lane < ORBIT_LANES; lane++)
            parameters[k * ORBIT_LANES + lane] =
                members[MINIMUM(lane, count - 1)]->self.parameters[k];
    bundle *b = NEW(s, bundle, 1);
    b->lanes = (glint_lanes){ORBIT_LANES, b->times, parameters};
    b->rhs_lanes = p->table.rhs_lanes;
    b->first = &members[0]->self;

    const glint_problem table = {GLINT_PROBLEM_HEADER, .dim = b->first->dim * ORBIT_LANES,
                                 .rhs = rhs};
    instance *whole = NEW(s, instance, 1);
    *whole = *instance_new(s, problem_from_table(s, &table, p->name, b), NULL);
    whole->lanes = ORBIT_LANES;
    return whole;
}
