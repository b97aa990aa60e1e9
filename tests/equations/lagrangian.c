#include "algebra/formula.h"
#include "base/random.h"
#include "equations/equations.h"
#include "support/orbits.h"
#include "support/shell.h"

static equations model(scope *s, const char *json)
{
    return equations_parse(s, "test.json", json_from(s, "%s", json));
}

static void parse(scope *s, const char *json)
{
    model(s, json);
}

static double value(scope *s, const equations *e, expression x, const double *point)
{
    return formula_value(formula_new(s, e->graph, x), point);
}

TEST(lagrangian, agrees_with_the_hamiltonian_written_out)
{
    static const char *const cases[][2] = {
        {"u^2 + v^2/2 + u*v*cos(x-y) + 2*cos(x) + cos(y)",
         "(a^2 + 2*b^2 - 2*a*b*cos(x-y))/(2*(1 + sin(x-y)^2)) - 2*cos(x) - cos(y)"},
        {"exp(t)*(u^2 + v^2)/2 + x*v - y*u - t*x", "((a+y)^2 + (b-x)^2)*exp(-t)/2 + t*x"}};
    uint64_t seed = 1;
    for (size_t k = 0; k < 10 * COUNT_OF(cases); k++) {
        const char *const *pair = cases[k % COUNT_OF(cases)];
        const equations L = model(s,
                                  text_of(s, "{'q': ['x','y'], 'v': ['u','v'], 'lagrangian': '%s'}",
                                          pair[0])),
                        H = model(
                            s, text_of(s, "{'q': ['x','y'], 'p': ['a','b'], 'hamiltonian': '%s'}",
                                       pair[1]));
        double y[5];
        for (size_t i = 0; i < COUNT_OF(y); i++)
            y[i] = random_signed(&seed);
        for (size_t i = 0; i < 4; i++)
            EXPECT_NEAR(value(s, &L, L.slopes[i], y), value(s, &H, H.slopes[i], y), 1e-14);
        EXPECT_NEAR(value(s, &L, L.H, y), value(s, &H, H.H, y), 1e-14);
        EXPECT_NEAR(value(s, &L, L.H_by_t, y), value(s, &H, H.H_by_t, y), 1e-14);
    }
}

/* A chain of rods. The velocities that it starts with must come back from the momenta. */
TEST(lagrangian, a_dense_mass_matrix_stays_small)
{
    enum { N = 12 };
    text q = text_new(s), v = text_new(s), L = text_new(s), start = text_new(s);
    for (int i = 0; i < N; i++) {
        text_add(&q, "'q%d',", i);
        text_add(&v, "'v%d',", i);
        text_add(&start, "'q%d': %d, 'v%d': 'q%d + 1',", i, i, i, i);
        for (int j = 0; j < N; j++)
            text_add(&L, "+%d*cos(q%d-q%d)*v%d*v%d/2", N - MAXIMUM(i, j), i, j, i, j);
    }
    const equations e =
        model(s, text_of(s, "{'q': [%s], 'v': [%s], 'lagrangian': '%s', 'initial': {%s}}", q.bytes,
                         v.bytes, L.bytes, start.bytes));
    EXPECT(e.graph->count < 20000, "%zu", e.graph->count);
    double y[2 * N + 1] = {0};
    for (int i = 0; i < 2 * N; i++)
        y[i] = value(s, &e, e.initial[i], y);
    for (int i = 0; i < N; i++)
        EXPECT_NEAR(value(s, &e, e.outputs[i], y), i + 1, 1e-11);
}

TEST(lagrangian, any_other_is_refused_with_the_reason)
{
    static const char *const cases[][2] = {{"u^4 + v^2", "not quadratic"},
                                           {"u^2 + v^2 + sign(u)", "not quadratic"},
                                           {"u^2 + x*v", "v has no inertia"},
                                           {"(u*cos(x) + v*sin(y))^2", "singular"},
                                           {"u^2 + v^2 + p_x", "not the momenta"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, parse,
                              text_of(s, "{'q': ['x','y'], 'v': ['u','v'], 'lagrangian': '%s'}",
                                      cases[i][0])),
                   cases[i][1]);
}

