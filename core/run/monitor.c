#include "run/monitor.h"

#include "step/parasites.h"

#include <string.h>

enum { ORDER = 8, LEAST_SPACING = 16, MOST_SPACING = 1024 };

static size_t watched(const monitor *m)
{
    return (m->stepper->scheme->inputs - 1) * m->dim;
}

/* The largest entry of each column of U V^k: a value may reach the stages only steps later. */
static double *find_effects(scope *s, const scheme *c)
{
    const size_t r = c->inputs;
    double *effects = NEW(s, double, r), row[MAX_VALUES], next[MAX_VALUES];
    for (size_t i = 0; i < c->stages; i++) {
        memcpy(row, c->U + i * r, r * sizeof *row);
        for (size_t power = 0; power < r; power++) {
            for (size_t j = 0; j < r; j++) {
                effects[j] = fmax(effects[j], fabs(row[j]));
                next[j] = 0;
                for (size_t k = 0; k < r; k++)
                    next[j] += row[k] * c->V[k * r + j];
            }
            memcpy(row, next, r * sizeof *row);
        }
    }
    return effects;
}

monitor *monitor_new(scope *s, const stepper *st, size_t dim)
{
    monitor *m = NEW(s, monitor, 1);
    *m = (monitor){.stepper = st,
                   .dim = dim,
                   .gain = pow(find_parasites(s, st->scheme).least_distance, ORDER),
                   .effects = find_effects(s, st->scheme),
                   .amplitudes = NEW(s, double, 2 * dim),
                   .record = {.window = 1, .due = 1}};
    m->difference = NEW(s, double, watched(m));
    return m;
}

static double largest_difference(const monitor *m, size_t *component)
{
    double largest = 0;
    for (const double *row = m->difference; row < m->difference + watched(m); row += m->dim)
        for (size_t k = 0; k < m->dim; k++)
            if (fabs(row[k]) > largest) {
                largest = fabs(row[k]);
                *component = k;
            }
    return largest;
}

/* A step that is merely large gives a large component from the start, so growth takes both tests.
 * A solution that is itself shooting up, as before a pulse, leaks into the difference. */
static bool close_window(monitor *m)
{
    const int64_t count = m->stepper->count;
    size_t worst = 0;
    const double size = largest_difference(m, &worst) / m->gain;
    if (m->record.window == 1)
        m->record.initial = size;
    m->record.latest = size;
    m->record.largest = fmax(m->record.largest, size);
    m->record.window = m->record.due =
        count + MAXIMUM(LEAST_SPACING, MINIMUM(count / 4, MOST_SPACING));
    const double amplitude = m->amplitudes[worst],
                 share = amplitude > 100 * m->amplitudes[m->dim + worst] ? 0.1 : 1e-3;
    memcpy(m->amplitudes + m->dim, m->amplitudes, m->dim * sizeof *m->amplitudes);
    if (m->record.grew_at || size <= 100 * m->record.initial || size <= share * amplitude)
        return false;
    m->record.grew_at = count;
    return true;
}

bool monitor_look(monitor *m)
{
    static const double binomial[ORDER + 1] = {1, -8, 28, -56, 70, -56, 28, -8, 1};
    const int64_t age = m->record.due++ - m->record.window;
    const double kept = age > 0;
    for (size_t j = 1; j < m->stepper->scheme->inputs; j++) {
        const double *value = stepper_value(m->stepper, j);
        double *difference = m->difference + (j - 1) * m->dim;
        for (size_t k = 0; k < m->dim; k++)
            difference[k] = kept * difference[k] + binomial[age] * m->effects[j] * value[k];
    }
    const double *y = stepper_value(m->stepper, 0);
    for (size_t k = 0; k < m->dim; k++)
        m->amplitudes[k] = MAXIMUM(m->amplitudes[k], fabs(y[k]));
    return age == ORDER && close_window(m);
}

void monitor_archive(archive *a, monitor *m)
{
    ARCHIVE(a, "monitor", m->record);
    archive_bytes(a, "monitor.difference", m->difference, watched(m) * sizeof *m->difference);
    archive_optional(a, "monitor.amplitudes", m->amplitudes, 2 * m->dim * sizeof *m->amplitudes);
    archive_require(a,
                    m->record.due > m->stepper->count && m->record.window > 0 &&
                        m->record.due >= m->record.window &&
                        m->record.due - m->record.window <= ORDER,
                    "monitor");
}
