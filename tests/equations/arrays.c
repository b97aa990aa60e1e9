/* Files with arrays, against the same equations with every term written out by the test. */
#include "algebra/derivative.h"
#include "algebra/formula.h"
#include "base/random.h"
#include "equations/generate.h"
#include "linear/pattern.h"
#include "problem/verify.h"
#include "support/shell.h"

static const char RING[] =
    "{'parameters': {'N': %d, 'alpha': 0.25, 'w': '2*sin(pi/N)'},"
    " 'functions': {'V(r)': 'r^2/2 + alpha*r^3/3'}, 'p': ['p[1..N]'], 'q': ['q[1..N]'],"
    " 'hamiltonian': 'sum(p[i]^2/2 + V(q[mod(i,N)+1] - q[i]), i=1..N)',"
    " 'outputs': {'mode': 'sum(q[i]*sin(2*pi*i/N), i=1..N)'},"
    " 'initial': {'p[i=1..N]': 0, 'q[i=1..N]': 'sin(2*pi*i/N)'}, 'until': '200*pi/w'}";

/* The pattern for each index from 1, with # for the index, @ for the next in a ring. */
static const char *each(scope *s, const char *pattern, int count, const char *separator)
{
    text all = text_new(s);
    for (int i = 1; i <= count; i++) {
        for (const char *c = pattern; *c; c++)
            text_add(&all, *c == '#' || *c == '@' ? "%d" : "%c",
                     *c == '#'   ? i
                     : *c == '@' ? i % count + 1
                                 : *c);
        text_add(&all, "%s", i < count ? separator : "");
    }
    return all.bytes;
}

static text written_ring(scope *s, int n)
{
    return json_from(s, "{'p': [%s], 'q': [%s], 'hamiltonian': '%s', 'initial': [%s, %s]}",
                     each(s, "'p#'", n, ","), each(s, "'q#'", n, ","),
                     each(s, "p#^2/2 + (q@-q#)^2/2 + (q@-q#)^3/12", n, "+"), each(s, "0", n, ","),
                     each(s, text_of(s, "'sin(2*pi*#/%d)'", n), n, ","));
}

static double value_at(scope *s, const equations *e, expression x, const double *y, double t)
{
    double *variables = NEW(s, double, first_spare_variable(e));
    memcpy(variables, y, e->state.count * sizeof *y);
    variables[e->state.count] = t;
    memcpy(variables + e->state.count + 1, e->defaults, e->parameters.count * sizeof *y);
    return formula_value(formula_new(s, e->graph, x), variables);
}

static void expect_close(double found, double wanted)
{
    EXPECT_NEAR(found, wanted, 1e-12 * (1 + fabs(wanted)));
}

static void expect_jacobian(scope *s, const instance *in, const equations *e, const double *y)
{
    const size_t dim = in->self.dim;
    double *values = NEW(s, double, pattern_size(&in->self.structure, dim));
    in->problem->table.jacobian(&in->self, 0.3, y, values);
    for (size_t i = 0; i < dim; i += 7) {
        const pattern_row row = pattern_row_of(&in->self.structure, dim, i);
        double *dense = NEW(s, double, dim);
        for (size_t k = row.first; k < row.end; k++)
            dense[pattern_column(&row, k)] = values[k];
        const expression *wanted = gradient(s, e->graph, e->slopes[i], dim);
        for (size_t j = 0; j < dim; j++)
            expect_close(dense[j], value_at(s, e, wanted[j], y, 0.3));
    }
}

/* Compiles the first, which must stay loops, and evaluates the second operation by operation. */
static const instance *expect_same(scope *s, text with_arrays, text written)
{
    cr_assert(equations_parse(s, "arrays.json", with_arrays).loops);
    const equations e = equations_parse(s, "written.json", written);
    const instance *in = instance_new(s, problem_load(s, with_arrays.bytes), NULL);
    const size_t dim = e.state.count;
    cr_assert(in->self.dim == dim);
    double *y = instance_initial(s, in), *slope = NEW(s, double, dim);
    uint64_t seed = 15;
    for (size_t i = 0; i < dim; i++) {
        EXPECT(!strcmp(state_name(s, in, i), e.state.items[i]));
        expect_close(y[i], value_at(s, &e, e.initial[i], y, 0));
    }
    for (size_t i = 0; i < dim; i++)
        y[i] += random_signed(&seed) / 4;
    instance_slope(in, 0.3, y, slope);
    for (size_t i = 0; i < dim; i++)
        expect_close(slope[i], value_at(s, &e, e.slopes[i], y, 0.3));
    for (size_t k = 0; k < e.invariant_names.count; k++)
        expect_close(in->problem->table.invariants[k].value(&in->self, 0.3, y),
                     value_at(s, &e, e.invariants[k], y, 0.3));
    expect_jacobian(s, in, &e, y);
    const checks done = verify_problem(s, in, y);
    for (size_t k = 0; k < done.count; k++)
        EXPECT(done.items[k].outcome != CHECK_FAILED, "%s", done.items[k].detail);
    return in;
}

