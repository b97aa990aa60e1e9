#include "base/format.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* A plugin or a program that links to us may have set any locale. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous)
{
    const locale_t c_locale = uselocale(previous);
    if (c_locale != previous)
        freelocale(c_locale);
}

size_t format_list_into(char *buffer, size_t size, const char *format, va_list arguments)
{
    const locale_t previous = enter_c_locale();
    const int length = vsnprintf(buffer, size, format, arguments);
    leave_c_locale(previous);
    return length < 0 ? 0 : (size_t)length;
}

size_t format_into(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t length = format_list_into(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

/* digits * 10^(exponent - 16), with 17 digits. */
typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

static long double times_power_of_ten(double x, int power)
{
    static const long double ones[] = {1e0L, 1e1L, 1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,
                                       1e8L, 1e9L, 1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L};
    static const long double sixteens[] = {
        1e0L,   1e16L,  1e32L,  1e48L,  1e64L,  1e80L,  1e96L,  1e112L, 1e128L, 1e144L, 1e160L,
        1e176L, 1e192L, 1e208L, 1e224L, 1e240L, 1e256L, 1e272L, 1e288L, 1e304L, 1e320L, 1e336L};
    const long double factor = ones[abs(power) % 16] * sixteens[abs(power) / 16];
    return power < 0 ? x / factor : x * factor;
}

/* printf is ten times slower than the step that it reports. With a 64-bit significand, x scaled to
 * 17 digits is off by under 2e-19 of itself, so a decimal that lies that much inside half the gap
 * to the neighbouring double reads back as x. The nearest with 17 digits always does. */
static decimal short_decimal(double x)
{
    int exponent = (int)floor(log10(x));
    long double scaled = times_power_of_ten(x, 16 - exponent);
    if (scaled < 1e16L || scaled >= 1e17L) {
        exponent += scaled < 1e16L ? -1 : 1;
        scaled = times_power_of_ten(x, 16 - exponent);
    }
    const long double reach = scaled * ((long double)(x - nextafter(x, 0)) / x / 2 - 2e-19L);
    const uint64_t whole = (uint64_t)scaled;
    uint64_t digits = (uint64_t)(scaled + 0.5L);
    for (uint64_t unit = 10; unit <= 100; unit *= 10) {
        const uint64_t rounded = (whole + unit / 2) / unit * unit;
        if (fabsl((long double)rounded - scaled) < reach)
            digits = rounded;
    }
    return digits < UINT64_C(100000000000000000) ? (decimal){digits, exponent}
                                                 : (decimal){digits / 10, exponent + 1};
}

/* In the style of %g. */
static void spell(char *out, decimal number)
{
    char digits[17];
    for (int i = 16; i >= 0; i--, number.digits /= 10)
        digits[i] = (char)('0' + number.digits % 10);
    int last = 16;
    while (last > 0 && digits[last] == '0')
        last--;
    const bool scientific = number.exponent < -4 || number.exponent >= 16;
    const int units = scientific ? 0 : number.exponent;
    for (int i = units < 0 ? units : 0; i <= last || i <= units; i++) {
        if (i == units + 1)
            *out++ = '.';
        *out++ = (char)(i < 0 ? '0' : digits[i]);
    }
    if (scientific) {
        const int size = abs(number.exponent);
        *out++ = 'e';
        *out++ = number.exponent < 0 ? '-' : '+';
        for (int unit = size < 100 ? 10 : 100; unit; unit /= 10)
            *out++ = (char)('0' + size / unit % 10);
    }
    *out = '\0';
}

numeral format_double(double x)
{
    numeral result = {"-"};
    if (isnan(x))
        return (numeral){"nan"};
    if (x == 0)
        return signbit(x) ? (numeral){"-0"} : (numeral){"0"};
    if (isnormal(x) && LDBL_MANT_DIG >= 64 && LDBL_MAX_10_EXP > 336)
        spell(result.text + (x < 0), short_decimal(fabs(x)));
    else
        format_into(result.text, sizeof result.text, "%.17g", x);
    return result;
}
