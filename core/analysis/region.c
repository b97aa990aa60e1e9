/* The spectral radius of M is subharmonic. So a sector is stable if its edge is, and it holds no
 * pole, and only rays need searching. Doubles pass the points that are plainly stable, and the
 * characteristic polynomial judges the others. */
#include "analysis/region.h"

#include "analysis/characteristic.h"

/* Doubles may misplace a double eigenvalue by this much. */
static const double DOUBT = 1e-7;

typedef struct probe {
    amplifier *quick;
    characteristic exact;
    double accuracy, accuracy_near_origin;
    double spacing; /* of the points of a search */
    double complex *poles;
    size_t pole_count;
} probe;

static double noise_at(const probe *p, double distance)
{
    const double square = distance * distance;
    const double of_doubles = p->exact.terms.entries ? 0 : 1e-11 * (1 + fmin(square, 1e6));
    const double accuracy = distance < 2 ? p->accuracy_near_origin : p->accuracy;
    return of_doubles + 100 * fmax(accuracy, 1e-30) * (1 + fmin(square, 10));
}

static bool is_within(const probe *p, double complex z, double margin)
{
    const double excess = amplifier_radius(p->quick, z) - 1;
    return p->exact.terms.entries
               ? excess < margin - DOUBT || roots_are_within(&p->exact, z, margin)
               : excess <= margin;
}

static bool is_stable(const probe *p, double complex z)
{
    return is_within(p, z, noise_at(p, cabs(z)));
}

/* Points beside the poles in the left half plane. A redundant stage makes no pole. */
static void find_poles(scope *s, probe *p, size_t stages)
{
    p->poles = NEW(s, double complex, stages);
    for (size_t i = 0; i < stages; i++) {
        const double complex root = amplifier_stage_eigenvalue(p->quick, i);
        if (cabs(root) > DOUBT && creal(root) <= 0 && !is_stable(p, (1 + DOUBT) / root))
            p->poles[p->pole_count++] = (1 + DOUBT) / root;
    }
}

static double crossing(const probe *p, double complex direction, double low, double high,
                       double margin)
{
    while (high - low > 1e-12 * fmax(1, high)) {
        const double middle = (low + high) / 2;
        *(is_within(p, middle * direction, margin) ? &low : &high) = middle;
    }
    return low;
}

/* What a search along a ray has seen: the last points that were damped and stable, and the first
 * that was not. */
typedef struct bracket {
    double damped, stable, unstable;
} bracket;

/* Growth too slight for doubles varies slowly, so the costly test is made less often. */
static bracket search_ray(const probe *p, double complex direction, double farthest)
{
    bracket b = {0, 0, INFINITY};
    for (double x = 0; x < farthest;) {
        x = fmin(farthest, x + p->spacing * fmax(1, x * fmin(x / 16, 10)));
        const double noise = noise_at(p, x), excess = amplifier_radius(p->quick, x * direction) - 1;
        if (excess < -noise - DOUBT) {
            b.damped = b.stable = x;
        } else if (excess > DOUBT || x > 1.03 * b.stable) {
            if (!is_stable(p, x * direction))
                return (bracket){b.damped, b.stable, x};
            b.stable = x;
            if (b.damped == 0 && is_within(p, x * direction, -noise))
                b.damped = x;
        }
    }
    return b;
}

/* The radius can leave 1 in three ways: by crossing it from below; abruptly, where eigenvalues meet
 * on the circle; or as a power of z from the origin, which hides in the noise at first, and for
 * which the interval is 0. */
static double interval(const probe *p, double complex direction, bool stable_at_infinity)
{
    double farthest = stable_at_infinity ? 1e5 : 1e15;
    for (size_t i = 0; i < p->pole_count; i++)
        if (cabs(p->poles[i] / cabs(p->poles[i]) - direction) < DOUBT)
            farthest = fmin(farthest, cabs(p->poles[i]));
    const bracket b = search_ray(p, direction, farthest);
    if (isinf(b.unstable))
        return INFINITY;
    const double noise = noise_at(p, b.unstable);
    double end = crossing(p, direction, b.stable, b.unstable, noise);
    if (b.damped > 0.7 * end)
        end = crossing(p, direction, b.damped, b.unstable, 0);
    else if (b.damped == 0 && is_within(p, 1.01 * end * direction, 3 * noise))
        end = 0;
    return round(end * 1e9) / 1e9;
}

typedef struct sector {
    double angle;
    double contact; /* the distance at which its edge touches the region's */
} sector;

/* Narrows the sector, if it must, until its edge is stable at that distance. */
static bool narrow(const probe *p, sector *wedge, double distance)
{
    double low = 0, high = wedge->angle;
    if (high == 0 || is_stable(p, -distance * cexp(high * I)))
        return false;
    while (high - low > 1e-8) {
        const double middle = (low + high) / 2;
        *(is_stable(p, -distance * cexp(middle * I)) ? &low : &high) = middle;
    }
    *wedge = (sector){low, distance};
    return true;
}

