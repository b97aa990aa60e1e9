/* 256-bit real numbers, computed by MPFR but passed by value, so that formulas read as formulas and
 * nothing needs clearing. Zeroed memory is the number 0. */
#ifndef GLINT_ALGEBRA_REAL_H
#define GLINT_ALGEBRA_REAL_H

#include "base/format.h"

#include <stdbool.h>
#include <stdio.h>

#include <mpfr.h>

enum { REAL_BITS = 256 };

typedef struct real {
    mp_limb_t limbs[REAL_BITS / GMP_NUMB_BITS];
    mpfr_exp_t exponent;
    long kind;
} real;

typedef int real_function(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
typedef int real_operator(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

real real_of(double x);
real real_pi(void);

/* MPFR keeps constants for each thread, and they leak if the thread ends. */
void real_release_thread(void);

/* `digits` is a well-formed decimal, as in "1.5e-3". */
real real_from_decimal(const char *digits);

/* Correctly rounded. */
double real_to_double(real x);

/* A sum that cancels to within rounding is exactly zero, so that 1/3 + 2/3 - 1 is a zero of the
 * tableau's structure. */
real real_add(real a, real b);
real real_sub(real a, real b);
real real_mul(real a, real b);
real real_div(real a, real b);
real real_neg(real x);
real real_sqrt(real x);
real real_power(real x, size_t exponent);
real real_apply(real_function *function, real x);
real real_combine(real_operator *operation, real a, real b);

/* *sum += a b; cheap when either is zero. */
void real_accumulate(real *sum, const real *a, const real *b);

bool real_is_zero(real x);
bool real_is_finite(real x);
bool real_equal(real a, real b);

/* |x|, as a double. */
double real_size(real x);

/* A fraction, where x is one with a short denominator; otherwise so many significant digits, at
 * most 40. */
numeral format_real(real x, int digits);

typedef struct long_numeral {
    char text[112];
} long_numeral;

/* A decimal that reads back to the same number. */
long_numeral format_real_whole(real x);

#endif
