#include "run/tangent.h"

#include "run/frame.h"
#include "step/parasites.h"

#include <float.h>
#include <string.h>

enum { USUAL_EXPONENT = -16, LEEWAY = 16, MOST_SHRINKING = 3 };

/* A vector's errors are a share of its whole size, so its own part must not be far smaller. */
static const double LEANING = 0x1p-4, DROWNED = 0x1p-44;

/* A change of clock puts more components after each vector. */
static vector_layout layout_in(const tangent *d, size_t width, size_t lane)
{
    const size_t gap = width / (1 + d->vectors);
    return (vector_layout){gap + lane, gap, d->lanes};
}

tangent *tangent_new(scope *s, const scheme *step, const instance *in, size_t vectors, size_t lanes,
                     double *state)
{
    const size_t dim = in->self.dim, all = lanes * vectors;
    tangent *d = NEW(s, tangent, 1);
    *d = (tangent){vectors,
                   dim,
                   lanes,
                   find_parasites(s, step).degree > 0,
                   basis_new(s, vectors, dim),
                   .halvings = NEW(s, int64_t, all),
                   .baselines = NEW(s, double, all),
                   .peaks = NEW(s, int, all),
                   .shrunk = NEW(s, bool, all),
                   .mixtures = NEW(s, double, lanes),
                   .drowned = NEW(s, bool, lanes)};
    for (size_t k = 0; k < all; k++) {
        d->halvings[k] = -USUAL_EXPONENT;
        d->peaks[k] = USUAL_EXPONENT;
    }
    const double *frame = frame_new(s, in, vectors);
    for (size_t k = 0; k < all * dim; k++)
        state[dim * lanes + k] = ldexp(frame[k / lanes], USUAL_EXPONENT);
    return d;
}

void tangent_measure(const tangent *d, const double *row, size_t width, size_t lane, size_t count)
{
    basis_find(&d->basis, row, layout_in(d, width, lane), count);
}

static int exponent_of(double size)
{
    return size >= DBL_MIN && size <= DBL_MAX ? ilogb(size) : USUAL_EXPONENT;
}

/* The halvings that bring vector k's own part to the usual size. */
static int excess(const tangent *d, size_t k)
{
    return exponent_of(d->basis.owns[k]) - USUAL_EXPONENT;
}

static void renew_row(const tangent *d, double *row, vector_layout at)
{
    basis_subtract(&d->basis, row, at);
    for (size_t k = 0; k < d->vectors; k++) {
        const double factor = ldexp(1, -excess(d, k));
        for (size_t i = 0; i < d->dim; i++)
            row[at.first + k * at.gap + i * at.stride] *= factor;
    }
}

/* The equation is linear, so values and slopes all change alike. */
static void renew(tangent *d, const stepper *st, size_t lane)
{
    const vector_layout at = layout_in(d, st->dim, lane);
    for (size_t row = 0; row <= st->scheme->inputs; row++)
        renew_row(d, st->rows + row * st->dim, at);
    const predictor *p = st->predictor;
    for (size_t age = 0; p && age < p->depth; age++)
        for (size_t stage = 0; stage < p->stages; stage++)
            renew_row(d, p->rows[age] + stage * st->dim, at);
    if (st->specialist.forget)
        st->specialist.forget(st->specialist.state);
    for (size_t k = 0; k < d->vectors; k++) {
        d->halvings[lane * d->vectors + k] += excess(d, k);
        d->peaks[lane * d->vectors + k] -= excess(d, k);
    }
    if (d->vectors > 1)
        d->mixtures[lane] =
            ldexp(d->mixtures[lane] + d->basis.shares[d->vectors], excess(d, 0) - excess(d, 1));
}