static void narrow_along(const probe *p, sector *wedge, double near, double far, double spacing)
{
    const int count = (int)(log(far / near) / spacing);
    for (bool moved = true; moved;) {
        moved = false;
        for (int k = 0; k <= count; k++)
            moved = narrow(p, wedge, near * exp(k * spacing)) || moved;
    }
}

/* For a method that is stable on the negative axis, but not A-stable. */
static double widest_angle(const probe *p)
{
    sector wedge = {M_PI / 2, 1};
    for (size_t i = 0; i < p->pole_count; i++)
        if (fabs(carg(-p->poles[i])) <= wedge.angle) {
            wedge.angle = fabs(carg(-p->poles[i]));
            narrow(p, &wedge, cabs(p->poles[i]));
        }
    narrow_along(p, &wedge, 1e-6, 1e7, 0.25);
    narrow_along(p, &wedge, 1e-2, 1e4, 20 * p->spacing);
    narrow_along(p, &wedge, wedge.contact / 1.03, wedge.contact * 1.03, p->spacing);
    return fmin(round(wedge.angle * 180 / M_PI * 1e3) / 1e3, 89.999);
}

/* With no polynomial, the limit is taken from far away, to five places. */
static double radius_at_infinity(const probe *p)
{
    if (p->exact.terms.entries)
        return p->exact.radius_at_infinity;
    const double radius = amplifier_radius(p->quick, -1e10);
    return radius < 1 + 2 * amplifier_radius(p->quick, -1e9) ? round(radius * 1e5) / 1e5
                                                             : (double)INFINITY;
}

typedef enum trend { UNTOLD, GROWS, DECAYS, HIDDEN } trend;

/* On the imaginary axis, the first even term of the principal root's error decides its modulus near
 * the origin. The terms that the order makes vanish show how far that one can be trusted. */
static trend trend_at_origin(scope *s, probe *p, const spectrum *roots, size_t order)
{
    const size_t even = order + 2 - order % 2;
    const matrix error = principal_error(s, &p->exact, even);
    const double defect = matrix_size(matrix_part(s, error, 0, 0, 1, order + 1));
    /* Where only the principal root is near the circle, only the linear conditions matter. */
    if (roots->count == 1)
        p->accuracy_near_origin = fmin(p->accuracy, defect);
    const double growth = real_to_double(error.entries[even]) * (even % 4 ? -1 : 1),
                 noise = fmax(noise_at(p, 0), 10 * defect);
    if (fabs(growth) > noise)
        return growth > 0 ? GROWS : roots->count == 1 ? DECAYS : UNTOLD;
    /* With more roots on the circle the method is likely symmetric, and the term truly 0. */
    return noise > (roots->count == 1 ? 1e-9 : 0.1 / tgamma((double)even + 1)) ? HIDDEN : UNTOLD;
}

static finding holds_unless(const char *reason)
{
    return (finding){reason ? FAILS : HOLDS, NAN, reason};
}

stability_region find_stability_region(scope *s, const tableau *step, const stability_matrix *M,
                                       const spectrum *roots, int order, double accuracy)
{
    const size_t stages = step->A.rows, r = step->V.rows;
    const double negligible = fmax(TOLERANCE, fmin(1e4 * accuracy, 1e-3));
    probe p = {.quick = amplifier_new(s, step),
               .exact = find_characteristic(s, step, M, negligible),
               .accuracy = accuracy,
               .accuracy_near_origin = accuracy,
               .spacing = stages * r > 400 || r > 16 ? 0.02 : 0.001};
    stability_region found = {.radius_at_infinity = radius_at_infinity(&p)};
    if (roots->zero_stable.verdict != HOLDS) {
        found.a_stable = found.l_stable = holds_unless("the method is not zero-stable");
        return found;
    }
    const trend origin =
        order && p.exact.terms.entries ? trend_at_origin(s, &p, roots, (size_t)order) : UNTOLD;
    find_poles(s, &p, stages);
    const bool stable_at_infinity = found.radius_at_infinity - 1 <= noise_at(&p, INFINITY);
    found.imaginary_interval = origin == GROWS ? 0 : interval(&p, I, stable_at_infinity);
    found.real_interval = interval(&p, -1, stable_at_infinity);
    found.a_stable = holds_unless(!stable_at_infinity ? "it is unstable at infinity"
                                  : p.pole_count      ? "M(z) has a pole in the left half plane"
                                  : !isinf(found.imaginary_interval)
                                      ? "it is unstable on part of the imaginary axis"
                                      : NULL);
    const bool a_stable = found.a_stable.verdict == HOLDS;
    found.l_stable = holds_unless(!a_stable                      ? "it is not A-stable"
                                  : found.radius_at_infinity > 0 ? "the radius at infinity is not 0"
                                                                 : NULL);
    found.angle = a_stable ? 90 : isinf(found.real_interval) ? widest_angle(&p) : 0;
    if (origin == HIDDEN ? !isinf(found.imaginary_interval)
                         : origin == DECAYS && found.imaginary_interval == 0)
        found.imaginary_interval = NAN;
    return found;
}
