/* What is wrong must be doubted, and what is right must not. */
#include "base/random.h"
#include "support/shell.h"

/* The kinds of the summary's warnings, each followed by a space. */
static const char *kinds_in(scope *s, const cJSON *summary)
{
    text kinds = text_new(s);
    const cJSON *each;
    cJSON_ArrayForEach(each, item_at(s, summary, "warnings"))
        text_add(&kinds, "%s ", string_at(s, each, "kind"));
    return kinds.bytes;
}

static void expect_doubt(scope *s, const char *kind, const char *arguments)
{
    const cJSON *run = glint_json(s, "run %s", arguments);
    EXPECT_HAS(kinds_in(s, run), kind);
    EXPECT(number_at(s, run, "doubtful") == 1);
}

static void write_problems(scope *s)
{
    write_json(s, "spring.json", "{'equations': {'x': 'v', 'v': '-x'}, 'initial': [0, 1]}");
    write_json(s, "stiff.json", "{'equations': {'y': '-1e9*(y - 1)'}, 'initial': [2]}");
    write_json(s, "dip.json", "{'equations': {'y': '(t - 40)*y/10'}, 'initial': [1]}");
    write_json(s, "chirp.json", "{'equations': {'y': 'cos(t^2)'}, 'initial': [0]}");
    write_json(s, "daily.json", "{'equations': {'y': 'cos(4*pi*t)'}, 'initial': [1]}");
    write_json(s, "cascade.json",
               "{'equations': {'a': '-a', 'b': 'a-b', 'c': 'b-c', 'd': 'c-d', 'f': 'd-f', 'g': "
               "'f-g', 'h': 'g-h', 'i': 'h-i'}, 'initial': [1, 0, 0, 0, 0, 0, 0, 0]}");
    write_json(s, "noise.json",
               "{'equations': {'x': 'v', 'v': '-x', 'z': 'sin(x)^2 + cos(x)^2 - 1'}, 'initial': "
               "[0, 1, 0]}");
}

TEST(doubts, a_step_that_does_not_resolve_the_solution_is_noticed)
{
    static const char *const runs[] = {"kepler -p e=0.99 --until 100",
                                       "kepler -p e=0.9 --step 0.2 -m gauss16 --until 100",
                                       DATA("arenstorf.json") " --step 0.01",
                                       DATA("arenstorf.json") " --step 0.01 -m rk4",
                                       "spring.json -m rk4 --step 1.5 --until 30",
                                       "spring.json -m gauss4 --step 2.5 --until 100",
                                       "spring.json -m lobatto3a --step 1.5 --until 100",
                                       "daily.json -m rk4 --step 1 --until 10",
                                       "daily.json -m rk4 --step 1 --until 100",
                                       "spring.json -m rk4 --step 10 --steps 1",
                                       "spring.json -m rk4 --step 30 --until 10",
                                       "chirp.json -m rk4 --step 0.05 --until 100",
                                       "stiff.json -m midpoint --step 0.1 --until 2",
                                       "stiff.json -m gauss4 --step 0.1 --until 2"};
    write_problems(s);
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        expect_doubt(s, "resolution", runs[i]);
    /* From its apocentre at 2, the orbit reaches the sun after half its period, at t = 3.15. */
    fails(s, 0, "near t = 3.1", "glint run kepler --y0 0,0.07,-2,0 -m rk4 --until 10");
}

/* Half steps that cannot be solved, steps so unstable that they look like noise, and a pulse that
 * lifts a component from zero and leaves it there. */
