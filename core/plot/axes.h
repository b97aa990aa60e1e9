/* The quantities that a picture of orbits or sections sets against each other. */
#ifndef GLINT_PLOT_AXES_H
#define GLINT_PLOT_AXES_H

#include "job/job.h"
#include "plot/layout.h"
#include "plot/quantity.h"
#include "plot/thinning.h"

typedef struct plane {
    quantity x, y;
    const char *body; /* or NULL */
} plane;

typedef struct axes {
    size_t count; /* of curves */
    plane planes[MOST_CURVES];
    quantity *colour; /* or NULL */
    const bool *is_position;
    bool is_marked; /* see axes_archive */
} axes;

/* From --axes and --color, or else those that are most often wanted. `restored` may be NULL. */
axes *axes_choose(const job *j, const glossary *words, const archive *restored);

/* The name of a curve's record, given that of the first. */
const char *axes_record(const archive *a, const char *name, size_t index);

/* Tells a later axes_choose that the points are in the axes that it would choose. */
void axes_archive(archive *a, const axes *chosen);

point axes_point(axes *a, size_t index, double t, const double *y);

/* Titled with the job's section, if it has one. */
panel axes_panel(const axes *a, const job *j);

/* Gives a curve its label and colour, and breaks a line where it wraps round. */
curve axes_dress(scope *s, const axes *a, size_t index, curve plain);

#endif