TEST(arrays, a_ring_agrees_with_its_written_form)
{
    const instance *in = expect_same(s, json_from(s, RING, 64), written_ring(s, 64));
    EXPECT(in->halves && in->halves->inverse_masses && !in->halves->coupled);
    EXPECT(in->self.structure.layout == GLINT_SPARSE);
    EXPECT(pattern_size(&in->self.structure, 128) == 4 * (size_t)64);
}

TEST(arrays, a_jacobian_may_have_no_entry)
{
    write_json(s, "drift.json",
               "{'equations': {'x[i=1..64]': 'i'}, 'initial': {'x[i=1..64]': 0}, 'until': 2}");
    const cJSON *run = glint_json(s, "run drift.json -m radau5 --solver newton --step 0.5");
    EXPECT_NEAR(number_at(s, run, "y/63"), 128, 1e-12);
}

TEST(arrays, short_ranges_are_written_out)
{
    uint64_t seed = 1;
    for (int n = 1; n <= 12; n++) {
        const equations a = equations_parse(s, "a.json", json_from(s, RING, n)),
                        b = equations_parse(s, "b.json", written_ring(s, n));
        cr_assert(!a.loops && a.state.count == b.state.count);
        double y[24];
        for (size_t i = 0; i < COUNT_OF(y); i++)
            y[i] = random_signed(&seed);
        for (size_t i = 0; i < a.state.count; i++) {
            EXPECT(!strcmp(a.state.items[i], b.state.items[i]));
            expect_close(value_at(s, &a, a.slopes[i], y, 0), value_at(s, &b, b.slopes[i], y, 0));
            expect_close(value_at(s, &a, a.initial[i], y, 0), value_at(s, &b, b.initial[i], y, 0));
        }
    }
}

TEST(arrays, bodies_with_a_list_of_masses_agree_with_their_written_form)
{
    enum { N = 14 };
    text energy = text_from(s, each(s, "(px#^2 + py#^2)/(2*#)", N, "+"));
    for (int i = 1; i <= N; i++)
        for (int j = 1; j < i; j++)
            text_add(&energy, " - %d/sqrt((x%d-x%d)^2 + (y%d-y%d)^2)", i * j, i, j, i, j);
    const instance *in = expect_same(
        s,
        json_from(s,
                  "{'parameters': {'N': %d, 'm': [%s]}, 'p': ['px[1..N]', 'py[1..N]'],"
                  " 'q': ['x[1..N]', 'y[1..N]'], 'hamiltonian': 'sum((px[i]^2 + py[i]^2)/(2*m[i])"
                  " - sum(m[i]*m[j]/sqrt((x[i]-x[j])^2 + (y[i]-y[j])^2), j=1..i-1), i=1..N)',"
                  " 'initial': {'px[i=1..N]': '-m[i]*y[i]', 'py[1..N]': 0,"
                  " 'x[i=1..N]': 'i', 'y[i=1..N]': 'sin(i)'}}",
                  N, each(s, "#", N, ",")),
        json_from(s, "{'p': [%s,%s], 'q': [%s,%s], 'hamiltonian': '%s', 'initial': [%s,%s,%s,%s]}",
                  each(s, "'px#'", N, ","), each(s, "'py#'", N, ","), each(s, "'x#'", N, ","),
                  each(s, "'y#'", N, ","), energy.bytes, each(s, "'-#*sin(#)'", N, ","),
                  each(s, "0", N, ","), each(s, "#", N, ","), each(s, "'sin(#)'", N, ",")));
    EXPECT_NEAR(in->halves->inverse_masses[N + 3], 0.25, 1e-16);
}

