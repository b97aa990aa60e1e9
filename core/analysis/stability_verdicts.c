/* Growth that rounding could explain is forgiven. With few digits that is much, so a finding stands
 * only if it is the same when far less is forgiven, and for a twin of the method. */
#include "analysis/stability_verdicts.h"

#include "analysis/algebraic.h"

typedef struct opinion {
    stability_region region;
    finding algebraic;
} opinion;

/* The conditions that the method was meant to meet show how accurate its coefficients are. */
static double accuracy_shown(const analysis *a)
{
    const finding each[] = {a->consistency.finding, a->symmetry.finding,
                            a->canonical.parasitism_free};
    double accuracy = a->has_attainable_order ? a->attainable_order.residual
                      : a->has_order          ? a->order.residual
                                              : a->rounding.largest_error;
    for (size_t i = 0; i < COUNT_OF(each); i++)
        if (each[i].verdict == HOLDS)
            accuracy = fmax(accuracy, each[i].residual);
    return accuracy;
}

static opinion opinion_of(scope *s, const analysis *a, const tableau *step,
                          const stability_matrix *M, double accuracy)
{
    const int order = a->attainable_order.order - a->attainable_order.undecided;
    return (opinion){find_stability_region(s, step, M, &a->spectrum, order, accuracy),
                     check_algebraic_stability(s, step, &a->consistency, &a->spectrum, accuracy)};
}

static void confirm_figure(double *figure, double other)
{
    if (!(*figure == other || fabs(*figure - other) <= 0.01 * fmin(*figure, other)))
        *figure = NAN;
}

static void confirm_finding(finding *f, finding other)
{
    if (f->verdict != other.verdict)
        *f = (finding){UNDECIDED, NAN, TOO_FEW_DIGITS};
}

static void confirm(opinion *held, opinion other)
{
    stability_region *region = &held->region;
    confirm_figure(&region->imaginary_interval, other.region.imaginary_interval);
    confirm_figure(&region->real_interval, other.region.real_interval);
    confirm_figure(&region->angle, other.region.angle);
    confirm_figure(&region->radius_at_infinity, other.region.radius_at_infinity);
    confirm_finding(&region->a_stable, other.region.a_stable);
    confirm_finding(&region->l_stable, other.region.l_stable);
    confirm_finding(&held->algebraic, other.algebraic);
}

/* A verdict is no surer than the figures that it rests on. */
static void reconcile(opinion *held)
{
    const finding undecided = {UNDECIDED, NAN, TOO_FEW_DIGITS};
    stability_region *region = &held->region;
    if (isnan(region->angle) && isnan(region->imaginary_interval))
        region->a_stable = undecided;
    if (region->a_stable.verdict != FAILS &&
        (isnan(region->radius_at_infinity) ||
         (region->radius_at_infinity == 0 && region->a_stable.verdict == UNDECIDED)))
        region->l_stable = undecided;
    if (held->algebraic.verdict == HOLDS && region->a_stable.verdict != HOLDS)
        held->algebraic = region->a_stable;
}

static void doubt_few_digits(scope *s, const analysis *a, double accuracy, opinion *held)
{
    const double coarsest = 1e-5; /* which forgives a growth of 1% a step */
    const opinion strict =
        opinion_of(s, a, &a->method.step, &a->stability_matrix, fmin(accuracy / 30, coarsest));
    const tableau twin = rounding_twin(s, &(glm){.step = a->method.step}, &a->rounding, 0).step;
    const stability_matrix M = find_stability_matrix(s, &twin);
    confirm(held, strict);
    confirm(held, opinion_of(s, a, &twin, &M, fmax(accuracy, a->rounding.largest_error) / 3));
    /* Whatever is forgiven widens the sector. */
    if (!isnan(held->region.angle))
        held->region.angle = strict.region.angle;
    if (a->attainable_order.undecided && held->region.imaginary_interval == 0)
        held->region.imaginary_interval = NAN;
    reconcile(held);
}

void judge_stability(scope *s, analysis *a)
{
    const double accuracy = accuracy_shown(a);
    opinion held = opinion_of(s, a, &a->method.step, &a->stability_matrix, accuracy);
    if (a->rounding.inexact_entries && a->spectrum.zero_stable.verdict == HOLDS &&
        (a->rounding.assumed < TRUSTED_DIGITS || accuracy > 1e-10))
        doubt_few_digits(s, a, accuracy, &held);
    a->region = held.region;
    a->algebraically_stable = held.algebraic;
}
