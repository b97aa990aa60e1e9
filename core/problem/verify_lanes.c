#include "problem/verify_trial.h"

static const char *slopes_fault(const lane_trial *x, const char *form, const double *slopes)
{
    const char *fault = NULL;
    for (size_t i = 0; !fault && i < x->instance->self.dim; i++)
        fault = lane_trial_fault(x, form, i, slopes + i * TRIAL_LANES);
    return fault;
}

static const char *kernel_fault(const lane_trial *x, const glint_kernel *kernel, const char *label)
{
    const size_t dim = x->instance->self.dim;
    scope *work = scope_child(x->scope);
    double *slopes = unwritten_rows(work, dim);
    lane_trial_evaluate(x, kernel->rhs, slopes);
    const char *fault = slopes_fault(x, text_of(work, "rhs%s", label), slopes);
    if (!fault && kernel->rhs_lanes) {
        slopes = unwritten_rows(work, dim);
        kernel->rhs_lanes(&x->instance->self, &(glint_lanes){TRIAL_LANES, x->t, x->parameters},
                          x->y, slopes);
        fault = slopes_fault(x, text_of(work, "rhs_lanes%s", label), slopes);
    }
    scope_close(work);
    return fault;
}

check verify_lanes(scope *s, const probes *at)
{
    static const char name[] = "batched form";
    const problem *p = at->instance->problem;
    if (!p->plain.rhs_lanes && !p->table.kernels)
        return (check){name, CHECK_SKIPPED, "none given; GLINT_VECTORIZE adds one"};
    if (at->instance->self.dim > LARGEST_TRIAL)
        return (check){name, CHECK_SKIPPED, "it is not used at this dimension"};
    const lane_trial x = lane_trial_new(s, at);
    const char *fault = kernel_fault(&x, &p->plain, "");
    for (const glint_kernel *kernel = p->table.kernels; !fault && kernel && kernel->rhs; kernel++)
        if (simd_available(kernel->simd))
            fault = kernel_fault(&x, kernel, text_of(s, " for %s", simd_name(kernel->simd)));
    return fault ? (check){name, CHECK_FAILED, fault}
                 : (check){name, CHECK_PASSED, "agrees with rhs"};
}
