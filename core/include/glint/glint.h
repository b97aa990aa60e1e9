/* libglint: integrates y' = f(t, y) with a general linear method, at a fixed step.
 *
 *     glint_error error;
 *     glint_method *method = glint_method_load("gauss8", &error);
 *     glint_model *model = glint_model_load("kepler", &error);
 *     glint_integrator *orbit = glint_integrator_new(method, model, NULL, 0, NULL, 0.01, &error);
 *     glint_advance(orbit, 1000, &error);
 *     glint_solution(orbit, y, &error);
 *
 * A function that fails returns NULL or a status other than GLINT_OK, and fills `error` unless
 * that is NULL. The library never prints or exits. An integrator belongs to one thread at a time;
 * methods and models may be shared, and must outlive the integrators made from them.
 * Build with `pkg-config --cflags --libs glint`. */
#ifndef GLINT_H
#define GLINT_H

#include <glint/plugin.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The same numbers as the program's exit status. */
typedef enum glint_status { GLINT_OK, GLINT_FAILED, GLINT_BAD_INPUT } glint_status;

typedef struct glint_error {
    glint_status status;
    char message[4096]; /* UTF-8: what went wrong, where, and what to do */
} glint_error;

/* docs/warnings.md lists the kinds. A list of these ends with one whose `kind` is NULL. */
typedef struct glint_warning {
    const char *kind, *message;
    int doubtful; /* nonzero if it casts doubt on the numbers */
} glint_warning;

typedef struct glint_method glint_method;
typedef struct glint_model glint_model;
typedef struct glint_integrator glint_integrator;

/* The release, as in "1.0.0". */
const char *glint_version(void);

/* A method, by name or by file, as the program's --method takes it. */
glint_method *glint_method_load(const char *name_or_file, glint_error *error);

/* What is suspect about the method, such as a false order claim, one warning a line; or "". */
const char *glint_method_warnings(const glint_method *method);

void glint_method_free(glint_method *method);

/* A problem, by name or by file: a plugin, its source, or an equations file. */
glint_model *glint_model_load(const char *name_or_file, glint_error *error);

/* A problem from callbacks, which find `data` in their instance:
 *
 *     const glint_problem table = {GLINT_PROBLEM_HEADER, .dim = 2, .rhs = rhs};
 *
 * The table is copied, but not what it points to. */
glint_model *glint_model_new(const glint_problem *table, void *data, glint_error *error);

/* Sets a parameter for the integrators that are made afterwards. A failure changes nothing. */
glint_status glint_model_set(glint_model *model, const char *parameter, double value,
                             glint_error *error);

/* The length of the state, with the parameters as they are now. */
size_t glint_model_dim(const glint_model *model);

void glint_model_free(glint_model *model);

/* Starts at y(t0) = y0, with the step h, which may be negative. A NULL `y0` is the problem's own
 * initial state. `solver` is as the program's --solver takes it, or NULL for "auto". */
glint_integrator *glint_integrator_new(const glint_method *method, const glint_model *model,
                                       const char *solver, double t0, const double *y0, double h,
                                       glint_error *error);

/* Takes so many more steps. After a failure the integrator stands at the last good step. */
glint_status glint_advance(glint_integrator *orbit, int64_t steps, glint_error *error);

/* t0 + n h, after n steps. */
double glint_time(const glint_integrator *orbit);

/* Writes the solution at glint_time. */
glint_status glint_solution(glint_integrator *orbit, double *y, glint_error *error);

/* Writes the solution at a time within one step of glint_time. The orbit is not disturbed. */
glint_status glint_solution_at(glint_integrator *orbit, double t, double *y, glint_error *error);

/* The warnings so far, those of the method and the model among them, as the program would give
 * them. Ask before you trust a solution: GLINT_OK only says that the steps were taken. The list
 * lasts until the next call on the integrator. */
const glint_warning *glint_warnings(glint_integrator *orbit);

/* The number of states at which f has been evaluated, other than to check the result. */
int64_t glint_evaluations(const glint_integrator *orbit);

/* The three that free accept NULL. */
void glint_integrator_free(glint_integrator *orbit);

#ifdef __cplusplus
}
#endif
#endif
