#include "analysis/splitting_analysis.h"

#include <limits.h>

enum { HIGHEST_ORDER = 14, NYSTROM_TREES = 4500 /* more than there are, through that order */ };

typedef long double wide;

static wide wide_of(real x)
{
    const double head = real_to_double(x);
    return (wide)head + real_to_double(real_sub(x, real_of(head)));
}

static wide larger_miss(wide so_far, wide ratio)
{
    return isnan(ratio) ? (wide)INFINITY : fmaxl(so_far, fabsl(ratio - 1));
}

/* The moves as a tableau, which is how their rounding is found. */
static glm as_glm(const splitting *m)
{
    return (glm){.step = {.A = m->drifts, .B = m->kicks}, .digits = m->digits};
}

static rounding splitting_rounding(scope *s, const splitting *m)
{
    const glm moves = as_glm(m);
    return find_rounding(s, &moves);
}

/* A method, followed by its twins if its digits are few enough to matter. */
enum { LARGEST_KIN = 1 + MOST_TWINS };
typedef struct kin {
    splitting *members;
    size_t count;
    double floor;
} kin;

static kin kin_of(scope *s, const splitting *m)
{
    const glm moves = as_glm(m);
    const rounding digits = find_rounding(s, &moves);
    kin all = {NEW(s, splitting, LARGEST_KIN), 1, fmax(digits.floor, 1e-15)};
    all.members[0] = *m;
    for (size_t i = 0; i < rounding_twin_count(&digits) && digits.largest_error > 1e-3 * all.floor;
         i++) {
        const tableau twin = rounding_twin(s, &moves, &digits, i).step;
        all.members[all.count++] = (splitting){twin.A, twin.B};
    }
    return all;
}

/* Returns whether the conditions of the next order hold, given each member's miss. A relative
 * residual magnifies the errors of the coefficients, the more so the higher the order. */
static bool raise_order(splitting_order *found, const kin *all, const wide *misses)
{
    const int next = found->order + 1;
    wide allowance = all->floor * next * next;
    for (size_t i = 1; i < all->count; i++)
        allowance += 2 * fabsl(misses[i] - misses[0]);
    found->at_least = misses[0] <= allowance;
    if (found->at_least) {
        found->order = next;
        found->residual = fmax(found->residual, (double)misses[0]);
        found->undecided += found->residual > 1e-2;
    } else {
        found->miss = (double)misses[0];
    }
    return found->at_least && found->undecided < 3;
}

/* A series in two letters that do not commute. A word's index is a 1 followed by a bit for each
 * letter. This multiplies it by exp(length * letter). */
static void append_flow(wide *words, size_t end, size_t letter, wide length)
{
    wide powers[HIGHEST_ORDER + 1] = {1};
    for (int k = 1; k <= HIGHEST_ORDER; k++)
        powers[k] = powers[k - 1] * length / k;
    for (size_t word = end - 1; word > 1; word--)
        for (size_t stem = word, k = 1; stem > 1 && stem % 2 == letter; stem /= 2, k++)
            words[word] += powers[k] * words[stem / 2];
}

/* In exp(A + B), every word of n letters has the coefficient 1 / n!. */
static wide miss_among_words(scope *s, const splitting *m, int letters)
{
    scope *work = scope_child(s);
    const size_t end = (size_t)2 << letters;
    wide *words = NEW(work, wide, end), factorial = 1, miss = 0;
    words[1] = 1;
    for (size_t i = 0; i <= 2 * m->kicks.columns; i++)
        append_flow(words, end, i % 2, wide_of((i % 2 ? m->kicks : m->drifts).entries[i / 2]));
    for (int k = 2; k <= letters; k++)
        factorial *= k;
    for (size_t word = end / 2; word < end; word++)
        miss = larger_miss(miss, words[word] * factorial);
    scope_close(work);
    return miss;
}

