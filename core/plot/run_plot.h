/* The picture of one run: the orbit or the section, beside each invariant's error. */
#ifndef GLINT_PLOT_RUN_PLOT_H
#define GLINT_PLOT_RUN_PLOT_H

#include "job/job.h"

enum { MOST_DRAWN_INVARIANTS = 5 };

typedef struct run_plot run_plot;

run_plot *run_plot_new(const job *j);
void run_plot_add(run_plot *p, const row *r);
void run_plot_archive(archive *a, run_plot *p);
void run_plot_draw(const run_plot *p);

#endif