TEST(doubts, the_grossest_steps_are_not_excused)
{
    write_json(s, "relax.json",
               "{'parameters': {'mu': 5}, 'equations': {'x': 'v', 'v': 'mu*(1-x^2)*v - x'}, "
               "'initial': [2, 0]}");
    write_json(s, "planet.json",
               "{'equations': {'x': 'u', 'y': 'v', 'u': '-4e14*x/(x^2+y^2)^1.5', 'v': "
               "'-4e14*y/(x^2+y^2)^1.5'}, 'initial': [7e6, 0, 0, 1e4]}");
    write_json(s, "peak.json", "{'equations': {'y': '1/(1+t^2)'}, 'initial': [0]}");
    /* The last bits decide whether Newton's method gets through these two. */
    fails(s, 1, "smaller step", "glint run relax.json -m radau5 --steps 37 --until 30 --strict");
    fails(s, 1, "smaller step",
          "glint run relax.json -m radau5 -p mu=1000 --steps 101 --until 2000 --strict");
    expect_doubt(s, "resolution", "planet.json -m midpoint --steps 37 --until 2e5");
    expect_doubt(s, "resolution", "peak.json -m gauss8 --steps 331 --from -1e4 --until 1e4");
}

TEST(doubts, sound_runs_are_silent)
{
    static const char *const runs[] = {
        "spring.json --step 0.1 --until 1000",
        "spring.json -m midpoint --step 0.2 --until 100",
        "spring.json -m gauss4 --step 0.8 --until 100",
        "daily.json -m rk4 --step 0.05 --until 100",
        "spring.json -m gauss16 --step 3 --until 1000",
        "stiff.json -m radau5 --solver newton --step 0.1 --until 2",
        "cascade.json -m midpoint --step 0.1 --until 10",
        "noise.json --step 0.1 --until 100",
        "noise.json -m rk4 --step 0.07 --until 100",
        "noise.json -m gauss4 --step 0.05 --until 100",
        "dip.json -m gauss8 --step 0.01 --until 80",
        "henon-heiles -m gauss16 --step 1 --until 5000",
        "double-pendulum --y0 0,0,pi,pi --step 0.04 --until 100 --lyapunov",
        "kepler --y0 0,2,0.5,0 --until 10",
        "hires -m radau5 --solver newton --steps 3000 --until 321.8122"};
    write_problems(s);
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        const cJSON *run = parsed(s, silently(s, "glint run %s --strict --json", runs[i]));
        EXPECT(number_at(s, run, "doubtful") == 0 && cJSON_IsArray(item_at(s, run, "warnings")));
    }
}

/* rk4 is stable on the oscillator for steps up to 2.83. */
TEST(doubts, the_verdict_depends_on_no_units_and_no_bystander)
{
    write_json(s, "scaled.json",
               "{'parameters': {'u': 1, 'M0': 1}, 'equations': {'x': 'u*v', 'v': '-x/u', 'M': 0}, "
               "'initial': ['u', 0, 'M0']}");
    for (uint64_t seed = 7, round = 0; round < 8; round++) {
        const double unit = pow(10, 30 * random_signed(&seed)),
                     bystander = pow(10, 60 * random_signed(&seed));
        const cJSON *run =
            glint_json(s, "run scaled.json -m rk4 -p u=%g -p M0=%g --step %g --steps 40", unit,
                       bystander, round % 2 ? 3 : 0.1);
        EXPECT(number_at(s, run, "doubtful") == (double)(round % 2));
    }
}

/* Each long step takes nearly 2 radians or more of the fastest motion, or leaves a stiff transient
 * undamped. */
TEST(doubts, an_offset_hides_no_unresolved_step)
{
    static const struct {
        const char *problem, *unresolved, *resolved;
    } cases[] = {
        {"{'th': '1.1 - sin(th)'}, 'initial': [1e4]", "rk4 --step 3", "rk4 --step 0.1"},
        {"{'T': '300 - T + sin(7*t)/20'}, 'initial': [300]", "4124D --step 1", "4124D --step 0.05"},
        {"{'x': 'x*(1-y)', 'y': 'y*(x-1)'}, 'initial': [1.001, 1]", "rk4 --step 2",
         "midpoint --step 0.1"},
        {"{'x': 'v - 200', 'v': '300 - x'}, 'initial': [300.01, 200]", "verlet --step 1.9",
         "verlet --step 0.05"},
        {"{'T': '1e7*(300 - T)'}, 'initial': [300.5]", "gauss4 --step 0.5",
         "radau5 --step 0.5 --solver newton"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].problem);
        write_json(s, "offset.json",
                   text_of(s, "{'until': 60, 'equations': %s}", cases[i].problem));
        expect_doubt(s, "resolution", text_of(s, "offset.json -m %s", cases[i].unresolved));
        silently(s, "glint run offset.json --strict -m %s", cases[i].resolved);
    }
}

