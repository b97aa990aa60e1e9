#include "analysis/involution.h"

/* Comparisons, worth about half a second. */
static const double BUDGET = 2e8;

typedef struct search {
    size_t n, count;
    double **left, **right, *slack;
    size_t *partner; /* n where there is none yet */
    size_t *paired, paired_count;
    double work;
} search;

static bool entries_match(search *x, size_t i, size_t j)
{
    const size_t here = i * x->n + j, there = x->partner[i] * x->n + x->partner[j];
    x->work += (double)x->count;
    for (size_t k = 0; k < x->count; k++)
        if (!(fabs(x->left[k][here] - x->right[k][there]) <= x->slack[k]))
            return false;
    return true;
}

/* Records that i has its partner, and tests it against all that have one. */
static bool admit(search *x, size_t i)
{
    x->paired[x->paired_count++] = i;
    for (size_t k = x->paired_count; k-- > 0;)
        if (!entries_match(x, i, x->paired[k]) || !entries_match(x, x->paired[k], i))
            return false;
    return true;
}

/* Tries the last free stage first, since most symmetric methods reverse their stages. */
static bool extend(search *x, size_t i)
{
    while (i < x->n && x->partner[i] != x->n)
        i++;
    if (i == x->n)
        return true;
    const size_t paired_before = x->paired_count;
    for (size_t j = x->n; j-- > i && x->work++ < BUDGET;) {
        if (x->partner[j] != x->n)
            continue;
        x->partner[i] = j;
        x->partner[j] = i;
        if (admit(x, i) && (j == i || admit(x, j)) && extend(x, i + 1))
            return true;
        x->partner[i] = x->partner[j] = x->n;
        x->paired_count = paired_before;
    }
    return false;
}

/* A stage that suits no partner at all would otherwise be found out last, again and again. */
static bool each_has_a_candidate(search *x)
{
    for (size_t i = 0; i < x->n; i++) {
        bool found = false;
        for (size_t j = 0; j < x->n && !found; j++) {
            x->partner[i] = j;
            x->partner[j] = i;
            x->paired_count = 0;
            found = admit(x, i) && admit(x, j);
        }
        if (!found)
            return false;
    }
    return true;
}

static verdict search_within(scope *s, size_t count, const matrix *left, const matrix *right,
                             double tolerance, size_t *partner)
{
    scope *work = scope_child(s);
    const size_t n = left[0].rows;
    search x = {.n = n,
                .count = count,
                .left = NEW(work, double *, count),
                .right = NEW(work, double *, count),
                .slack = NEW(work, double, count),
                .partner = partner,
                .paired = NEW(work, size_t, n + 2)};
    for (size_t k = 0; k < count; k++) {
        x.left[k] = matrix_rounded(work, left[k]);
        x.right[k] = matrix_rounded(work, right[k]);
        x.slack[k] = tolerance * fmax(1, matrix_size(left[k]));
    }
    const bool possible = each_has_a_candidate(&x);
    for (size_t i = 0; i < n; i++)
        partner[i] = n;
    x.paired_count = 0;
    const bool found = possible && extend(&x, 0);
    scope_close(work);
    return found ? HOLDS : possible && x.work >= BUDGET ? UNDECIDED : FAILS;
}

verdict find_involution(scope *s, size_t count, const matrix *left, const matrix *right,
                        size_t *partner)
{
    const verdict found = search_within(s, count, left, right, TOLERANCE, partner);
    if (found == HOLDS ||
        (found == FAILS && search_within(s, count, left, right, 1e-3, partner) == HOLDS))
        return found;
    for (size_t i = 0; i < left->rows; i++)
        partner[i] = left->rows - 1 - i;
    return found;
}

matrix permutation_matrix(scope *s, size_t n, const size_t *partner)
{
    const matrix P = matrix_new(s, n, n);
    for (size_t i = 0; i < n; i++)
        AT(P, i, partner[i]) = real_of(1);
    return P;
}
