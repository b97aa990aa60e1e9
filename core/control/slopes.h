/* What the slopes of an attempted step tell: its error, and the slopes of the next attempt.
 *
 * In each component, E is h times the length of the null rules' sums, and D is h times the slopes'
 * range. They are of the orders q + 1 and 2. If the terms of the series go on falling at the rate
 * that these two show, the error of a method of order p is
 *
 *     E (8 E / D)^((p - q) / (q - 1)),
 *
 * times 1.7^(q - 2). The constants are fitted to y' = i y, for Gauss, Radau and rk4. The error is
 * taken relative to max |y| + h max |f|. Nothing here compares two components, or tells a step from
 * its reverse. */
#ifndef GLINT_CONTROL_SLOPES_H
#define GLINT_CONTROL_SLOPES_H

#include "step/plan.h"

enum { MOST_GUIDES = 16 };

/* Well above the numbers that have lost digits to underflow. */
static const double LEAST_SIZE = 1e-280;

/* A point of the orbit. The rows lie in this order, as a stepper's do, with room to spare. */
typedef struct station {
    double *error, *y, *slope;
} station;

typedef struct slope_table {
    size_t dim, width; /* of a row, without and with its padding */
    size_t row_count, rule_count;
    double *rules;     /* with the stages in the stepper's order */
    double exponent;   /* of 8 E / D */
    double bias;       /* log2 of the constant factor */
    double *own_noise; /* the relative E that rounding explains */
    double *noise;     /* of each component of f; see slope_noise.h */
    double *peaks;     /* of f, where that was measured */
    double *least;     /* sizes below which no error is relative */
    double *sizes;     /* in the last estimate */
    double *residuals; /* there too: the squares of E / size */

    double *rows;        /* of the last attempt that was solved */
    double from, length; /* its span */

    /* The guess is the polynomial through some of those rows. */
    size_t guide_count, first_guide, guide_gap;
    double places[MOST_GUIDES], barycentric[MOST_GUIDES];
    double *abscissae; /* of the implicit stages, padded */

    double (*estimate)(struct slope_table *table, const stepper *st, station start, station end);
    void (*guess)(const struct slope_table *table, stepper *st, double from, double step);
} slope_table;

/* What `estimate` returns, or less, when rounding hides the error. */
enum { HIDDEN_ERROR = -160 };

/* `estimate` takes in the step that the stepper has just made, and returns log2 of its largest
 * error. `guess` fills the implicit slopes of that stepper, or of one for the leading components.
 */
slope_table slope_table_new(scope *s, const stepper *st, int order, double tolerance);

station station_new(scope *s, size_t dim);

/* Until the next estimate, the guess is this slope. */
void slope_table_reset(slope_table *table, const double *slope, double from);

/* The component whose slopes were the least smooth, of the first `count`. */
size_t roughest_component(const slope_table *table, size_t count);

void slope_table_archive(archive *a, slope_table *table);

typedef double error_estimator(slope_table *table, const stepper *st, station start, station end);
typedef void slope_guesser(const slope_table *table, stepper *st, double from, double step);
KERNEL_DECLARE(error_estimator, estimate_error);
KERNEL_DECLARE(slope_guesser, extend_slopes);

#endif
