/* libglint: integrates y' = f(t, y) with a general linear method, in two ways. A study is
 * any of the program's commands, with all its settings; see the second half of this file. An
 * integrator takes fixed steps as its caller asks:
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

/* Studies.
 *
 *     glint_study *study = glint_study_new("run", "kepler", &error);
 *     glint_study_set(study, "until", "20*pi", &error);
 *     glint_study_run(study, &error);
 *     const double *rows = glint_study_values(study);
 *
 * A study copies all that it is given. It belongs to one thread at a time. What it returns lasts
 * until it is run again or freed. */
typedef struct glint_study glint_study;

/* `command` is "run", "ensemble", "periodic", "compare", "analyze", "optimize", "verify" or
 * "resume", and `operand` is what follows it on a command line. Wherever a problem or a method is
 * named, the JSON text of its file will do as well. */
glint_study *glint_study_new(const char *command, const char *operand, glint_error *error);

/* As the option --SETTING VALUE does; so a setting such as "param" can be repeated. A flag's value
 * is NULL. An unknown setting is refused here, and a bad value when the study is run. */
glint_status glint_study_set(glint_study *study, const char *setting, const char *value,
                             glint_error *error);

/* Numbers, row by row, in place of a setting's text: one row for "y0" or "at", or an orbit a row
 * for "initial". There `names` gives each column's component or parameter; NULL means the whole
 * state, in order. */
glint_status glint_study_set_array(glint_study *study, const char *setting, const double *values,
                                   size_t rows, size_t columns, const char *const *names,
                                   glint_error *error);

/* First when the input has been accepted; then many times a second, or after each orbit. */
typedef void glint_progress_handler(void *data, double done, double total);

/* Any callback may be NULL. They may come from any thread, one at a time, and must return normally.
 * They may read the study and cancel it. This struct only ever grows at its end. */
typedef struct glint_observer {
    size_t size; /* sizeof(glint_observer) */
    void *data;
    /* Gets each row as it comes. The study then holds that row alone, and in the end none. */
    void (*on_row)(void *data, const glint_study *study, const double *row);
    glint_progress_handler *on_progress;
    void (*on_warning)(void *data, const glint_warning *warning);
} glint_observer;

#define GLINT_OBSERVER_HEADER .size = sizeof(glint_observer)

void glint_study_observe(glint_study *study, const glint_observer *observer);

/* After a failure the rows and warnings so far can still be read. An ensemble in which some orbits
 * fail is no failure, nor is a verification that finds a fault: their summaries tell. */
glint_status glint_study_run(glint_study *study, glint_error *error);

/* Makes the run that is under way, or else the next, fail as soon as it has saved any checkpoint.
 * Any thread may call it, and so may a signal handler. It does not stop "verify", or "analyze"
 * without a sweep, and a compilation is first left to end. */
void glint_study_cancel(glint_study *study);

/* The columns are those of the program's file. An unknown one gives NULL, or -1. */
size_t glint_study_columns(const glint_study *study);
const char *glint_study_column_name(const glint_study *study, size_t column);
ptrdiff_t glint_study_column_named(const glint_study *study, const char *name);

/* The values are row by row, as in an npy file. */
size_t glint_study_rows(const glint_study *study);
const double *glint_study_values(const glint_study *study);

/* A cell of a column such as "status", as in a CSV file. NULL if it holds a number. */
const char *glint_study_text(const glint_study *study, size_t index, size_t column);

/* As the program's --json prints it. NULL if the run did not get that far. */
const char *glint_study_summary(const glint_study *study);

const glint_warning *glint_study_warnings(const glint_study *study);

/* Accepts NULL. */
void glint_study_free(glint_study *study);

#ifdef __cplusplus
}
#endif
#endif