/* Walls, a convolution, a branch, a quotient of indices, and a mean field in a product. */
TEST(arrays, plain_equations_agree_with_their_written_form)
{
    enum { N = 50 };
    text forces = text_new(s);
    for (int i = 1; i <= N; i++) {
        text_add(&forces, "'v%d': '%s - 2*x%d + %s + t*%d - v%d*S^2", i,
                 i > 1 ? text_of(s, "x%d", i - 1) : "1", i, i < N ? text_of(s, "x%d", i + 1) : "0",
                 i / 49, i);
        for (int j = 1; j < i; j++)
            text_add(&forces, " + x%d*x%d", j, i - j);
        text_add(&forces, "'%s", i < N ? "," : "");
    }
    const instance *in = expect_same(
        s,
        json_from(s,
                  "{'parameters': {'N': %d}, 'definitions': {'x[0]': 1, 'S': 'sum(c[k], k=1..N)',"
                  " 'c[k=1..N]': 'cos(x[k])/N'}, 'equations': {'x[N]': 'v[N]/N',"
                  " 'v[i=1..N]': 'x[i-1] - 2*x[i] + if(i < N, x[i+1], 0) + t*floor(i/49)"
                  " - v[i]*S^2 + sum(x[j]*x[i-j], j=1..i-1)', 'x[i=1..N-1]': 'v[i]/i'},"
                  " 'initial': {'x[i=2..N]': 'x1/i', 'x1': 1, 'v[1..N]': 0}}",
                  N),
        json_from(s, "{'definitions': {'S': '(%s)/%d'}, 'equations': {%s, %s}, 'initial': [%s,%s]}",
                  each(s, "cos(x#)", N, "+"), N, each(s, "'x#': 'v#/#'", N, ","), forces.bytes,
                  each(s, "'1/#'", N, ","), each(s, "0", N, ",")));
    EXPECT(in->halves && in->halves->inverse_masses && in->halves->coupled);
}

TEST(arrays, a_mean_field_in_a_hamiltonian_agrees_with_its_written_form)
{
    enum { N = 40 };
    static const char form[] = "{'p': [%s], 'q': [%s], 'definitions': {'M': '(%s)/40'},"
                               " 'hamiltonian': '%s', 'initial': {%s}}";
    const text looped = json_from(s, form, "'p[1..40]'", "'q[1..40]'", "sum(sin(q[i]), i=1..40)",
                                  "sum(p[i]^2*(2 + M) + (q[i] - M*t)^4, i=1..40)",
                                  "'p[i=1..40]': '1/i', 'q[1..40]': 1");
    const instance *in =
        expect_same(s, looped,
                    json_from(s, form, each(s, "'p#'", N, ","), each(s, "'q#'", N, ","),
                              each(s, "sin(q#)", N, "+"), each(s, "p#^2*(2+M)+(q#-M*t)^4", N, "+"),
                              each(s, "'p#': '1/#', 'q#': 1", N, ",")));
    EXPECT(in->halves && !in->halves->inverse_masses && in->halves->coupled);
    const equations e = equations_parse(s, "field.json", looped);
    for (size_t k = 0; k < e.terms.count; k++)
        EXPECT(nest_length(e.loops, e.terms.items[k].loops) <= N);
}

TEST(arrays, the_code_does_not_grow_with_the_size)
{
    const equations small = equations_parse(s, "a.json", json_from(s, RING, 100)),
                    large = equations_parse(s, "a.json", json_from(s, RING, 100000));
    EXPECT(generate_plugin(s, &large, FOR_THIS_RUN).length <
           generate_plugin(s, &small, FOR_THIS_RUN).length + 1000);
}

TEST(arrays, a_parameter_resizes_the_problem)
{
    write_json(s, "decay.json",
               "{'parameters': {'N': 1000000, 'k': [1, 2, 3]}, 'equations': {'x[i=1..N]': "
               "'-k[i]*x[i]'}, 'initial': {'x[1..N]': 1}, 'step': 0.01, 'until': 1}");
    const cJSON *summary = glint_json(s, "run decay.json -m gauss8 -p N=2 -p k2=5");
    EXPECT(json_count(item_at(s, summary, "y")) == 2);
    EXPECT_NEAR(number_at(s, summary, "y/1"), exp(-5), 1e-14);
    fails(s, 2, "k[4] is out of range", "glint run decay.json -p N=4");
    fails(s, 2, "N sets a size", "glint ensemble decay.json -p N=2 --sweep N=1:2:2");
}

