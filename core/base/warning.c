#include "base/warning.h"

const warning_trait warning_traits[WARNING_KINDS] = {
    [NOTE_INPUT] = {"input", false},
    [NOTE_MACHINE] = {"machine", false},
    [NOTE_SOLVER] = {"solver", false},
    [NOTE_UNCHECKED] = {"unchecked", false},
    [DOUBT_METHOD] = {"method", true},
    [DOUBT_START] = {"start", true},
    [DOUBT_RESOLUTION] = {"resolution", true},
    [DOUBT_INVARIANT] = {"invariant", true},
    [DOUBT_PARASITISM] = {"parasitism", true},
    [DOUBT_FLOOR] = {"floor", true},
    [DOUBT_JUMP] = {"jump", true},
    [DOUBT_SECTION] = {"section", true},
    [DOUBT_ORBITS] = {"orbits", true},
    [DOUBT_DIGITS] = {"digits", true},
    [NOTE_PERIOD] = {"period", false},
};