/* Notes which of the measured vectors have shrunk, and returns whether they need renewing. */
static bool inspect(tangent *d, size_t lane, bool may_restart)
{
    const basis *b = &d->basis;
    int *peaks = d->peaks + lane * d->vectors;
    bool *shrunk = d->shrunk + lane * d->vectors, unfit = false;
    for (size_t k = 0; k < d->vectors; k++) {
        const int exponent = exponent_of(b->owns[k]);
        shrunk[k] = may_restart && exponent + MOST_SHRINKING <= peaks[k];
        peaks[k] = shrunk[k] ? exponent : MAXIMUM(peaks[k], exponent);
        unfit |= exponent <= USUAL_EXPONENT - LEEWAY || exponent >= USUAL_EXPONENT + LEEWAY ||
                 b->owns[k] < LEANING * b->wholes[k];
        d->drowned[lane] |= b->owns[k] < DROWNED * b->wholes[k];
    }
    return unfit;
}

/* A parasitic component does not shrink with its vector, and would soon be all that is left of it.
 * A finish and a new start remove it. The orbit's own values stay, and so do the earlier vectors'.
 */
static const char *start_afresh(tangent *d, integrator *it)
{
    if (!d->work)
        d->work = NEW(it->main->scope, double, it->dim);
    const char *fault = integrator_solution(it, d->work);
    fault = fault ? fault : integrator_apply_start(it, d->work);
    for (size_t lane = 0; !fault && lane < d->lanes; lane++) {
        const vector_layout at = layout_in(d, it->dim, lane);
        const bool *shrunk = d->shrunk + lane * d->vectors,
                   *first = memchr(shrunk, true, d->vectors);
        for (size_t row = 0; first && row <= it->main->scheme->inputs; row++)
            for (size_t i = at.first + (size_t)(first - shrunk) * at.gap; i < it->dim;
                 i += at.stride)
                it->main->rows[row * it->dim + i] = it->start->rows[row * it->dim + i];
    }
    return fault;
}

const char *tangent_tend(tangent *d, integrator *it, bool whole, bool *changed)
{
    for (size_t lane = 0; lane < d->lanes; lane++) {
        tangent_measure(d, stepper_value(it->main, 0), it->dim, lane, d->vectors);
        if (inspect(d, lane, whole && d->has_parasites)) {
            renew(d, it->main, lane);
            *changed = true;
        }
    }
    if (!memchr(d->shrunk, true, d->lanes * d->vectors))
        return NULL;
    *changed = true;
    return start_afresh(d, it);
}

static double log_length(const tangent *d, size_t lane, size_t k)
{
    return log(d->basis.lengths[k]) + (double)d->halvings[lane * d->vectors + k] * M_LN2;
}

void tangent_open(tangent *d, size_t lane)
{
    for (size_t k = 0; k < d->vectors; k++)
        d->baselines[lane * d->vectors + k] = log_length(d, lane, k);
    d->mixtures[lane] = d->vectors > 1 ? -d->basis.shares[d->vectors] : 0;
}

double tangent_growth(const tangent *d, size_t lane, size_t k)
{
    return log_length(d, lane, k) - d->baselines[lane * d->vectors + k];
}

/* From the angle, which keeps its digits however small it is. */
double tangent_alignment(const tangent *d, size_t lane)
{
    const basis *b = &d->basis;
    const double along = fabs(d->mixtures[lane] + b->shares[d->vectors]) * b->lengths[0];
    return 2 * sin(atan2(b->lengths[1], along) / 2);
}

void tangent_archive(archive *a, tangent *d)
{
    archive_bytes(a, "tangent.peak", d->peaks, d->vectors * sizeof *d->peaks);
    archive_optional(a, "tangent.baseline", d->baselines, d->vectors * sizeof *d->baselines);
    if (d->vectors > 1) {
        archive_bytes(a, "tangent.halvings", d->halvings, d->vectors * sizeof *d->halvings);
        ARCHIVE(a, "tangent.mixture", *d->mixtures);
    }
    for (size_t k = 0; k < d->vectors; k++)
        archive_require(a,
                        d->peaks[k] > -2 * DBL_MAX_EXP && d->peaks[k] < 2 * DBL_MAX_EXP &&
                            d->halvings[k] > INT64_MIN / 4 && d->halvings[k] < INT64_MAX / 4,
                        "tangent.peak");
}
