/* The least root that is not negative, of a function whose scale is not known. */
#ifndef GLINT_BASE_LEAST_ROOT_H
#define GLINT_BASE_LEAST_ROOT_H

typedef struct root_task {
    double (*value)(void *context, double x);
    double (*noise)(void *context, double x); /* the rounding error of that value */
    void *context;
    double low, high; /* between these, even a function that looks featureless is sampled closely */
} root_task;

/* NaN if there is none. A double root counts; a pole, a jump or an asymptote does not. */
double least_root(const root_task *task);

#endif