TEST(lagrangian, an_oscillator_runs_for_the_period_that_its_parameter_gives)
{
    write_json(s, "a.json",
               "{'q': 'x', 'v': 'v', 'parameters': {'m': 1}, 'lagrangian': 'm*v^2/2 - x^2/2', "
               "'initial': {'x': 0, 'v': 1}, 'until': 'sqrt(m)*pi/2', 'step': 'sqrt(m)*pi/40'}");
    const cJSON *run = glint_json(s, "run a.json -m gauss8 -p m=4");
    EXPECT_NEAR(number_at(s, run, "y/0"), 0, 1e-12);
    EXPECT_NEAR(number_at(s, run, "y/1"), 2, 1e-12);
}

/* In a rotating frame, p_x = u - y and p_y = v + x, and H = (u^2 + v^2)/2. */
static void write_rotating(scope *s, const char *initial)
{
    write_json(s, "a.json",
               text_of(s,
                       "{'q': ['x','y'], 'v': ['u','v'], 'lagrangian': '(u^2 + v^2)/2 + x*v - y*u',"
                       " 'initial': {'x': 1, 'y': 2, %s}, 'step': 1, 'until': 1}",
                       initial));
}

TEST(lagrangian, a_start_keeps_what_the_file_names_unless_the_other_kind_is_set)
{
    static const char *const files[] = {"'u': 3, 'v': 4", "'p_x': 1, 'p_y': 5"};
    static const struct {
        const char *options;
        double p_y[COUNT_OF(files)];
    } cases[] = {{"--y0 x=2", {6, 5}},
                 {"--y0 x=2,u=0", {6, 6}},
                 {"--y0 x=2,p_x=0", {5, 5}},
                 {"--y0 v=0", {1, 1}},
                 {"--y0 1,2,3,4", {2, 2}},
                 {"--y0 u=5 --level H=84.5 --adjust v", {13, 13}},
                 {"--level x=3 --adjust x", {7, 5}}};
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        write_rotating(s, files[k]);
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            in_case("%s with %s", files[k], cases[i].options);
            const cJSON *run = glint_json(s, "run a.json --steps 0 %s", cases[i].options);
            EXPECT_NEAR(number_at(s, run, "y/1"), cases[i].p_y[k], 1e-14);
        }
    }
    fails(s, 2, "both velocities and momenta", "glint run a.json --y0 u=1,p_y=1");
}

TEST(lagrangian, an_ensemble_takes_velocities)
{
    write_rotating(s, "'u': 3, 'v': 4");
    const char *run = "glint ensemble a.json --steps 0 -o -";
    EXPECT_NEAR(cell(s, succeeds(s, "%s --sweep x=0:2:2", run), 1, "p_y"), 6, 0);
    const char *rows = succeeds(s, "%s --sweep u=0:5:2 --level H=84.5 --adjust v", run);
    EXPECT_NEAR(cell(s, rows, 1, "u_initial"), 5, 0);
    EXPECT_NEAR(cell(s, rows, 1, "v_initial"), 12, 1e-14);
    EXPECT_NEAR(cell(s, rows, 1, "p_y"), 13, 1e-14);
    write_text(s, "own.csv", rows);
    EXPECT_NEAR(cell(s, succeeds(s, "%s --initial own.csv", run), 1, "p_y"), 13, 1e-14);
    write_text(s, "few.csv", "v,x\n7,2\n");
    EXPECT_NEAR(cell(s, succeeds(s, "%s --initial few.csv", run), 0, "p_y"), 9, 0);
    fails(s, 2, "both velocities and momenta", "%s --initial few.csv --sweep p_x=0:1:2", run);
}

TEST(lagrangian, velocities_are_not_given_at_another_time_than_the_files)
{
    write_json(s, "a.json",
               "{'q': ['x'], 'v': ['v'], 'lagrangian': 'exp(t)*v^2/2', 'initial': {'x': 0, 'v': 1},"
               " 'from': 1, 'until': 2}");
    EXPECT_NEAR(number_at(s, glint_json(s, "run a.json"), "outputs/v"), exp(-1), 1e-15);
    fails(s, 2, "hold only at t = 1", "glint run a.json --from 0");
    silently(s, "glint run a.json --from 0 --y0 1,0");
}
