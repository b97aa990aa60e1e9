#include "algebra/functions.h"

#include "base/text.h"

static int exact_sign(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding)
{
    return mpfr_set_si(result, mpfr_sgn(x), rounding);
}

static double rounded_sign(double x)
{
    return (x > 0) - (x < 0);
}

const elementary_function elementary_functions[] = {
    {"sqrt", "sqrt", mpfr_sqrt, sqrt, "1/2/f"},
    {"cbrt", "cbrt", mpfr_cbrt, cbrt, "1/3/f^2"},
    {"exp", "exp", mpfr_exp, exp, "f"},
    {"expm1", "expm1", mpfr_expm1, expm1, "exp(x)"},
    {"log", "log", mpfr_log, log, "1/x"},
    {"ln", "log", mpfr_log, log, "1/x"},
    {"log1p", "log1p", mpfr_log1p, log1p, "1/(1+x)"},
    {"log2", "log2", mpfr_log2, log2, "1/log(2)/x"},
    {"log10", "log10", mpfr_log10, log10, "1/log(10)/x"},
    {"sin", "sin", mpfr_sin, sin, "cos(x)"},
    {"cos", "cos", mpfr_cos, cos, "-sin(x)"},
    {"tan", "tan", mpfr_tan, tan, "1+f^2"},
    {"asin", "asin", mpfr_asin, asin, "1/sqrt(1-x^2)"},
    {"acos", "acos", mpfr_acos, acos, "-1/sqrt(1-x^2)"},
    {"atan", "atan", mpfr_atan, atan, "1/(1+x^2)"},
    {"sinh", "sinh", mpfr_sinh, sinh, "cosh(x)"},
    {"cosh", "cosh", mpfr_cosh, cosh, "sinh(x)"},
    {"tanh", "tanh", mpfr_tanh, tanh, "1/cosh(x)^2"},
    {"asinh", "asinh", mpfr_asinh, asinh, "1/sqrt(x^2+1)"},
    {"acosh", "acosh", mpfr_acosh, acosh, "1/sqrt(x^2-1)"},
    {"atanh", "atanh", mpfr_atanh, atanh, "1/(1-x^2)"},
    {"erf", "erf", mpfr_erf, erf, "2/sqrt(pi)*exp(-x^2)"},
    {"erfc", "erfc", mpfr_erfc, erfc, "-2/sqrt(pi)*exp(-x^2)"},
    {"abs", "fabs", mpfr_abs, fabs, "sign(x)"},
    {"sign", "sign", exact_sign, rounded_sign, "0"},
    {"floor", "floor", mpfr_rint_floor, floor, "0"},
    {"ceil", "ceil", mpfr_rint_ceil, ceil, "0"},
    {0},
};

const elementary_function *elementary_function_named(const char *name)
{
    for (const elementary_function *function = elementary_functions; function->name; function++)
        if (text_same(function->name, name))
            return function;
    return NULL;
}

/* A remainder has the sign of the divisor. */
static real exact_mod(real x, real y)
{
    return real_sub(x, real_mul(y, real_apply(mpfr_rint_floor, real_div(x, y))));
}

static double rounded_mod(double x, double y)
{
    const double rest = fmod(x, y);
    return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
}

static real exact_atan2(real x, real y)
{
    return real_combine(mpfr_atan2, x, y);
}

static real exact_hypot(real x, real y)
{
    return real_combine(mpfr_hypot, x, y);
}

static real exact_less(real x, real y)
{
    return real_of(real_to_double(real_apply(exact_sign, real_sub(x, y))) < 0);
}

static real exact_equal(real x, real y)
{
    return real_of(real_equal(x, y));
}

static real exact_when(real x, real y)
{
    return real_is_zero(x) ? x : y;
}

static double rounded_less(double x, double y)
{
    return x < y;
}

static double rounded_equal(double x, double y)
{
    return x == y;
}

static double rounded_when(double x, double y)
{
    return x != 0 ? y : 0;
}

const binary_function binary_functions[] = {
    {"atan2", NULL, exact_atan2, atan2, {"y*(1/(x^2+y^2))", "-x*(1/(x^2+y^2))"}},
    {"hypot", NULL, exact_hypot, hypot, {"x*(1/f)", "y*(1/f)"}},
    {"modulo",
     "const double rest = fmod(x, y);\n"
     "    return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;",
     exact_mod,
     rounded_mod,
     {"1", "-floor((x-f)/y+1/2)"}},
    {"less", "return x < y ? 1.0 : 0.0;", exact_less, rounded_less, {"0", "0"}},
    {"equal", "return x == y ? 1.0 : 0.0;", exact_equal, rounded_equal, {"0", "0"}},
    {"when", "return x != 0 ? y : 0.0;", exact_when, rounded_when, {"0", "1"}},
    {0},
};
