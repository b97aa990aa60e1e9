/* A file's claims as equations. Where the analysis gives verdicts, these give residuals that vary
 * smoothly with the coefficients, also where the claims fail. Many follow from the others. */
#ifndef GLINT_DESIGN_CONDITIONS_H
#define GLINT_DESIGN_CONDITIONS_H

#include "method/method_file.h"

/* The claims, with the choices that must stay as they are from one member to the next. */
typedef struct demands {
    claims claimed;
    matrix P;      /* the stages that symmetry exchanges */
    matrix finish; /* a row that finishes without stages, where the file has no finish; or absent */
} demands;

typedef struct defects {
    matrix unmet;  /* zero where the claims hold */
    matrix errors; /* the error coefficients of the next order, if they were asked for */
} defects;

/* As columns. Refuses a method for which they have no meaning. */
defects find_defects(scope *s, const demands *wanted, const glm *m, bool with_errors);

#endif
