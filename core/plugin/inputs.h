/* The files that went into a build, and whether they are still the same. */
#ifndef GLINT_PLUGIN_INPUTS_H
#define GLINT_PLUGIN_INPUTS_H

#include "base/text.h"

#include <time.h>

/* What the tools said of a build. */
typedef struct build_record {
    strings command;
    const char *users_rule; /* from -MMD, which tells only of the last source */
    const char *all_rules;  /* from -M */
    const char *trace;      /* from the linker's -t */
} build_record;

/* A list of the files that were read, and of those that would have been, had they existed. It is
 * plain bytes, and may be stored. */
text inputs_list(scope *s, const build_record *record);

bool inputs_changed_since(text list, struct timespec moment);

typedef struct input_hashes {
    uint64_t all;
    uint64_t users; /* of the files in `users_rule` alone; checkpoints hold it, so it is frozen */
} input_hashes;

/* Continues the hashes with the files as they are now. `users` omits those in `own_folder`. */
input_hashes inputs_hash(scope *s, text list, const char *own_folder, input_hashes seeds);

#endif