static splitting_order general_order(scope *s, const splitting *m)
{
    const kin all = kin_of(s, m);
    splitting_order found = {0};
    wide misses[LARGEST_KIN] = {0};
    do
        for (size_t i = 0; i < all.count; i++)
            misses[i] = miss_among_words(s, &all.members[i], found.order + 1);
    while (raise_order(&found, &all, misses) && found.order < HIGHEST_ORDER);
    return found;
}

/* Where T is quadratic, the method is a Runge-Kutta-Nyström method. A term in the series of its
 * forces is a product of terms in that of its positions, each of which is the time or an earlier
 * force term, integrated twice. The method is symplectic, so the momenta's conditions suffice. */
typedef struct series_term {
    int degree;
    size_t last_factor; /* factors come in ascending order, so that each product is met once */
    wide exact;         /* the solution's term is this times t^degree */
    wide *values;       /* the method's, at each kick */
} series_term;

typedef struct nystrom {
    scope *scope;
    size_t kick_count, count;
    wide *kicks, *times;
    series_term *forces, *positions; /* position i + 1 comes from force i */
} nystrom;

/* Returns the ratio of the method's integral of the term to the exact one. */
static wide add_force_term(nystrom *all, series_term force)
{
    wide *values = NEW(all->scope, wide, all->kick_count), momentum = 0;
    for (size_t i = 0; i < all->kick_count; i++) {
        values[i] = i ? values[i - 1] + (all->times[i] - all->times[i - 1]) * momentum : 0;
        momentum += all->kicks[i] * force.values[i];
    }
    const int degree = force.degree;
    all->forces[all->count++] = force;
    all->positions[all->count] =
        (series_term){degree + 2, 0, force.exact / ((degree + 1) * (degree + 2)), values};
    return momentum * (degree + 1) / force.exact;
}

static wide miss_among_products(nystrom *all, int degree)
{
    wide miss = 0;
    for (size_t i = 0, known = all->count; i < known; i++) {
        const series_term *f = &all->forces[i];
        for (size_t j = f->last_factor; j <= known; j++) {
            const series_term *q = &all->positions[j];
            if (f->degree + q->degree != degree)
                continue;
            wide *values = NEW(all->scope, wide, all->kick_count);
            for (size_t k = 0; k < all->kick_count; k++)
                values[k] = f->values[k] * q->values[k];
            miss = larger_miss(
                miss, add_force_term(all, (series_term){degree, j, f->exact * q->exact, values}));
        }
    }
    return miss;
}

/* `miss` receives that of the first order. */
static nystrom nystrom_new(scope *work, const splitting *m, wide *miss)
{
    const size_t n = m->kicks.columns;
    nystrom all = {work,
                   n,
                   0,
                   NEW(work, wide, n),
                   NEW(work, wide, n + 1),
                   NEW(work, series_term, NYSTROM_TREES),
                   NEW(work, series_term, NYSTROM_TREES + 1)};
    wide *ones = NEW(work, wide, n);
    for (size_t i = 0; i <= n; i++)
        all.times[i] = (i ? all.times[i - 1] : 0) + wide_of(m->drifts.entries[i]);
    for (size_t i = 0; i < n; i++) {
        all.kicks[i] = wide_of(m->kicks.entries[i]);
        ones[i] = 1;
    }
    all.positions[0] = (series_term){1, 0, 1, all.times};
    *miss = larger_miss(larger_miss(0, all.times[n]),
                        add_force_term(&all, (series_term){0, 0, 1, ones}));
    return all;
}

splitting_order splitting_quadratic_order(scope *s, const splitting *m, int enough)
{
    scope *work = scope_child(s);
    const kin all = kin_of(work, m);
    nystrom terms[LARGEST_KIN];
    wide misses[LARGEST_KIN] = {0};
    for (size_t i = 0; i < all.count; i++)
        terms[i] = nystrom_new(work, &all.members[i], &misses[i]);
    splitting_order found = {0};
    while (raise_order(&found, &all, misses) && found.order < MINIMUM(enough, HIGHEST_ORDER))
        for (size_t i = 0; i < all.count; i++)
            misses[i] = miss_among_products(&terms[i], found.order);
    scope_close(work);
    return found;
}

