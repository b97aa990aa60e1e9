/* What the program needs beyond glint.h. */
#ifndef GLINT_LIBRARY_PROGRAM_H
#define GLINT_LIBRARY_PROGRAM_H

#include "job/caller.h"

/* The study then keeps no rows, and shows its summary through the hooks. A bad verdict, such as a
 * failed orbit, makes glint_study_run return GLINT_FAILED with an empty message. */
void study_own_process(glint_study *study, const process_hooks *hooks);

#endif
