/* The picture of an ensemble: its rows as points in a plane, a two-way sweep as a heat map, or else
 * one result against the first input. */
#ifndef GLINT_PLOT_ENSEMBLE_PLOT_H
#define GLINT_PLOT_ENSEMBLE_PLOT_H

#include "ensemble/batch.h"
#include "job/job.h"

typedef struct ensemble_plot ensemble_plot;

/* `restored` is the checkpoint that it will go on from, or NULL. */
ensemble_plot *ensemble_plot_new(const job *j, const ensemble *e, const archive *restored);

void ensemble_plot_add(ensemble_plot *p, const orbit_result *result, const double *inputs);
void ensemble_plot_archive(archive *a, ensemble_plot *p);
void ensemble_plot_draw(const ensemble_plot *p);

#endif
