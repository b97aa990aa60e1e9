/* The two quantities that a picture of an orbit or a section sets against each other. */
#ifndef GLINT_PLOT_AXES_H
#define GLINT_PLOT_AXES_H

#include "job/job.h"
#include "plot/figure.h"

typedef struct axes {
    size_t dim, index[2]; /* a component, or `dim` for t */
    const char *name[2];
} axes;

/* From --axes, or else the pair that is most often wanted. */
axes axes_choose(const job *j);

point axes_point(const axes *a, double t, const double *y);

/* Titled with the job's section, if it has one. */
panel axes_panel(const axes *a, const job *j);

#endif
