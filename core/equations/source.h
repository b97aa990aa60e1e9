/* A plugin's source while it is written, and what its writers share. */
#ifndef GLINT_EQUATIONS_SOURCE_H
#define GLINT_EQUATIONS_SOURCE_H

#include "equations/emit.h"
#include "equations/structure.h"

typedef struct source {
    scope *scope;
    const equations *equations;
    structure structure;
    size_t dim;
    const char *rhs; /* the name of the function for the slopes */
    bool has_vector_functions;
    glint_simd first_set, last_set; /* the instruction sets that get kernels */
    text out;
    text fields; /* of the table, each after a comma */
} source;

/* For a function of `self`, `t` and `y`, in which the spare variables are `dy`. */
emitter source_emitter(source *c);

size_t source_operations(const source *c, const expression *roots, size_t count);

/* Whether one function would take long to optimise. */
bool source_is_long(const source *c, const expression *roots, size_t count);

/* Precedes a function that is seldom called, and has the compiler hurry if it is long. */
void source_effort(source *c, const expression *roots, size_t count);

void source_assignments(source *c, const emitter *e, const char *buffer, const expression *roots,
                        size_t count, int indent);

/* Defines a constant array. */
void source_sizes(source *c, const char *name, const size_t *values, size_t count);

/* The constant for an instruction set. */
const char *source_set(glint_simd set);

/* The attribute that compiles a function for an instruction set, after a comma; or "". */
const char *source_target(glint_simd set);

void source_field(source *c, const char *name, const char *value);

/* The last parameters of a glint_rhs and of a glint_half. */
extern const char RHS_ARRAYS[], HALF_ARRAYS[];

#endif
