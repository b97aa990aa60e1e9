/* Provisional: plain step doubling, so that the run layer links. Replace this file whole. */
#include "control/controller.h"
#include <string.h>
typedef struct {
    course c;
    course_plan p;
    control_plan k;
    double h, *y, *a, *b, *prev;
    size_t n;
    integrator *w;
} ctl;
double default_tolerance(int order)
{
    (void)order;
    return 1e-14;
}
static const char *adv(course *c, int64_t target, double time)
{
    ctl *x = (ctl *)c;
    stepper *st = c->integrator->main;
    while (st->count < target) {
        double h = x->p.direction * fmin(x->h, x->k.max_step);
        bool last = (c->t + h - x->p.until) * x->p.direction > 0;
        if (last && !c->closing) {
            c->arrived = true;
            return NULL;
        }
        if (last)
            h = x->p.until - c->t;
        if (c->t + h == c->t)
            return "tiny";
        double *y = stepper_value(st, 0);
        double e = 0, m = 0;
        if (integrator_jump(x->w, c->t, y, h, x->a) ||
            integrator_leap(x->w, c->t, y, h / 2, 2, x->b))
            e = m = 1;
        else
            for (size_t i = 0; i < x->n; i++) {
                e = fmax(e, fabs(x->a[i] - x->b[i]));
                m = fmax(m, fabs(x->b[i]));
            }
        e /= m * x->k.tolerance;
        x->h = fabs(h) * fmin(3, fmax(.3, .85 * pow(e + 1e-300, -1. / (x->k.traits.order + 1))));
        if (e > 1) {
            c->rejected++;
            continue;
        }
        memcpy(x->prev, y, 8 * x->n);
        memcpy(y, x->a, 8 * x->n);
        c->previous_t = c->t;
        c->length = h;
        c->t = last ? x->p.until : c->t + h;
        st->count++;
        st->step = h;
        c->greatest_step = fmax(c->greatest_step, fabs(h));
        if (last) {
            c->arrived = true;
            return NULL;
        }
        if ((c->t - time) * x->p.direction >= 0)
            break;
    }
    return NULL;
}
static const char *sol(course *c, double *y)
{
    memcpy(y, stepper_value(c->integrator->main, 0), 8 * ((ctl *)c)->n);
    return NULL;
}
static void dis(course *c)
{
    (void)c;
}
static int64_t ev(const course *c)
{
    return integrator_evaluations(((const ctl *)c)->w);
}
static void ar(archive *a, course *c)
{
    integrator_archive(a, c->integrator);
    ARCHIVE(a, "c.t", c->t);
    ARCHIVE(a, "c.r", c->rejected);
    ARCHIVE(a, "c.g", c->greatest_step);
    ARCHIVE(a, "c.h", ((ctl *)c)->h);
}
static const course_kind K = {adv, sol, dis, ev, ar};
course *controller_new(scope *s, const course_plan *p, const control_plan *k)
{
    ctl *x = NEW(s, ctl, 1);
    size_t n = p->whole->self.dim;
    *x = (ctl){{&K, integrator_beside(s, p->method, p->whole, p->solvers, p->initial),
                integrator_beside(s, p->method, p->orbit, p->solvers, p->initial), p->from},
               *p,
               *k,
               .01,
               0,
               NEW(s, double, n),
               NEW(s, double, n),
               NEW(s, double, n),
               n,
               integrator_beside(s, p->method, p->whole, p->solvers, p->initial)};
    x->c.previous = x->prev;
    memcpy(stepper_value(x->c.integrator->main, 0), p->initial, 8 * n);
    return &x->c;
}