static void parse(scope *s, const char *json)
{
    equations_parse(s, "test.json", json_from(s, "%s", json));
}

TEST(arrays, the_command_line_names_elements_and_lists)
{
    write_json(s, "a.json",
               "{'parameters': {'m': [1, 2]}, 'definitions': {'E[i=1..2]': 'm[i]*x[i]'},"
               " 'equations': {'x[i=1..2]': 'm[i]'}, 'initial': [0, 0], 'until': 1}");
    const cJSON *run = glint_json(s, "run a.json -p 'm=[3, 4]' -p 'm[2]=7' --show 'E[1],E[2]'");
    EXPECT_NEAR(number_at(s, run, "outputs/E1"), 9, 1e-14);
    EXPECT_NEAR(number_at(s, run, "outputs/E2"), 49, 1e-14);
    fails(s, 2, "m has 2 elements, not 3", "glint run a.json -p 'm=[1,2,3]'");
    fails(s, 2, "no list of parameters", "glint run a.json -p 'm1=[1,2]'");
}

TEST(arrays, a_fault_is_named_with_its_place)
{
    static const char *const cases[][2] = {
        {"'x[i=1..5]': 'x[i+1]'",
         "equations.x[i=1..5]: x[6] is out of range: x has the indices 1..5"},
        {"'x[i=1..5000]': 'x[i-1]'", "x[0] is out of range"},
        {"'x[i=1..5000]': 'x[2*i]'", "x[5002] is out of range"},
        {"'x[i=1..500]': 'sum(x[i-j], j=1..i)'", "x[0] is out of range"},
        {"'x[i=1..500]': 'x[i/2]'", "x[0.5]: an index must be a whole number"},
        {"'x[i=1..5]': 'x[x[i]]'", "not the state or t"},
        {"'x[i=1..5]': 'x'", "x is an array"},
        {"'x[i=1..5]': 'y[i]'", "unknown array 'y'"},
        {"'x[i=1..5]': '1/(i-3)'", "division by zero"},
        {"'x[i=1..5]': 1, 'x[5]': 1", "x[5] stands twice"},
        {"'x[i=1..5]': 1, 'x[7]': 1", "x[6] is missing"},
        {"'x[i=1..5]': 1, 'x3': 1", "x3 has two meanings"},
        {"'x[1..20]': 1, 'x1[1..2]': 1", "x11 has two meanings"},
        {"'x[1..2]': ['x2', '-x1']", "not a value for each element"},
        {"'x[1..2]': 1}, 'initial': {'x[i=1..2]': ['1/2', '-1/2']", "not a value for each element"},
        {"'x[1..2]': 1}, 'initial': {'x[1..2]': [1, 2]", "not a value for each element"},
        {"'x[i=1..2]': ['1 +', 'x[i+1]']", "x[3] is out of range"},
        {"'x[-1..1]': 1", "0 or more"},
        {"'x[1..2.5]': 1", "not a whole number"},
        {"'x[1..1e12]': 1", "the limit is 1000000000"},
        {"'x[1..1e8]': 1", "limit of 4000000"},
        {"'x': 'sum(x, i=1..1e12)'", "the limit is 1000000000"},
        {"'x': 'sum(sum(x*i*j, j=1..1e6), i=1..1e6)'", "1e+12 terms"},
        {"'x': 'sum(x)'", "as in sum(x[i], i=1..N)"},
        {"'x': 'sum(x, i=1..3, i!=2)'", "a condition goes in the term"},
        {"'x[i=0..2]': 'x[(i+1)%3]'", "write mod(x, y)"},
        {"'x': 1}, 'parameters': {'A': [[1, 2], [3, 4]]", "A[N*(i-1) + j]"},
        {"'x': 'sum(i, i=1..3) + i'", "unknown name 'i'"},
        {"'x': 'd[1]'}, 'definitions': {'d[i=1..2]': 'd[3-i]'", "depends on itself"},
        {"'x': 'd[1]'}, 'definitions': {'d[i=1..1e9]': 'd[i+1]'", "deeper than the limit"},
        {"'x[1..99]': 1}, 'initial': {'x[1..98]': 0", "no value for x99"},
        {"'x[1..99]': 1}, 'initial': {'x[1..99]': 0, 'x7': 0", "stands twice"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, parse, text_of(s, "{'equations': {%s}}", cases[i][0])),
                   cases[i][1]);
}

