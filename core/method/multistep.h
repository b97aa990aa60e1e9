/* The linear multistep method  sum alpha[j] y[n+j] = h sum beta[j] f[n+j]. */
#ifndef GLINT_METHOD_MULTISTEP_H
#define GLINT_METHOD_MULTISTEP_H

#include "tableau/tableau.h"

/* From two rows, oldest first. The tableau has one stage, and its first value is the solution. */
tableau multistep_tableau(scope *s, matrix alpha, matrix beta);

#endif
