/* GSL's rk8pd, with step control or at a fixed step, and glint's right-hand side. */
#include "bench.h"

#include "base/clock.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

typedef struct peer {
    const instance *instance;
    double evaluations;
} peer;

static int slope(double t, const double y[], double dydt[], void *data)
{
    peer *p = data;
    p->evaluations++;
    return instance_slope(p->instance, t, y, dydt) ? GSL_SUCCESS : GSL_EBADFUNC;
}

static void release(void *driver)
{
    gsl_odeiv2_driver_free(driver);
}

result measure_gsl(scope *s, const contender *c)
{
    peer p = {task_instance(s, c->task), 0};
    const gsl_odeiv2_system system = {slope, NULL, p.instance->self.dim, &p};
    const double *y0 = instance_initial(s, p.instance),
                 tolerance = c->tolerance > 0 ? c->tolerance : 1;
    double *y = instance_initial(s, p.instance), *estimate = NEW(s, double, system.dimension),
           t = 0;
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, c->task.step, tolerance, 0);
    scope_defer(s, release, driver);

    result r = {0};
    const double began = clock_seconds();
    for (int64_t sample = 1, n = 0; sample <= SAMPLES; sample++) {
        const double next = c->task.until * (double)sample / SAMPLES;
        int status = c->tolerance > 0 ? gsl_odeiv2_driver_apply(driver, &t, next, y) : GSL_SUCCESS;
        for (; c->tolerance == 0 && (double)n * c->task.step < next && status == GSL_SUCCESS; n++)
            status = gsl_odeiv2_step_apply(driver->s, (double)n * c->task.step, c->task.step, y,
                                           estimate, NULL, NULL, &system);
        if (status != GSL_SUCCESS)
            return (result){INFINITY, INFINITY, NAN};
        note_error(&r, p.instance, y0, y);
    }
    return (result){clock_seconds() - began, r.error, p.evaluations};
}
