/* A problem's table, checked and ready to use. */
#ifndef GLINT_PROBLEM_PROBLEM_H
#define GLINT_PROBLEM_PROBLEM_H

#include "base/search.h"
#include "base/simd.h"

typedef struct problem {
    glint_problem table;      /* its `rhs` and `rhs_lanes` are the best for `simd` */
    glint_kernel plain;       /* the table's own two */
    glint_kernel variational; /* the best of the table's; all NULL if it has none */
    glint_simd simd;
    const char *name;
    strings parameter_names, invariant_names, output_names;
    void *data; /* where each instance's `data` starts */

    const char *path; /* the source or shared object; NULL for a table */
    bool shipped;
    uint64_t content_hash; /* of that file, and of the user's files that it includes */
    text equations;        /* the content of an equations file, or no bytes */
} problem;

extern const file_kind problem_files;

/* By name, by path, or as the text of an equations file. A source is compiled on demand. */
const problem *problem_load(scope *s, const char *wanted);

/* The same, with the sizes of an equations file taken from settings, each NAME=VALUE. */
const problem *problem_load_sized(scope *s, const char *wanted, strings settings, bool tangents);

/* The problem itself, unless it is an equations file that these parameters give other sizes. */
const problem *problem_resized(scope *s, const problem *p, const double *parameters);

/* Whether `wanted` is itself the text of an equations file or an .ode file. */
bool is_problem_text(const char *wanted);

/* `name` serves if the table has none. */
problem *problem_from_table(scope *s, const void *table, const char *name, void *data);

double *problem_default_parameters(scope *s, const problem *p);

/* Refuses an unknown name, with the known ones. */
size_t problem_find_parameter(scope *s, const problem *p, const char *name);

/* Refuses a value outside the parameter's range. */
void problem_check_parameter(scope *s, const problem *p, size_t index, double value);

#endif
