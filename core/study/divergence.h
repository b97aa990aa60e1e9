/* Finds from when two runs of one orbit no longer share a digit. */
#ifndef GLINT_STUDY_DIVERGENCE_H
#define GLINT_STUDY_DIVERGENCE_H

#include "job/job.h"
#include "job/summary.h"

/* A run's states at times that grow by a constant factor, up to its end. */
typedef struct trail {
    size_t dim, count, filled;
    double *times, *states;
} trail;

/* An empty one, for the span of that run. */
trail trail_new(scope *s, const summary *first);

/* Runs the plan aside, and fills the trail. */
summary trail_follow(trail *path, const job *j, run_plan plan, const double *initial);

typedef struct divergence {
    double t; /* rounded; NaN if the runs stay together */
    size_t component;
} divergence;

/* Repeats the first run, unless it ends close to the second. */
divergence find_divergence(const job *j, const summary *first, const trail *second);

#endif