/* On the limit cycle z stays 1, and all its motion is the error of x and y. T is heated from 3.3.
 */
TEST(doubts, a_component_that_rests_at_an_offset_or_rises_from_it_is_silent)
{
    write_json(s, "rest.json",
               "{'equations': {'x': 'x*(1-z) - y', 'y': 'y*(1-z) + x', 'z': 'x^2 + y^2 - z', "
               "'T': 'if(t > 3.3, 0.01, 0)'}, 'initial': [1, 0, 1, 300], 'until': 10}");
    silently(s, "glint run rest.json -m rk4 --steps 64 && glint run rest.json --steps 1024");
}

/* Euler's method multiplies the oscillator's energy by 1 + h^2 at each step. */
TEST(doubts, an_invariant_that_drifts_is_doubted_and_a_false_one_is_noted)
{
    write_json(s, "euler.json", "{'A': [[0]], 'b': [1]}");
    write_json(s, "ring.json",
               "{'equations': {'x': 'v', 'v': '-x'}, 'initial': [0, 1], 'step': 0.01, "
               "'invariants': {'E': 'x^2 + v^2 - 1'}}");
    expect_doubt(s, "invariant", "ring.json -m euler.json --until 50");
    silently(s, "glint run ring.json --until 50; sed -i 's/v^2/2*v^2/' ring.json");
    const cJSON *run = glint_json(s, "run ring.json --until 2");
    EXPECT(!strcmp(kinds_in(s, run), "input ") && number_at(s, run, "doubtful") == 0);
}

TEST(doubts, a_component_that_sinks_to_the_parasitic_floor_is_doubted)
{
    write_problems(s);
    expect_doubt(s, "floor", "dip.json --step 0.01 --until 80");
    expect_doubt(s, "floor", "dip.json --step 0.05 --until 80 -m 4123A");
    EXPECT_HAS(succeeds(s, "glint ensemble dip.json --sweep y=1:2:2 --step 0.01 --until 80"),
               "such as gauss8");
    EXPECT_NEAR(number_at(s, glint_json(s, "run dip.json --step 0.01 --until 80 -m gauss8"), "y/0"),
                1, 1e-12);
}

TEST(doubts, a_lyapunov_exponent_is_doubted_if_the_force_jumps_with_the_state)
{
    static const char *const continuous[] = {"-x*abs(x)", "-x + sign(sin(t))", "-tanh(x/0.01)"};
    write_json(s, "wedge.json",
               "{'p': ['px', 'py'], 'q': ['x', 'y'], 'initial': [2, 0, 0.1, 0.5], 'hamiltonian': "
               "'(px^2 + py^2)/2 + abs(x) + abs(y) + abs(x + 2*y)', 'step': 0.001, 'until': 9}");
    expect_doubt(s, "jump", "wedge.json -m rk4 --lyapunov");
    silently(s, "glint run wedge.json -m rk4");
    for (size_t i = 0; i < COUNT_OF(continuous); i++) {
        write_json(s, "force.json",
                   text_of(s, "{'equations': {'x': 'v', 'v': '%s'}}", continuous[i]));
        silently(s,
                 "glint run force.json --y0 1,0 -m rk4 --step 0.001 --from 1 --until 9 --lyapunov");
    }
}

TEST(doubts, a_jump_in_time_hides_no_smaller_jump_with_the_state)
{
    static const char *const methods[] = {"gauss4", "rk4", "4124D"};
    write_json(s, "relay.json",
               "{'parameters': {'k': 0}, 'initial': [1, 0], 'step': 0.001, 'until': 14, "
               "'equations': {'x': 'v', 'v': '-v/5 - x - k*sign(x) + sign(cos(t/2))'}}");
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const char *line = text_of(s, "relay.json --lyapunov -m %s", methods[i]);
        expect_doubt(s, "jump", text_of(s, "%s -p k=0.05", line));
        EXPECT(!strstr(kinds_in(s, glint_json(s, "run %s", line)), "jump"));
    }
}

