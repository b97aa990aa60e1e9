/* The transfer function and M(Z), as parts of the report of `glint analyze`. */
#ifndef GLINT_REPORT_MATRIX_FUNCTIONS_H
#define GLINT_REPORT_MATRIX_FUNCTIONS_H

#include "analysis/diagonal.h"
#include "analysis/transfer.h"
#include "report/json_write.h"

void add_transfer_function(text *out, const transfer_function *N);
void put_transfer_function(json whole, const transfer_function *N);

void add_diagonal_stability(text *out, const diagonal_stability *M);
void put_diagonal_stability(json whole, const diagonal_stability *M);

#endif
