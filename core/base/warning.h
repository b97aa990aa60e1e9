/* The kinds of warning. docs/warnings.md explains each to users. */
#ifndef GLINT_BASE_WARNING_H
#define GLINT_BASE_WARNING_H

#include <stdbool.h>

/* Checkpoints store a bit for each, so a new kind goes at the end. */
typedef enum warning_kind {
    NOTE_INPUT,
    NOTE_MACHINE,
    NOTE_SOLVER,
    NOTE_UNCHECKED,
    DOUBT_METHOD,
    DOUBT_START,
    DOUBT_RESOLUTION,
    DOUBT_INVARIANT,
    DOUBT_PARASITISM,
    DOUBT_FLOOR,
    DOUBT_JUMP,
    DOUBT_SECTION,
    DOUBT_ORBITS,
    DOUBT_DIGITS,
    NOTE_PERIOD,
    WARNING_KINDS
} warning_kind;

typedef struct warning_trait {
    const char *name;
    bool casts_doubt; /* on the numbers */
} warning_trait;

extern const warning_trait warning_traits[WARNING_KINDS];

#endif
