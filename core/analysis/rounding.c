#include "analysis/rounding.h"

#include "base/random.h"
#include "base/text.h"

enum { LONGEST_DECIMAL = 20, MATRICES = 4, PARTS = 3 };

/* Digits may have been cut off rather than rounded, but a whole unit is a miscopy. */
static const double SHARE_OF_LAST_PLACE = 0.9;

/* The denominator of a short fraction, and otherwise 0. */
static double short_denominator(real x)
{
    const double value = real_size(x), longest = 1e4;
    double rest = value, denominator = 1, earlier = 0;
    while (denominator <= longest &&
           fabs(value * denominator - round(value * denominator)) > 1e-15 * value * denominator) {
        rest = 1 / (rest - floor(rest));
        const double next = floor(rest) * denominator + earlier;
        earlier = denominator;
        denominator = next;
    }
    return denominator <= longest ? denominator : 0;
}

static double decade_of(real x)
{
    return floor(log10(real_size(x)) + 1e-14);
}

static double distance_to_whole(real x)
{
    return real_size(real_sub(x, real_apply(mpfr_rint, x)));
}

static bool is_whole(real x)
{
    return distance_to_whole(x) < 1e-40;
}

/* 1/3 is, but 0.3333333333333333 is not. */
static bool is_short_fraction(real x)
{
    const double denominator = short_denominator(x);
    return denominator != 0 &&
           distance_to_whole(real_mul(x, real_of(denominator))) < pow(10, -LONGEST_DECIMAL - 2);
}

/* The significant digits of a decimal that ends within the longest, and otherwise 0. */
static int decimal_length(real x)
{
    if (real_is_zero(x) || !isnormal(real_size(x)))
        return 0;
    const double decade = decade_of(x);
    const real ten = real_of(10), scale = real_power(ten, (size_t)fabs(decade));
    real shifted = decade < 0 ? real_mul(x, scale) : real_div(x, scale);
    if (!is_whole(real_mul(shifted, real_of(pow(10, LONGEST_DECIMAL - 1)))))
        return 0;
    int length = 1;
    for (; length < LONGEST_DECIMAL && !is_whole(shifted); length++)
        shifted = real_mul(shifted, ten);
    return length;
}

/* 0.2113 does, but not 1/3, 0.161, 2.5e-7 or 0.15625. */
static bool shows_digits(real x)
{
    const double denominator = short_denominator(x);
    if (fmod(denominator, 5) != 0)
        return false;
    const int length = decimal_length(x);
    return length ? length >= 4 : denominator == 0;
}

/* The median length of the entries that show digits; 0 if that is of an exact number. */
static int digits_shown(const matrix *parts, size_t count)
{
    size_t of_length[LONGEST_DECIMAL + 1] = {0}, total = 0, shorter = 0;
    for (const matrix *m = parts; m < parts + count; m++)
        for (size_t k = 0; k < m->rows * m->columns; k++)
            if (real_size(m->entries[k]) > 1e-12 && shows_digits(m->entries[k])) {
                of_length[decimal_length(m->entries[k])]++;
                total++;
            }
    for (int length = 1; length <= LONGEST_DECIMAL; length++) {
        shorter += of_length[length];
        if (2 * shorter > total)
            return length;
    }
    return 0;
}

static int digits_given(const tableau *t, precision digits)
{
    return digits.stated == ALL_DIGITS ? 0
           : digits.inherited          ? MAXIMUM(digits.inherited, 0)
                                       : digits_shown((matrix[]){t->A, t->U, t->B, t->V}, MATRICES);
}

int digits_to_inherit(const matrix *parts, size_t count)
{
    const int shown = digits_shown(parts, count);
    return shown ? shown : ALL_DIGITS;
}

int digits_to_inherit_from(const tableau *t, precision digits, matrix more)
{
    const int own = digits_given(t, digits), other = digits_to_inherit(&more, 1);
    return own && (other == ALL_DIGITS || own < other) ? own : other;
}

glm computed_from(const glm *m, tableau step)
{
    const int inherited = digits_to_inherit_from(&m->step, m->digits, (matrix){0});
    return (glm){.step = step, .digits = {m->digits.stated, inherited}};
}

/* A fraction is exact if no decimal is, or if it is shorter than the decimals round it. */
static bool is_exact(real x, int digits)
{
    const double denominator = short_denominator(x);
    return denominator != 0 && (denominator == 1 || !decimal_length(x) ||
                                real_size(x) * denominator * denominator < pow(10, digits - 1));
}

/* Small entries are often given to as many places as the others, and so to fewer digits. */
static double last_place(real x, int digits)
{
    return pow(10, fmax(decade_of(x), -1) + 1 - digits);
}

static double error_of(real x, int given, precision digits)
{
    const int stated = digits.stated;
    if (is_exact(x, stated ? stated : given))
        return 0;
    /* A product has the relative errors of its factors, and a difference their absolute ones. */
    if (digits.inherited > 0)
        return fmax(real_size(x), 0.3) *
               pow(10, 1 - (stated ? stated : MINIMUM(given, TRUSTED_DIGITS)));
    if (stated)
        return SHARE_OF_LAST_PLACE * last_place(x, stated);
    const int length = decimal_length(x);
    const double shown = length
                             ? fmin(pow(10, decade_of(x) + 1 - length), 10 * last_place(x, given))
                             : last_place(x, given);
    return SHARE_OF_LAST_PLACE * fmax(shown, last_place(x, TRUSTED_DIGITS));
}

