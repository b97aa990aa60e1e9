/* Reads numbers and matrices from JSON. A failure names the entry, as in A[2][1], counting from 0.
 */
#ifndef GLINT_METHOD_COEFFICIENTS_H
#define GLINT_METHOD_COEFFICIENTS_H

#include "read/json_read.h"
#include "tableau/matrix.h"

/* A flat list, or a list of one row or of rows of one, as a row. */
matrix read_row(scope *s, const cJSON *object, const char *key);

/* A list of rows. A flat list will do for a single row or column. */
matrix read_matrix(scope *s, const cJSON *object, const char *key, size_t rows, size_t columns);

/* The real part, where the entries may use i. The imaginary part goes to `im`, unless it is absent.
 */
matrix read_complex_matrix(scope *s, const cJSON *object, const char *key, size_t rows,
                           size_t columns, matrix im);

/* The square matrix A, whose rows may stop at, or just before, the diagonal. */
matrix read_stage_matrix(scope *s, const cJSON *object, size_t stages);

/* The length of a list, or 1 for a lone coefficient. Refuses a key that is missing. */
size_t read_length(scope *s, const cJSON *object, const char *key);

#endif
