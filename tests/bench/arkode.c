/* SUNDIALS ARKODE at a fixed step, with glint's tableau, right-hand side and Jacobian. */
#include "bench.h"

#include "base/clock.h"
#include "method/method_file.h"
#include "problem/jacobian.h"

#include <arkode/arkode_arkstep.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

typedef struct peer {
    const instance *instance;
    jacobian *jacobian;
    double evaluations;
    SUNContext context;
    void *stepper;
    N_Vector y;
    SUNMatrix matrix;
    SUNLinearSolver linear;
    SUNNonlinearSolver nonlinear;
} peer;

static int slope(double t, N_Vector y, N_Vector dydt, void *data)
{
    peer *p = data;
    p->evaluations++;
    return !instance_slope(p->instance, t, NV_DATA_S(y), NV_DATA_S(dydt));
}

static int fill_jacobian(double t, N_Vector y, N_Vector f, SUNMatrix J, void *data, N_Vector work1,
                         N_Vector work2, N_Vector work3)
{
    const peer *p = data;
    const glint_instance *self = &p->instance->self;
    jacobian_update(p->jacobian, t, NV_DATA_S(y));
    for (size_t i = 0; i < self->dim; i++) {
        const pattern_row row = pattern_row_of(&self->structure, self->dim, i);
        for (size_t k = row.first; k < row.end; k++) {
            const sunindextype r = (sunindextype)i, c = (sunindextype)pattern_column(&row, k);
            *(self->structure.layout == GLINT_BANDED ? &SM_ELEMENT_B(J, r, c)
                                                     : &SM_ELEMENT_D(J, r, c)) =
                p->jacobian->values[k];
        }
    }
    return 0;
}

static void set_tableau(scope *s, const peer *p, const char *name)
{
    const method_file file = method_file_read(s, name);
    const tableau *step = &file.glm.step;
    ARKodeButcherTable table = ARKodeButcherTable_Create(
        (int)step->A.rows, file.claims.order, 0, matrix_rounded(s, matrix_row_sums(s, step->A)),
        matrix_rounded(s, step->A), matrix_rounded(s, step->B), NULL);
    ARKStepSetTables(p->stepper, file.claims.order, 0, table, NULL);
    ARKodeButcherTable_Free(table);
}

static void set_solver(scope *s, peer *p, const contender *c)
{
    const glint_instance *self = &p->instance->self;
    const sunindextype dim = (sunindextype)self->dim;
    if (!c->newton) {
        p->nonlinear = SUNNonlinSol_FixedPoint(p->y, c->acceleration, p->context);
        ARKStepSetNonlinearSolver(p->stepper, p->nonlinear);
        return;
    }
    const bool banded = self->structure.layout == GLINT_BANDED;
    p->jacobian = jacobian_new(s, &p->instance->problem->table, self);
    p->matrix = banded ? SUNBandMatrix(dim, (sunindextype)self->structure.upper,
                                       (sunindextype)self->structure.lower, p->context)
                       : SUNDenseMatrix(dim, dim, p->context);
    p->linear = (banded ? SUNLinSol_Band : SUNLinSol_Dense)(p->y, p->matrix, p->context);
    ARKStepSetLinearSolver(p->stepper, p->linear, p->matrix);
    ARKStepSetJacFn(p->stepper, fill_jacobian);
}

static void release(void *resource)
{
    peer *p = resource;
    ARKStepFree(&p->stepper);
    SUNNonlinSolFree(p->nonlinear);
    SUNLinSolFree(p->linear);
    SUNMatDestroy(p->matrix);
    N_VDestroy(p->y);
    SUNContext_Free(&p->context);
}

result measure_arkode(scope *s, const contender *c)
{
    peer *p = NEW(s, peer, 1);
    p->instance = task_instance(s, c->task);
    const double *y0 = instance_initial(s, p->instance);
    double *y = instance_initial(s, p->instance);
    SUNContext_Create(NULL, &p->context);
    p->y = N_VMake_Serial((sunindextype)p->instance->self.dim, y, p->context);
    N_VEnableFusedOps_Serial(p->y, SUNTRUE);
    p->stepper = ARKStepCreate(NULL, slope, 0, p->y, p->context);
    scope_defer(s, release, p);
    ARKStepSetUserData(p->stepper, p);
    ARKStepSetErrFile(p->stepper, NULL);
    set_tableau(s, p, c->method);
    set_solver(s, p, c);
    ARKStepSetFixedStep(p->stepper, c->task.step);
    ARKStepSStolerances(p->stepper, c->tolerance, c->tolerance);
    ARKStepSetPredictorMethod(p->stepper, c->predictor);
    ARKStepSetDeduceImplicitRhs(p->stepper, c->newton);
    ARKStepSetMaxNonlinIters(p->stepper, 100);

    result r = {0};
    const int64_t steps = task_steps(c->task), stride = task_stride(c->task);
    const double began = clock_seconds();
    double t = 0;
    for (int64_t n = 1; n <= steps; n++) {
        if (ARKStepEvolve(p->stepper, 2 * c->task.until, p->y, &t, ARK_ONE_STEP) < 0)
            return (result){INFINITY, INFINITY, NAN};
        if (n % stride == 0 || n == steps)
            note_error(&r, p->instance, y0, y);
    }
    return (result){clock_seconds() - began, r.error, p->evaluations};
}