/* The chords of some rejected steps just miss the sun. */
TEST(doubts, a_steep_force_is_no_jump)
{
    EXPECT(!strstr(
        kinds_in(s, glint_json(s, "run kepler -p e=0.99 --tolerance 1e-4 --until 3000 --lyapunov")),
        "jump"));
}

TEST(doubts, a_start_that_steps_backward_out_of_the_domain_is_named)
{
    write_json(s, "tank.json",
               "{'equations': {'h': '1 - sqrt(h)'}, 'initial': [0], 'step': 0.001}");
    fails(s, 1, "the start of 4124D steps backward", "glint run tank.json --until 1");
    const cJSON *run = glint_json(s, "run tank.json -m gauss8 --until '2*log(2) - 1'");
    EXPECT_NEAR(number_at(s, run, "y/0"), 0.25, 1e-6);
}

TEST(doubts, reach_every_summary_and_strict_makes_them_failures)
{
    static const char *const commands[] = {
        "run kepler -p e=0.99 --until 1 --checkpoint c", "resume c --until 2",
        "ensemble kepler --sweep e=0.5:0.99:2 --until 1", "compare kepler -p e=0.99 --until 1"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const cJSON *all = glint_json(s, "%s", commands[i]),
                    *summary = cJSON_IsArray(all) ? all->child : all;
        EXPECT(number_at(s, summary, "doubtful") == 1);
        EXPECT_HAS(string_at(s, summary, "warnings/0/message"), "does not resolve");
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fails(s, 1, "--strict", "glint %s --strict", commands[i]);
    EXPECT(number_at(s, glint_json(s, "analyze P"), "doubtful") == 0 &&
           number_at(s, glint_json(s, "verify kepler"), "doubtful") == 0);
}

TEST(doubts, mark_an_orbit_of_an_ensemble_and_not_its_neighbours)
{
    static const char *const settings[] = {"", "--lyapunov", "--section q2=5"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const char *csv =
            succeeds(s, "glint ensemble kepler --sweep e=0.5:0.99:2 --until 0.2 %s", settings[i]);
        EXPECT_HAS(strstr(csv, "\n1,0.99,"), "\"doubtful: the step 0.01");
        EXPECT(i == 2 ? count_rows(csv) == 1 : strstr(csv, ",ok\n1,") != NULL);
    }
    EXPECT_HAS(succeeds(s, "glint ensemble kepler --sweep e=0.5:0.99:2 --until 1 -o e.npy >&2; "
                           "tail -c 8 e.npy | od -An -tf8"),
               " 2\n");
    EXPECT_HAS(succeeds(s, "glint ensemble pendulum -m P --y0 0,3 --sweep q=3:3:1 --step 0.05 "
                           "--until 20"),
               "doubtful: the parasitic component has grown");
}

TEST(doubts, reach_a_caller_of_the_library)
{
    write_json(s, "bdf2.json",
               "{'A': [['2/3']], 'U': [['4/3', '-1/3']], 'B': ['2/3', 0], 'V': [['4/3', '-1/3'], "
               "[1, 0]], 'start': {'A': [[0]], 'B': [[0], [-1]], 'V': [[1], [1]]}, 'remark': 0}");
    glint_method *method = glint_method_load("bdf2.json", NULL);
    glint_model *model = glint_model_load(DATA("robertson.json"), NULL);
    glint_integrator *orbit = glint_integrator_new(method, model, "newton", 0, NULL, 0.1, NULL);
    const glint_warning *all = glint_warnings(orbit);
    EXPECT(!strcmp(all[0].kind, "input") && !all[0].doubtful && !all[1].kind);
    glint_advance(orbit, 10, NULL);
    all = glint_warnings(orbit);
    EXPECT(all[1].kind && !strcmp(all[1].kind, "start") && all[1].doubtful);
    glint_integrator_free(orbit);
    glint_model_free(model);
    glint_method_free(method);
}
