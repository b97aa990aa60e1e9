/* The picture of one run: the orbit or the section, beside each invariant's error. */
#ifndef GLINT_PLOT_RUN_PLOT_H
#define GLINT_PLOT_RUN_PLOT_H

#include "job/job.h"

enum { MOST_DRAWN_INVARIANTS = 5 };

typedef struct run_plot run_plot;

/* `restored` is the checkpoint that it will go on from, or NULL. */
run_plot *run_plot_new(const job *j, const run *r, const archive *restored);

void run_plot_add(run_plot *p, const row *r);

bool run_plot_wants_steps(const run_plot *p);
void run_plot_add_step(run_plot *p, double t, const double *y);

void run_plot_archive(archive *a, run_plot *p);
void run_plot_draw(const run_plot *p);

#endif