TEST(arrays, what_loops_cannot_express_is_written_out)
{
    const equations e = equations_parse(
        s, "a.json",
        json_from(s, "{'parameters': {'next': [3, 1, 2], 'a1': 5, 'a2': 7},"
                     " 'definitions': {'f[1..2]': 1, 'f[n=3..70]': 'f[n-1] + f[n-2]'},"
                     " 'equations': {'x[i=1..70]': 'f[i]', 'y[i=1..3]': 'x[next[i]]',"
                     " 'z': 'sum(a[i]*j, i=1..2, j=1..i) + sum(z, i=1..0)'}}"));
    cr_assert(!e.loops);
    const double y[74] = {10, 20, 30, [73] = 1};
    EXPECT(value_at(s, &e, e.slopes[69], y, 0) == 190392490709135);
    EXPECT(value_at(s, &e, e.slopes[70], y, 0) == 30);
    EXPECT(value_at(s, &e, e.slopes[73], y, 0) == 26);
}

TEST(arrays, a_lagrangian_may_have_arrays)
{
    const equations e = equations_parse(
        s, "a.json",
        json_from(s, "{'q': ['x[1..5]'], 'v': ['v[1..5]'], 'lagrangian': 'sum(i*v[i]^2/2 - x[i]^4,"
                     " i=1..5)', 'initial': {'x[1..5]': 1, 'v[i=1..4]': 2, 'v5': 3}}"));
    const double y[10] = {[3] = 2, [8] = 3};
    EXPECT(!strcmp(e.state.items[3], "p_x4"));
    expect_close(value_at(s, &e, e.slopes[3], y, 0), -108);
    expect_close(value_at(s, &e, e.slopes[8], y, 0), 0.5);
    expect_close(value_at(s, &e, e.initial[3], y, 0), 8);
    expect_close(value_at(s, &e, e.initial[4], y, 0), 15);
}

static double definition_at(scope *s, const equations *e, const char *name, const double *y)
{
    const size_t k = text_position(name, e->definition_names.items, e->definition_names.count);
    return k < e->definition_names.count ? value_at(s, e, e->definitions[k], y, 0) : NAN;
}

TEST(arrays, elements_and_sums_of_definitions_are_offered_while_they_are_few)
{
    static const char file[] =
        "{'parameters': {'N': %d, 'c[i=1..N]': '2*i'}, 'equations': {'x[i=1..N]': 'S - x[i]'},"
        " 'definitions': {'S': 'sum(x[i], i=1..N)', 'gap[i=1..N]': 'x[i+1] - x[i]',"
        " 'M[k=1..N]': 'sum(x[i]^k*c[i], i=1..N)'}}";
    double *y = NEW(s, double, 100000);
    y[1] = 3;
    y[2] = 7;
    equations e = equations_parse(s, "a.json", json_from(s, file, 70));
    cr_assert(e.loops);
    EXPECT(definition_at(s, &e, "S", y) == 10);
    EXPECT(definition_at(s, &e, "c5", y) == 10);
    EXPECT(definition_at(s, &e, "gap2", y) == 4);
    EXPECT(definition_at(s, &e, "M2", y) == 9 * 4 + 49 * 6);
    EXPECT(isnan(definition_at(s, &e, "gap70", y)));
    e = equations_parse(s, "a.json", json_from(s, file, 100000));
    EXPECT(definition_at(s, &e, "gap2", y) == 4);
    EXPECT(isnan(definition_at(s, &e, "S", y)));
}

TEST(arrays, a_long_written_out_jacobian_is_exact)
{
    const text file =
        json_from(s, "{'equations': {'a': '%s', 'b': 'c', 'c': 'd', 'd': 'e', 'e': 'a'}}",
                  each(s, "(a+#*b)*(c-#*d)/(#+e)", 160, "+"));
    const equations e = equations_parse(s, "written.json", file);
    EXPECT_HAS(generate_plugin(s, &e, FOR_THIS_RUN).bytes, "product_in_parts");
    expect_jacobian(s, instance_new(s, problem_load(s, file.bytes), NULL), &e,
                    (double[]){0.1, 0.2, 0.3, 0.4, 0.5});
}
