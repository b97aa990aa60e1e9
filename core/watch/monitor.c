#include "watch/monitor.h"

#include "step/parasites.h"

#include <string.h>

enum { ORDER = 8, LEAST_SPACING = 16, MOST_SPACING = 1024 };

static size_t watched(const monitor *m)
{
    return (m->stepper->scheme->inputs - 1) * m->width;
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

monitor *monitor_new(scope *s, subject *subjects, size_t count)
{
    const stepper *st = subjects->stepper;
    const parasites roots = find_parasites(s, st->scheme);
    monitor *m = NEW(s, monitor, 1);
    *m = (monitor){.stepper = st,
                   .subjects = subjects,
                   .count = count,
                   .width = subjects->dim * st->instance->lanes,
                   .window = 1,
                   .due = 1,
                   .records = NEW(s, parasitism, count),
                   .persists = roots.degree > 0,
                   .gain = pow(roots.least_distance, ORDER),
                   .effects = find_effects(s, st->scheme)};
    m->difference = NEW(s, double, watched(m));
    m->amplitudes = NEW(s, double, 2 * m->width);
    m->levels = NEW(s, double, 2 * m->width);
    return m;
}

static void measure_levels(const monitor *m)
{
    const double scale = 1 / m->gain;
    for (size_t k = 0; k < m->width; k++) {
        double level = 0;
        for (size_t at = k; at < watched(m); at += m->width)
            level = MAXIMUM(level, fabs(m->difference[at]) * scale);
        m->levels[m->width + k] = m->window > 1 && level > m->levels[k] / 2 ? level : 0;
        m->levels[k] = level;
    }
}

static bool is_rounding(const subject *o, size_t component, double size)
{
    return size <= fabs(o->stepper->step) * subject_rounding(o, component);
}

/* A step that is merely large gives a large component from the start, so growth takes both tests.
 * A solution that is itself shooting up, as before a pulse, leaks into the difference. */
static void check_growth(monitor *m, subject *o, parasitism *record)
{
    size_t component = 0;
    for (size_t k = 1; k < o->dim; k++)
        if (m->levels[subject_index(o, k)] > m->levels[subject_index(o, component)])
            component = k;
    const size_t worst = subject_index(o, component);
    const double size = m->levels[worst], amplitude = m->amplitudes[worst],
                 share = amplitude > 100 * m->amplitudes[m->width + worst] ? 0.1 : 1e-3;
    if (m->window == 1)
        record->initial = size;
    record->latest = size;
    record->largest = MAXIMUM(size, record->largest);
    if (record->grew_at || !(size > 100 * record->initial && size > share * amplitude) ||
        is_rounding(o, component, size))
        return;
    record->grew_at = m->stepper->count;
    m->growth_time = subject_time(o, 0);
    subject_warn(o, DOUBT_PARASITISM,
                 "the parasitic component has grown from %.1e to %.1e by t = %.6g; from there on "
                 "the result is in doubt, so try a smaller step or a parasitism-free method",
                 record->initial, size, subject_time(o, 0));
}

/* A component that only passes through zero will be far from it a few steps on. */
void monitor_check_floor(const monitor *m, subject *o)
{
    for (size_t component = 0; m->persists && component < o->dim; component++) {
        const size_t k = subject_index(o, component);
        const double size =
                         fabs(subject_value(o, component, 0)) + ORDER * fabs(m->stepper->taken[k]),
                     floor = m->levels[m->width + k];
        if (size >= 10 * floor || !(size < 1e-3 * m->amplitudes[k]))
            continue;
        if (!subject_was_told(o, DOUBT_FLOOR) && !is_rounding(o, component, floor))
            subject_warn(o, DOUBT_FLOOR,
                         "by t = %.6g, %s has sunk to the method's parasitic component, about "
                         "%.0e, which does not decay; its smaller values, and all that grows from "
                         "them, are in doubt, so use a Runge-Kutta method, such as gauss8",
                         subject_time(o, 0), state_name(o->scope, o->instance, component), floor);
        return;
    }
}

/* Sixteen orbits in lanes take a step so fast that windows must be rarer. */
static void close_window(monitor *m)
{
    const int64_t count = m->stepper->count;
    measure_levels(m);
    for (size_t i = 0; i < m->count; i++) {
        check_growth(m, &m->subjects[i], &m->records[i]);
        monitor_check_floor(m, &m->subjects[i]);
    }
    memcpy(m->amplitudes + m->width, m->amplitudes, m->width * sizeof *m->amplitudes);
    const int64_t spacing = m->stepper->instance->lanes > 1 ? count : count / 4;
    m->window = m->due = count + MAXIMUM(LEAST_SPACING, MINIMUM(spacing, MOST_SPACING));
}

void monitor_look(monitor *m)
{
    static const double binomial[ORDER + 1] = {1, -8, 28, -56, 70, -56, 28, -8, 1};
    const int64_t age = m->due++ - m->window;
    const double kept = age > 0;
    for (size_t j = 1; j < m->stepper->scheme->inputs; j++) {
        const double *value = stepper_value(m->stepper, j), weight = binomial[age] * m->effects[j];
        double *difference = m->difference + (j - 1) * m->width;
        for (size_t k = 0; k < m->width; k++)
            difference[k] = kept * difference[k] + weight * value[k];
    }
    const double *y = stepper_value(m->stepper, 0);
    for (size_t k = 0; k < m->width; k++)
        m->amplitudes[k] = MAXIMUM(m->amplitudes[k], fabs(y[k]));
    if (age == ORDER)
        close_window(m);
}

void monitor_archive(archive *a, monitor *m)
{
    struct {
        int64_t window, due;
        parasitism record;
    } state = {m->window, m->due, *m->records};
    ARCHIVE(a, "monitor", state);
    archive_bytes(a, "monitor.difference", m->difference, watched(m) * sizeof *m->difference);
    archive_optional(a, "monitor.growth_time", &m->growth_time, sizeof m->growth_time);
    archive_optional(a, "monitor.amplitudes", m->amplitudes, 2 * m->width * sizeof *m->amplitudes);
    archive_optional(a, "monitor.levels", m->levels, 2 * m->width * sizeof *m->levels);
    archive_require(a,
                    state.due > m->stepper->count && state.window > 0 &&
                        state.due >= state.window && state.due - state.window <= ORDER,
                    "monitor");
    m->window = state.window;
    m->due = state.due;
    *m->records = state.record;
}

void monitor_copy_lane(monitor *to, const monitor *from, lane_move move)
{
    to->records[move.to] = from->records[move.from];
    copy_lane(move, to->difference, from->difference, watched(from));
    copy_lane(move, to->amplitudes, from->amplitudes, 2 * from->width);
    copy_lane(move, to->levels, from->levels, 2 * from->width);
}
