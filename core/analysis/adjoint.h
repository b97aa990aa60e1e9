/* The inverse of a method, which undoes its step, and the adjoint, which undoes its step of -h
 * (sections 3.2 and 3.3 of the paper). */
#ifndef GLINT_ANALYSIS_ADJOINT_H
#define GLINT_ANALYSIS_ADJOINT_H

#include "tableau/splitting.h"

/* These refuse a singular V, and carry over whichever of the start and finish is present. */
glm glm_inverse(scope *s, const glm *m);

/* With the L and P of an exactly symmetric method, which so comes back as it was. For any other,
 * L = I, and P reverses the stages. */
glm glm_adjoint(scope *s, const glm *m);

splitting splitting_inverse(scope *s, const splitting *m);
splitting splitting_adjoint(scope *s, const splitting *m);

#endif
