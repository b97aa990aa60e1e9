#include "equations/structure.h"

#include "support/shell.h"

/* As in "x<v coupled": each position and its momentum, and what else was found. */
static void expect_found(scope *s, const char *json, const char *wanted)
{
    const equations e = equations_parse(s, "test.json", json_from(s, "%s", json));
    const structure found = structure_find(s, &e);
    text said = text_new(s);
    for (size_t i = 0; i < found.pairs; i++)
        text_add(&said, "%s<%s ", e.state.items[found.positions[i]],
                 e.state.items[found.momenta[i]]);
    text_add(&said, "%s%s%s",
             !found.pairs           ? "none"
             : found.inverse_masses ? "mass"
                                    : "velocity",
             found.coupled ? " coupled" : "", found.note_count ? " notes" : "");
    in_case("%s", json);
    EXPECT(!strcmp(said.bytes, wanted), "%s", said.bytes);
}

static const char *plain(scope *s, const char *slopes)
{
    return text_of(s, "{'equations': {%s}, 'parameters': {'m': 2, 'k': 3}}", slopes);
}

static const char *hamiltonian(scope *s, const char *H)
{
    return text_of(
        s,
        "{'p': ['u', 'v'], 'q': ['x', 'y'], 'hamiltonian': '%s', 'parameters': {'m': 2, 'k': 3}}",
        H);
}

static const char *const PLAIN[][2] = {
    {"'x': 'v', 'v': '-sin(x) + cos(t)'", "x<v mass"},
    {"'p': '-k*q', 'q': 'p/m'", "q<p mass"},
    {"'v': '-x', 'w': 'x - y^3', 'y': 'w/sqrt(m) + k*w', 'x': '-v'", "y<w x<v mass"},
    {"'x': 'v', 'v': 'y', 'y': 'w', 'w': '-x^3'", "x<v y<w mass"},
    {"'x': 'v', 'v': '-x - k*v'", "x<v mass coupled"},
    {"'x': 'u', 'y': 'v', 'u': '2*v + x', 'v': '-2*u + y'", "x<u y<v mass coupled"},
    {"'x': 'v/sqrt(1 + v^2)', 'v': '-x^3'", "x<v velocity"},
    {"'v': 't - x^3', 'x': 'v + 1'", "x<v velocity"},
    {"'x': 'v', 'y': 'v', 'v': '-x*y', 'w': 'x^2'", "x<v y<w velocity"},
    {"'x': 't*v', 'v': 't*x'", "none"},
    {"'x': 'x', 'v': 'v'", "none"},
    {"'x': 'x*(1 - y)', 'y': 'y*(x - 1)'", "none"},
    {"'x': 'v', 'v': 'w', 'w': '-x'", "none"},
    {"'a': 'b', 'b': 'c', 'c': 'a', 'd': 'e', 'e': 'f', 'f': 'd'", "none"},
    {"'x': 'v', 'y': 'v', 'z': 'v', 'v': 'x*y*z'", "none"}};

static const char *const HAMILTONIANS[][2] = {
    {"(u^2 + v^2)/(2*m) + k*x^2*y - t*x", "x<u y<v mass"},
    {"sqrt(m^2 + u^2 + v^2) + x*y", "x<u y<v velocity"},
    {"u*v + x^2 + y^2", "x<u y<v velocity"},
    {"u^2/2 + x*y", "x<u y<v velocity"},
    {"(u^2 + v^2)/2 + y*u - x*v", "x<u y<v velocity coupled"},
    {"exp(-t)*(u^2 + v^2) + x*y", "x<u y<v velocity coupled notes"},
    {"(u^2 + 2*v^2 - 2*u*v*cos(x-y))/(2 + 2*sin(x-y)^2) - k*cos(x)",
     "x<u y<v velocity coupled notes"}};

TEST(structure, each_kind_is_found_and_no_other)
{
    for (size_t i = 0; i < COUNT_OF(PLAIN); i++)
        expect_found(s, plain(s, PLAIN[i][0]), PLAIN[i][1]);
    for (size_t i = 0; i < COUNT_OF(HAMILTONIANS); i++)
        expect_found(s, hamiltonian(s, HAMILTONIANS[i][0]), HAMILTONIANS[i][1]);
}

/* With no mobility, x stays at 1, and v falls at the rate sin 1. */
TEST(structure, a_mass_may_be_infinite_and_one_of_zero_fails_as_f_does)
{
    write_json(s, "still.json",
               "{'equations': {'x': 'a*v/m', 'v': '-sin(x)'}, 'parameters': {'a': 0, 'm': 1}, "
               "'initial': [1, 0], 'step': 0.1, 'until': 1}");
    static const char *const methods[] = {"gauss8", "4124D", "rk4"};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const cJSON *run = glint_json(s, "run still.json -m %s", methods[i]);
        EXPECT_NEAR(number_at(s, run, "y/0"), 1, 1e-14);
        EXPECT_NEAR(number_at(s, run, "y/1"), -sin(1), 1e-14);
        fails(s, 1, "step", "glint run still.json -m %s -p a=1 -p m=0", methods[i]);
    }
}
