/* Limits on input, far above real use. docs/limits.md states them for users. */
#ifndef GLINT_BASE_LIMITS_H
#define GLINT_BASE_LIMITS_H

enum {
    MAX_JSON_BYTES = 16 << 20,
    MAX_JSON_VALUES = 1500000,
    MAX_JSON_DEPTH = 64,
    MAX_STAGES = 800,
    MAX_VALUES = 32,
    MAX_EXPRESSION_DEPTH = 500,
    MAX_EXPRESSION_NODES = 1000000,
    MAX_FUNCTIONS = 1000,
    MAX_ARGUMENTS = 32,
    MAX_CALL_DEPTH = 16,
    MAX_INLINED_BYTES = 2000000,
    MAX_DIMENSION = 20000000,
    MAX_EQUATIONS = 10000,
    MAX_SHEET_BYTES = 128 << 20,
    MAX_PLUGIN_BYTES = 1 << 30,
};

#define MAX_COEFFICIENT 1e15
#define MAX_ORBITS 1e12
#define MAX_STEPS (INT64_C(1) << 53)
#define MAX_CHECKPOINT_BYTES ((size_t)64 << 30)

#endif