finding splitting_consistency(scope *s, const splitting *m)
{
    const matrix lists[] = {m->drifts, m->kicks};
    const rounding digits = splitting_rounding(s, m);
    const matrix errors[] = {digits.errors.step.A, digits.errors.step.B};
    finding found = {HOLDS, 0, NULL};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const real sum = matrix_row_sums(s, lists[i]).entries[0];
        const double miss = real_size(real_sub(sum, real_of(1)));
        found.residual = fmax(found.residual, miss);
        if (miss > digits.floor + matrix_size(matrix_row_sums(s, errors[i])))
            return (finding){FAILS, found.residual,
                             text_of(s, "the %s sum to %s, not 1", i ? "kicks" : "drifts",
                                     format_real(sum, 10).text)};
    }
    return found;
}

static double asymmetry(matrix row)
{
    double largest = 0;
    for (size_t i = 0; i < row.columns; i++)
        largest =
            fmax(largest, real_size(real_sub(row.entries[i], row.entries[row.columns - 1 - i])));
    return largest;
}

finding splitting_symmetry(scope *s, const splitting *m)
{
    const double residual = fmax(asymmetry(m->drifts), asymmetry(m->kicks));
    return residual <= splitting_rounding(s, m).floor
               ? (finding){HOLDS, residual, NULL}
               : (finding){FAILS, residual, "the moves do not read the same backward"};
}

double splitting_half_trace(const double *drifts, const double *kicks, size_t kick_count, double x)
{
    double q[] = {1, 0}, p[] = {0, 1};
    for (size_t i = 0; i <= kick_count; i++)
        for (size_t column = 0; column < 2; column++) {
            q[column] += x * drifts[i] * p[column];
            p[column] -= i < kick_count ? x * kicks[i] * q[column] : 0;
        }
    return (q[0] + p[1]) / 2;
}

/* The first gap lies where the half trace turns, and may be far narrower than the scan's stride. */
static double find_stable_interval(scope *s, const splitting *m)
{
    const double *drifts = matrix_rounded(s, m->drifts), *kicks = matrix_rounded(s, m->kicks);
    const size_t n = m->kicks.columns;
    const double stride = 1.0 / 256, limit = 1 + 1e-12;
    double stable = 0, unstable = 0, sizes[3] = {1, 1, 1};
    for (size_t i = 1; sizes[2] <= limit && stable <= 2 * (double)n; i++) {
        stable = (double)(i - 1) * stride;
        unstable = stable + stride;
        sizes[0] = sizes[1];
        sizes[1] = sizes[2];
        sizes[2] = fabs(splitting_half_trace(drifts, kicks, n, unstable));
        if (!(sizes[1] > sizes[0] && sizes[1] > sizes[2]))
            continue;
        const double peak =
            stable + stride / 2 * (sizes[0] - sizes[2]) / (sizes[0] - 2 * sizes[1] + sizes[2]);
        if (fabs(splitting_half_trace(drifts, kicks, n, peak)) > limit) {
            stable -= stride;
            unstable = peak;
            break;
        }
    }
    for (int halvings = 0; halvings < 40; halvings++) {
        const double middle = (stable + unstable) / 2;
        *(fabs(splitting_half_trace(drifts, kicks, n, middle)) <= limit ? &stable : &unstable) =
            middle;
    }
    return stable;
}

splitting_analysis analyse_splitting(scope *s, const splitting *m)
{
    const finding consistent = splitting_consistency(s, m);
    return (splitting_analysis){
        splitting_rounding(s, m),
        consistent,
        splitting_symmetry(s, m),
        splitting_quadratic_order(s, m, INT_MAX),
        general_order(s, m),
        consistent.verdict == HOLDS ? find_stable_interval(s, m) : (double)NAN};
}
