/* The contests. Each peer's settings are searched for: the fastest that reach glint's accuracy. */
#include "bench.h"

#include "base/file.h"
#include "base/process.h"

#include <stdio.h>
#include <stdlib.h>

/* The fastest of the contenders tried that is accurate enough; while there is none, the most
 * accurate. */
typedef struct search {
    double target;
    contender best;
    result result;
} search;

static search search_for(double target)
{
    return (search){target, .result = {INFINITY, INFINITY}};
}

/* Returns whether it is worth trying a stricter setting of the same kind. */
static bool try_contender(scope *s, search *q, contender c)
{
    const result r = measure_once(s, &c);
    const bool reaches = r.error <= q->target, reached = q->result.error <= q->target;
    if (!q->best.measure ||
        (reached ? reaches && r.seconds < q->result.seconds : r.error < q->result.error)) {
        q->best = c;
        q->result = r;
    }
    return !reaches && !(reached && isfinite(r.seconds) && r.seconds > q->result.seconds);
}

static void try_arkode(scope *s, search *q, task t, bool newton)
{
    for (int acceleration = 0; acceleration <= (newton ? 0 : 2); acceleration += 2)
        for (int predictor = 0; predictor <= 1; predictor++)
            for (int digits = 5; digits <= 15; digits++) {
                const char *solver =
                    newton ? "Newton"
                           : text_of(s, "fixed point with %d Anderson vectors", acceleration);
                const char *settings = text_of(s, "ARKODE, %s, predictor %d, tolerance 1e-%d",
                                               solver, predictor, digits);
                if (!try_contender(s, q,
                                   (contender){measure_arkode, t, settings, "suzuki", newton,
                                               predictor, acceleration, pow(10, -digits)}))
                    break;
            }
}

/* A chaotic orbit's largest error repeats only to about 20%. */
static void against_arkode(scope *s)
{
    static const task tasks[] = {
        {"kepler", 0.01, 1e3}, {"henon-heiles", 0.25, 25e3}, {"double-pendulum", 0.01, 1e3}};
    for (size_t i = 0; i < COUNT_OF(tasks); i++) {
        const contender ours = {measure_glint, tasks[i], "-m suzuki"};
        search q = search_for(measure_once(s, &ours).error * (i ? 1.25 : 1.05));
        try_arkode(s, &q, tasks[i], false);
        try_arkode(s, &q, tasks[i], true);
        race(s, text_of(s, "%s, 1e5 steps", tasks[i].problem), &ours, &q.best);
    }
}

static void large_against_arkode(scope *s)
{
    const task chain = {"fpu-chain", 0.05, 1.5, 1e5};
    for (int newton = 0; newton <= 1; newton++) {
        const contender ours = {measure_glint, chain,
                                newton ? "-m suzuki --solver newton"
                                       : "-m suzuki --solver fixed-point"};
        search q = search_for(measure_once(s, &ours).error * 1.05);
        try_arkode(s, &q, chain, newton);
        race(s, "fpu-chain, n = 1e5, 30 steps", &ours, &q.best);
    }
}

static void against_gsl(scope *s)
{
    static const char *const methods[] = {"gauss16", "gauss12", "gauss8"};
    static const struct {
        task task; /* with a step that is too large */
        double target;
    } goals[] = {{{"kepler", 0.4, 1e4}, 1e-12},
                 {{"henon-heiles", 2.5, 1e6}, 1e-11},
                 {{"double-pendulum", 0.3, 1e4}, 1e-10}};
    for (size_t i = 0; i < COUNT_OF(goals); i++) {
        search ours = search_for(goals[i].target), theirs = ours;
        for (size_t m = 0; m < COUNT_OF(methods); m++) {
            task t = goals[i].task;
            while (try_contender(
                s, &ours,
                (contender){measure_glint, t, text_of(s, "-m %s --step %.3g", methods[m], t.step)}))
                t.step *= 0.9;
        }
        task t = goals[i].task;
        for (int halves = 24; halves <= 34; halves++)
            if (!try_contender(
                    s, &theirs,
                    (contender){measure_gsl, t,
                                text_of(s, "GSL rk8pd, tolerance %.0e", pow(10, -halves / 2.0)),
                                .tolerance = pow(10, -halves / 2.0)}))
                break;
        for (int tries = 0; tries < 12; tries++) {
            t.step *= tries ? 0.8 : 0.125;
            if (!try_contender(
                    s, &theirs,
                    (contender){measure_gsl, t, text_of(s, "GSL rk8pd, fixed step %.3g", t.step)}))
                break;
        }
        race(s, text_of(s, "%s, to an energy error of %g", t.problem, goals[i].target), &ours.best,
             &theirs.best);
    }
}

