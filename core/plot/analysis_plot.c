/* The stability region, and the eigenvalues of M(iy). */
#include "plot/analysis_plot.h"

#include "plot/figure.h"

enum { HALF_SIDE = 100, AXIS_POINTS = 600 };

static bool is_stable(amplifier *M, double complex z)
{
    return amplifier_radius(M, z) <= 1 + 1e-9;
}

/* Half the side of a square that holds the ends of the region on the axes. */
static double choose_reach(amplifier *M, double interval)
{
    const double nearest = 0.005, farthest = 1e5, usual = 6;
    double reach = isfinite(interval) ? interval : 0;
    for (int side = -1; side <= 1; side += 2) {
        double x = nearest;
        while (x < farthest && is_stable(M, side * x) == (side < 0))
            x *= 1.05;
        reach = x > nearest && x < farthest ? fmax(reach, x) : reach;
    }
    return 1.3 * (reach > 0 ? reach : usual);
}

static void add_region(figure *f, amplifier *M, double reach, double interval)
{
    const size_t side = 2 * HALF_SIDE + 1;
    point *cells = NEW(f->owner, point, side * side), *cell = cells,
          *ends = NEW(f->owner, point, 2);
    for (int i = -HALF_SIDE; i <= HALF_SIDE; i++)
        for (int j = -HALF_SIDE; j <= HALF_SIDE; j++) {
            const double x = reach * j / HALF_SIDE, y = reach * i / HALF_SIDE;
            *cell++ = (point){x, y, is_stable(M, x + y * I)};
        }
    ends[0].y = -(ends[1].y = fmin(interval, reach));
    panel *p = figure_add_panel(f, (panel){.title = "Stability region (shaded)",
                                           .x = {"Re z"},
                                           .y = {"Im z"},
                                           .aspect = ASPECT_EQUAL});
    figure_add_curve(f, p, (curve){.mark = MARK_REGION, .points = cells, .count = side * side});
    figure_add_curve(f, p, (curve){"imaginary interval", MARK_LINE, 1, ends, interval > 0 ? 2 : 0});
}

static void add_eigenvalues(figure *f, amplifier *M, size_t r, double reach)
{
    point *sizes = NEW(f->owner, point, r * (AXIS_POINTS + 1)),
          *angles = NEW(f->owner, point, r * (AXIS_POINTS + 1));
    size_t count = 0;
    for (int i = 0; i <= AXIS_POINTS; i++) {
        const double y = reach * i / AXIS_POINTS;
        const double complex *values = amplifier_eigenvalues(M, y * I);
        for (size_t j = 0; values && j < r; j++, count++) {
            /* Rounded, so that a modulus of 1 is drawn as a line, not as noise. */
            sizes[count] = (point){y, round(cabs(values[j]) * 1e9) / 1e9, 0};
            angles[count] =
                (point){y, cabs(values[j]) > 1e-6 ? carg(values[j]) / M_PI : (double)NAN, 0};
        }
    }
    figure_add_curve(
        f,
        figure_add_panel(f, (panel){.title = "Eigenvalues of M(iy)", .x = {"y"}, .y = {"modulus"}}),
        (curve){NULL, MARK_DOTS, 0, sizes, count});
    figure_add_curve(
        f,
        figure_add_panel(
            f, (panel){.title = "Eigenvalues of M(iy)", .x = {"y"}, .y = {"argument / pi"}}),
        (curve){NULL, MARK_DOTS, 0, angles, count});
}

void analysis_draw(scope *s, const method_file *file, const analysis *a, const char *path)
{
    amplifier *M = amplifier_new(s, &a->method.step);
    const double reach = choose_reach(M, a->region.imaginary_interval);
    figure f = {s, text_of(s, "%s: linear stability", file->name), 3};
    add_region(&f, M, reach, a->region.imaginary_interval);
    add_eigenvalues(&f, M, a->method.step.V.rows, reach);
    figure_draw(&f, path);
}

void splitting_draw(scope *s, const method_file *file, const splitting_analysis *a,
                    const char *path)
{
    const splitting *m = &file->splitting;
    const double *drifts = matrix_rounded(s, m->drifts), *kicks = matrix_rounded(s, m->kicks);
    const double reach = 1.3 * fmax(a->stable_interval, 1);
    point *method = NEW(s, point, AXIS_POINTS + 1), *exact = NEW(s, point, AXIS_POINTS + 1);
    for (int i = 0; i <= AXIS_POINTS; i++) {
        const double x = reach * i / AXIS_POINTS;
        method[i] = (point){x, splitting_half_trace(drifts, kicks, m->kicks.columns, x), 0};
        exact[i] = (point){x, cos(x), 0};
    }
    figure f = {s, text_of(s, "%s: linear stability", file->name), 1};
    panel *p = figure_add_panel(&f, (panel){.title = "On an oscillator; stable from -1 to 1",
                                            .x = {"step times frequency"},
                                            .y = {"half the trace of a step"}});
    figure_add_curve(&f, p, (curve){file->name, MARK_LINE, 0, method, AXIS_POINTS + 1});
    figure_add_curve(&f, p, (curve){"exact", MARK_LINE, 1, exact, AXIS_POINTS + 1});
    figure_draw(&f, path);
}
