/* The watch over a huge system under a splitting method. Following each component's bends would
 * take more memory than the method does, so the frequency of the motion as a whole stands in. */
#ifndef GLINT_WATCH_FREQUENCY_H
#define GLINT_WATCH_FREQUENCY_H

#include "watch/subject.h"

bool is_watched_as_a_whole(const stepper *st, size_t dim);

/* Warns if the method would lose phase at the frequency of the last step's motion. */
void examine_frequency(subject *o);

#endif