static void overheads(scope *s)
{
    const task orbit = {"kepler", 0.01, 1e4};
    const contender program = {measure_glint, orbit, "-m 4124D"};
    race(s, "glint against a loop for one method and problem",
         &(contender){measure_hand_loop, orbit, "the loop"}, &program);
    race(s, "samples and the watch for doubts",
         &(contender){measure_unwatched, orbit, "the bare integrator", "4124D"}, &program);
}

static void equations(scope *s)
{
    static const task tasks[] = {{"kepler", 0.01, 1e4},
                                 {"henon-heiles", 0.25, 1e5},
                                 {"double-pendulum", 0.01, 2e3},
                                 {"lotka-volterra", 0.1, 4e4}};
    for (size_t i = 0; i < COUNT_OF(tasks); i++) {
        task typed = tasks[i];
        typed.problem = text_of(s, "%s/tests/data/%s.json", SOURCE_DIR, tasks[i].problem);
        race(s, text_of(s, "%s as an equations file, against its plugin", tasks[i].problem),
             &(contender){measure_glint, tasks[i], "-m 4124D"},
             &(contender){measure_glint, typed, "-m 4124D"});
    }
}

/* The sum of the runs' own times, so that starting a process does not count. */
static result measure_one_by_one(scope *s, const contender *c)
{
    result total = {0, NAN, 0};
    for (int i = 0; i < 1024; i++) {
        const char *line = text_of(s, "./glint run kepler -p e=0.1+0.5*%d/1023 %s", i, c->settings);
        const result r = measure_once(s, &(contender){measure_command, .settings = line});
        total = (result){total.seconds + r.seconds, NAN, total.evaluations + r.evaluations};
    }
    return total;
}

static void ensembles(scope *s)
{
    const char *span = "--until 200 --samples 100",
               *ensemble =
                   text_of(s, "./glint ensemble kepler --sweep e=0.1:0.6:1024 %s --threads", span);
    const contender alone = {measure_command, .settings = text_of(s, "%s 1", ensemble)};
    race(s, "1024 orbits in lanes, against one after another", &alone,
         &(contender){measure_one_by_one, .settings = span});
    race(s, "two threads", &(contender){measure_command, .settings = text_of(s, "%s 2", ensemble)},
         &alone);
    if (process_find(s, "mpirun") && file_exists("glint-uninstalled/modules/mpi.so"))
        race(s, "two ranks",
             &(contender){measure_command,
                          .settings = text_of(s, "%s %s 1", LOOPBACK_MPIRUN, ensemble)},
             &alone);
}

/* The manual's map. $RELEASED names an earlier glint to race, which has its own plugins. */
static void chaos_map(scope *s)
{
    const char *map = "ensemble double-pendulum --sweep q1=-pi:pi:32 --sweep q2=-pi:pi:32 --step "
                      "0.04 --until 100 --threads 1",
               *released = getenv("RELEASED");
    const contender ours = {measure_command, .settings = text_of(s, "./glint %s --lyapunov", map)};
    race(s, "the orbits alone, against the map of chaos",
         &(contender){measure_command, .settings = text_of(s, "./glint %s", map)}, &ours);
    if (released)
        race(s, "the map of chaos, against an earlier release", &ours,
             &(contender){measure_command,
                          .settings = text_of(s, "%s %s --lyapunov", released, map)});
}

typedef struct request {
    scope *scope;
    const char *part; /* or NULL for all */
} request;

static void run_parts(void *context)
{
    static const struct {
        const char *name;
        void (*run)(scope *s);
    } parts[] = {{"peers", bench_peers},     {"hard-orbits", bench_hard_orbits},
                 {"arkode", against_arkode}, {"gsl", against_gsl},
                 {"overheads", overheads},   {"large", large_against_arkode},
                 {"scaling", bench_scaling}, {"round-off", bench_round_off},
                 {"equations", equations},   {"planets", bench_planets},
                 {"ensembles", ensembles},   {"python", bench_python},
                 {"chaos", chaos_map},       {"arrays", bench_arrays}};
    const request *asked = context;
    strings names = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        strings_add(asked->scope, &names, parts[i].name);
    if (asked->part && text_position(asked->part, names.items, names.count) == names.count)
        refuse(asked->scope, "PART is one of %s", text_join(asked->scope, names, ", "));
    printf("Kernels: %s. A ratio is the second time over the first; each is a median.\n",
           simd_name(simd_choose(asked->scope)));
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (!asked->part || text_same(asked->part, parts[i].name))
            parts[i].run(asked->scope);
}

int main(int argc, char **argv)
{
    request asked = {scope_open(NULL, NULL), argc > 1 ? argv[1] : NULL};
    glint_error error = {GLINT_OK, ""};
    if (!scope_try(asked.scope, run_parts, &asked, &error))
        (void)fprintf(stderr, "bench: %s\n", error.message);
    scope_close(asked.scope);
    return (int)error.status;
}
