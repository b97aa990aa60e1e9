#include "run/monitor.h"

#include "base/norm.h"
#include "step/parasites.h"

enum { ORDER = 8, LEAST_SPACING = 16, MOST_SPACING = 1024 };

static size_t watched(const monitor *m)
{
    return (m->stepper->scheme->inputs - 1) * m->dim;
}

monitor *monitor_new(scope *s, const stepper *st, size_t dim)
{
    monitor *m = NEW(s, monitor, 1);
    *m = (monitor){st,   dim,  pow(find_parasites(s, st->scheme).least_distance, ORDER),
                   NULL, NULL, {.window = 1, .due = 1}};
    m->difference = NEW(s, double, watched(m));
    const scheme *c = st->scheme;
    m->effects = NEW(s, double, c->inputs);
    for (size_t k = 0; k < c->stages * c->inputs; k++)
        m->effects[k % c->inputs] = fmax(m->effects[k % c->inputs], fabs(c->U[k]));
    return m;
}

/* A step that is merely large gives a large component from the start, so growth takes both tests.
 */
static bool close_window(monitor *m)
{
    const int64_t count = m->stepper->count;
    const double size = largest_size(m->difference, watched(m)) / m->gain;
    if (m->record.window == 1)
        m->record.initial = size;
    m->record.latest = size;
    m->record.largest = fmax(m->record.largest, size);
    m->record.window = m->record.due =
        count + MAXIMUM(LEAST_SPACING, MINIMUM(count / 4, MOST_SPACING));
    if (m->record.grew_at || size <= 100 * m->record.initial ||
        size <= 1e-3 * largest_size(stepper_value(m->stepper, 0), m->dim))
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
    return age == ORDER && close_window(m);
}

void monitor_archive(archive *a, monitor *m)
{
    ARCHIVE(a, "monitor", m->record);
    archive_bytes(a, "monitor.difference", m->difference, watched(m) * sizeof *m->difference);
    archive_require(a,
                    m->record.due > m->stepper->count && m->record.window > 0 &&
                        m->record.due >= m->record.window &&
                        m->record.due - m->record.window <= ORDER,
                    "monitor");
}
