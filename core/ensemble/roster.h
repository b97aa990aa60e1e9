/* The orbits of an ensemble: each row of a sheet, with each point of a grid of sweeps. An input's
 * meaning is the index of a state component, or the dimension plus that of a parameter. */
#ifndef GLINT_ENSEMBLE_ROSTER_H
#define GLINT_ENSEMBLE_ROSTER_H

#include "algebra/real.h"
#include "problem/start.h"
#include "read/sheet.h"
#include "read/sweep.h"

typedef struct roster {
    const instance *base; /* has the parameters that no input sets */
    outset *start;        /* makes the state that inputs change */
    strings names;        /* of every meaning */
    int64_t count;
    size_t inputs, *meanings; /* first the sheet's columns, then the sweeps */
    sheet sheet;
    size_t sweep_count;
    sweep *sweeps; /* the last varies fastest */
} roster;

typedef struct sheet_source {
    const char *path; /* of a CSV or npy file; NULL if there is no sheet */
    const number_array
        *array;          /* or NULL; it stands in for the file, which `path` then only names */
    const char *columns; /* or NULL; names, between commas, for an array that has none */
} sheet_source;

/* A sweep is NAME=FROM:TO:COUNT. Refuses a parameter out of range. */
roster roster_new(scope *s, const instance *base, const outset *origin, sheet_source source,
                  strings sweeps);

/* Writes an orbit's inputs. */
void roster_inputs(const roster *list, int64_t index, double *values);

bool roster_sets_parameters(const roster *list);

/* Whether a level adjusts a component that is not an input. */
bool roster_adds_adjusted(const roster *list);

/* Makes an orbit's instance and initial state, which is NULL if it cannot reach the level, and
 * writes the root if there is one. Fails if the problem refuses them. */
const instance *roster_member(scope *s, const roster *list, int64_t index, const double **y0,
                              double *root);

#endif
