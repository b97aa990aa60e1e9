/* Reads a section's function g at the points of an orbit, and between and beside them. It takes no
 * steps, so all of this is cheap. If the section has a period, it reads a sine of g in its place,
 * which is zero at the multiples and half way between them. */
#ifndef GLINT_SECTION_GAUGE_H
#define GLINT_SECTION_GAUGE_H

#include "algebra/formula.h"
#include "section/section.h"

/* The argument of a function such as sqrt, and the range in which that is defined. */
typedef struct limit {
    formula *argument;
    double least, most;
} limit;

typedef struct gauge {
    meter meter;
    double *variables; /* the meter's */
    size_t dim, *involved, involved_count;
    limit *limits;
    size_t limit_count;
    const instance *instance;
    double *slope;
    double period, turns; /* the latter is g / period, at the last reading */
} gauge;

enum { MOST_TURNS = 1 << 20 }; /* in one step */

typedef struct waypoint {
    double t, offset; /* from the start of the step, which stays precise when t is large */
    double g, *y, *slope;
} waypoint;

gauge gauge_new(scope *s, const section *surface, const instance *in);

double gauge_at(gauge *m, double t, const double *y);

/* Whether a zero of the readings is a point of the section. */
bool gauge_confirms(gauge *m, const waypoint *zero);

/* How much g changes with the last bits of its arguments. */
double gauge_noise(gauge *m, const waypoint *p);

/* g at a time `delay` from p, on the line with the given slope. */
double gauge_beside(gauge *m, const waypoint *p, const double *slope, double delay);

enum { SCAN_PARTS = 8 };

/* The shape of g between two waypoints. Only `finite` means anything unless all samples are. */
typedef struct profile {
    int finite;       /* samples, of SCAN_PARTS + 1 */
    double clearance; /* from zero; negative if the sign changes */
    double spread;
    double leap, bend; /* the largest first and second differences */
    double surprise;   /* how far g strays between the samples, beyond what their bend explains */
    bool steady;       /* monotonic, with a slope that changes slowly */
} profile;

/* Samples g along the cubic Hermite interpolant of the orbit. */
profile gauge_scan(gauge *m, const waypoint *a, const waypoint *b);

/* The same for how far g's functions are within their domains, which is negative outside. */
profile gauge_scan_margin(gauge *m, const waypoint *a, const waypoint *b);

/* A few times the error of g on that interpolant, from how far it fails to obey the equations. It
 * costs one evaluation of f, and is 0 if that fails. */
double gauge_uncertainty(gauge *m, const waypoint *a, const waypoint *b);

/* Whether some component turns so much from a to b that its interpolant says little. */
bool gauge_is_coarse(const gauge *m, const waypoint *a, const waypoint *b);

#endif
