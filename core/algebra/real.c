#include "algebra/real.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* `kind` is MPFR's signed kind, except that its codes for zero and NaN are exchanged. */
enum { KIND_ZERO = MPFR_NAN_KIND, KIND_NAN = MPFR_ZERO_KIND };

/* Bits at the end of a sum that earlier roundings may have spoilt. */
enum { NOISE_BITS = 24 };

/* For reading only. */
static void view(mpfr_ptr number, const real *x)
{
    const int kind = x->kind == KIND_ZERO  ? MPFR_ZERO_KIND
                     : x->kind == KIND_NAN ? MPFR_NAN_KIND
                                           : (int)x->kind;
    mpfr_custom_init_set(number, kind, x->exponent, REAL_BITS, (mp_limb_t *)x->limbs);
}

static real value_of(mpfr_srcptr number)
{
    real x = {.kind = KIND_ZERO};
    if (mpfr_nan_p(number)) {
        x.kind = KIND_NAN;
    } else if (mpfr_inf_p(number)) {
        x.kind = (long)MPFR_INF_KIND * mpfr_sgn(number);
    } else if (!mpfr_zero_p(number)) {
        x.kind = (long)MPFR_REGULAR_KIND * mpfr_sgn(number);
        x.exponent = mpfr_get_exp(number);
        memcpy(x.limbs, mpfr_custom_get_significand(number), sizeof x.limbs);
    }
    return x;
}

real real_of(double x)
{
    MPFR_DECL_INIT(result, REAL_BITS);
    mpfr_set_d(result, x, MPFR_RNDN);
    return value_of(result);
}

real real_pi(void)
{
    return real_apply(mpfr_acos, real_of(-1));
}

void real_release_thread(void)
{
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
}

real real_from_decimal(const char *digits)
{
    MPFR_DECL_INIT(result, REAL_BITS);
    mpfr_strtofr(result, digits, NULL, 10, MPFR_RNDN);
    return value_of(result);
}

double real_to_double(real x)
{
    mpfr_t number;
    view(number, &x);
    return mpfr_get_d(number, MPFR_RNDN);
}

real real_apply(real_function *function, real x)
{
    MPFR_DECL_INIT(result, REAL_BITS);
    mpfr_t argument;
    view(argument, &x);
    function(result, argument, MPFR_RNDN);
    return value_of(result);
}

real real_combine(real_operator *operation, real a, real b)
{
    MPFR_DECL_INIT(result, REAL_BITS);
    mpfr_t left, right;
    view(left, &a);
    view(right, &b);
    operation(result, left, right, MPFR_RNDN);
    return value_of(result);
}

static real cancelling_sum(mpfr_srcptr a, mpfr_srcptr b)
{
    MPFR_DECL_INIT(sum, REAL_BITS);
    mpfr_add(sum, a, b, MPFR_RNDN);
    const bool noise = mpfr_regular_p(sum) && mpfr_regular_p(a) &&
                       mpfr_get_exp(sum) < mpfr_get_exp(a) - REAL_BITS + NOISE_BITS;
    return noise ? (real){.kind = KIND_ZERO} : value_of(sum);
}

real real_add(real a, real b)
{
    mpfr_t left, right;
    view(left, &a);
    view(right, &b);
    return cancelling_sum(left, right);
}

real real_sub(real a, real b)
{
    return real_add(a, real_neg(b));
}

real real_mul(real a, real b)
{
    return real_combine(mpfr_mul, a, b);
}

real real_div(real a, real b)
{
    return real_combine(mpfr_div, a, b);
}

real real_neg(real x)
{
    if (x.kind != KIND_NAN)
        x.kind = -x.kind;
    return x;
}

real real_sqrt(real x)
{
    return real_apply(mpfr_sqrt, x);
}

void real_accumulate(real *sum, const real *a, const real *b)
{
    if (a->kind == KIND_ZERO || b->kind == KIND_ZERO)
        return;
    MPFR_DECL_INIT(product, REAL_BITS);
    mpfr_t left, right, total;
    view(left, a);
    view(right, b);
    view(total, sum);
    mpfr_mul(product, left, right, MPFR_RNDN);
    *sum = cancelling_sum(total, product);
}

real real_power(real x, size_t exponent)
{
    return real_combine(mpfr_pow, x, real_of((double)exponent));
}

bool real_is_zero(real x)
{
    return x.kind == KIND_ZERO;
}

bool real_is_finite(real x)
{
    return x.kind == KIND_ZERO || labs(x.kind) == MPFR_REGULAR_KIND;
}

bool real_equal(real a, real b)
{
    return real_is_zero(real_sub(a, b));
}

double real_size(real x)
{
    return fabs(real_to_double(x));
}

/* Follows the continued fraction of x. With terms up to 1e12, a match to 1e-30 is no accident. */
static bool find_fraction(real x, double *numerator, double *denominator)
{
    const double longest_term = 1e12, match = 1e-30;
    double p = 1, q = 0, earlier_p = 0, earlier_q = 1;
    for (real rest = x; real_is_finite(rest);) {
        const double whole = round(real_to_double(rest));
        const double next_p = whole * p + earlier_p, next_q = whole * q + earlier_q;
        if (fabs(next_p) > longest_term || fabs(next_q) > longest_term)
            break;
        earlier_p = p, earlier_q = q, p = next_p, q = next_q;
        if (real_size(real_sub(x, real_div(real_of(p), real_of(q)))) <= match) {
            *numerator = p == 0 ? 0 : q < 0 ? -p : p;
            *denominator = fabs(q);
            return true;
        }
        rest = real_div(real_of(1), real_sub(rest, real_of(whole)));
    }
    return false;
}

/* MPFR follows the locale. */
static void restore_point(char *digits)
{
    char *point = strchr(digits, ',');
    if (point)
        *point = '.';
}

long_numeral format_real_whole(real x)
{
    long_numeral result;
    mpfr_t number;
    view(number, &x);
    mpfr_snprintf(result.text, sizeof result.text, "%.78Re", number);
    restore_point(result.text);
    return result;
}

numeral format_real(real x, int digits)
{
    numeral result;
    double numerator, denominator;
    /* A long fraction is a decimal in disguise, and reads better as one. */
    if (find_fraction(x, &numerator, &denominator) &&
        !(denominator >= 1e5 && fmod(1e15, denominator) == 0 && fmod(denominator, 3125) == 0)) {
        format_into(result.text, sizeof result.text, denominator == 1 ? "%.0f" : "%.0f/%.0f",
                    numerator, denominator);
        return result;
    }
    mpfr_t number;
    view(number, &x);
    mpfr_snprintf(result.text, sizeof result.text, "%.*Rg", digits, number);
    restore_point(result.text);
    return result;
}