static tableau tableau_errors(scope *s, rounding *r, const tableau *t, int given, precision digits)
{
    const matrix parts[MATRICES] = {t->A, t->U, t->B, t->V};
    matrix errors[MATRICES];
    for (size_t i = 0; i < MATRICES; i++) {
        errors[i] = matrix_new(s, parts[i].rows, parts[i].columns);
        for (size_t k = 0; k < parts[i].rows * parts[i].columns; k++) {
            const real x = parts[i].entries[k];
            const double error = given || digits.stated ? error_of(x, given, digits) : 0;
            if (error > 0)
                errors[i].entries[k] = real_of(error);
            r->inexact_entries += error > 0;
            r->largest_error = fmax(r->largest_error, error);
            r->is_rational = r->is_rational && error == 0 && is_short_fraction(x);
        }
    }
    return (tableau){errors[0], errors[1], errors[2], errors[3]};
}

rounding find_rounding(scope *s, const glm *m)
{
    const int stated = MAXIMUM(m->digits.stated, 0);
    rounding r = {.floor = stated ? fmin(TOLERANCE, pow(10, -stated)) : TOLERANCE,
                  .is_rational = true};
    const tableau *parts[PARTS] = {&m->step, &m->start, &m->finish};
    tableau *errors[PARTS] = {&r.errors.step, &r.errors.start, &r.errors.finish};
    for (size_t i = 0; i < PARTS; i++) {
        precision own = {m->digits.stated, i == 0 ? m->digits.inherited : 0};
        const int given = digits_given(parts[i], own);
        /* A start or finish that is not in decimals has been derived, or is exact. */
        own.stated = given || i == 0 ? stated : 0;
        *errors[i] = tableau_errors(s, &r, parts[i], given, own);
        if (given && (!r.given || given < r.given))
            r.given = given;
    }
    r.assumed = stated ? stated : MINIMUM(r.given, TRUSTED_DIGITS);
    return r;
}

void judge_by_digits(scope *s, finding *f, const glm *m, const rounding *r)
{
    const tableau *t = &m->step;
    /* The conditions hold the inverse of V, which magnifies errors by the square of its size. */
    const double size = fmax(1, matrix_size(t->U)) * fmax(1, matrix_size(t->B)) *
                        pow(fmax(1, matrix_size(t->V)), 2);
    const double effect = (double)(t->A.rows + t->V.rows) * size * r->largest_error;
    if (f->verdict == FAILS && f->residual > TOLERANCE && f->residual <= effect)
        *f = (finding){
            UNDECIDED, f->residual,
            text_of(s, "it fails by %.1e, which %d digits cannot decide", f->residual, r->assumed)};
    else if (f->verdict == HOLDS && m->digits.stated > 0 && f->residual > r->floor + 10 * effect)
        *f = (finding){FAILS, f->residual,
                       text_of(s, "it is missed by more than %d digits explain", r->assumed)};
}

size_t rounding_twin_count(const rounding *r)
{
    return MINIMUM(r->inexact_entries, MOST_TWINS);
}

/* Few entries are moved one in each twin, which gives the bound itself. Many are all moved at
 * random, and the sum is then some 15 standard deviations of the true error. */
typedef struct mover {
    bool one_by_one;
    size_t index, passed;
    uint64_t seed;
} mover;

static matrix moved(scope *s, mover *by, matrix m, matrix errors)
{
    if (!m.entries)
        return m;
    const matrix result = matrix_copy(s, m);
    for (size_t k = 0; k < m.rows * m.columns; k++) {
        if (real_is_zero(errors.entries[k]))
            continue;
        const real share =
            real_of(by->one_by_one ? by->passed++ == by->index : random_signed(&by->seed));
        real_accumulate(&result.entries[k], &share, &errors.entries[k]);
    }
    return result;
}

static void move_tableau(scope *s, mover *by, tableau *t, const tableau *errors)
{
    t->A = moved(s, by, t->A, errors->A);
    t->U = moved(s, by, t->U, errors->U);
    t->B = moved(s, by, t->B, errors->B);
    t->V = moved(s, by, t->V, errors->V);
}

glm rounding_twin(scope *s, const glm *m, const rounding *r, size_t index)
{
    mover by = {.one_by_one = r->inexact_entries <= MOST_TWINS, .index = index, .seed = index};
    glm twin = *m;
    move_tableau(s, &by, &twin.step, &r->errors.step);
    move_tableau(s, &by, &twin.start, &r->errors.start);
    move_tableau(s, &by, &twin.finish, &r->errors.finish);
    return twin;
}

double rounding_of_product(matrix errors, matrix column)
{
    double norm = 0;
    for (size_t i = 0; i < errors.rows; i++) {
        double sum = 0;
        for (size_t j = 0; j < errors.columns; j++)
            sum += real_size(AT(errors, i, j)) * real_size(column.entries[j]);
        norm = hypot(norm, sum);
    }
    return norm;
}
