/* The options that change how a picture looks, but not which points it holds. */
#ifndef GLINT_PLOT_APPEARANCE_H
#define GLINT_PLOT_APPEARANCE_H

#include "plot/figure.h"
#include "settings/options.h"

/* Refuses a bad value, and any option of pictures without --plot. */
void appearance_check(scope *s, const options *o);

/* Replaces those of `o` that are among `asked`. */
void appearance_renew(scope *s, options *o, const options *asked);

/* Applies them to the figure and its first panel. */
void appearance_apply(figure *f, const options *o);

/* Then draws it where --plot says. */
void appearance_draw(figure *f, const options *o);

#endif
