/* Measures glint beside its peers. docs/performance.md gives the method and the results. */
#ifndef GLINT_BENCH_H
#define GLINT_BENCH_H

#include "problem/instance.h"

/* A problem and a span. The first invariant is looked at SAMPLES times. */
enum { SAMPLES = 1000 };
typedef struct task {
    const char *problem;
    double step, until;
    double size; /* the parameter n, or 0 */
} task;

typedef struct result {
    double seconds, error, evaluations;
} result;

/* One program with one choice of settings. */
typedef struct contender contender;
struct contender {
    result (*measure)(scope *s, const contender *c);
    task task;
    const char *settings; /* in words; for glint, its options */
    const char *method;
    bool newton;
    int predictor, acceleration;
    double tolerance; /* 0 for a fixed step, where there is a choice */
};

const char *glint_command(scope *s, const contender *c);
result measure_glint(scope *s, const contender *c);
result measure_unwatched(scope *s, const contender *c);
result measure_arkode(scope *s, const contender *c);
result measure_gsl(scope *s, const contender *c);
result measure_hand_loop(scope *s, const contender *c);

/* `settings` is a whole command line, whose summary gives the time. */
result measure_command(scope *s, const contender *c);

/* What the contenders that run in this process share. */
const instance *task_instance(scope *s, task t);
int64_t task_steps(task t);
int64_t task_stride(task t);
void note_error(result *r, const instance *in, const double *y0, const double *y);

result measure_once(scope *s, const contender *c);

/* Runs the two in turn, and prints the medians, and the ratio of the second's time to the first's.
 */
void race(scope *s, const char *title, const contender *ours, const contender *theirs);

void bench_arrays(scope *s);
void bench_scaling(scope *s);
void bench_round_off(scope *s);
void bench_peers(scope *s);
void bench_hard_orbits(scope *s);
void bench_planets(scope *s);
void bench_python(scope *s);

#endif
