#include "ode/ode.h"

#include "equations/generate.h"
#include "support/shell.h"

static const char *code_of(scope *s, text content)
{
    const text json = ode_translate(s, "test.ode", content);
    const equations e = equations_parse(json.owner, "test.ode", json);
    return generate_plugin(s, &e, FOR_THIS_RUN).bytes;
}

static void translate(scope *s, const char *content)
{
    code_of(s, text_from(s, content));
}

static void expect_refusals(scope *s, const char *const (*cases)[2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        in_case("%s", cases[i][0]);
        EXPECT_HAS(failure_of(s, translate, cases[i][0]), cases[i][1]);
    }
}

TEST(ode, what_changes_the_mathematics_is_refused_by_line_and_name)
{
    static const char *const cases[][2] = {
        {"# one\n\nx'=-delay(x,1)", "test.ode: line 3: 'delay' is not supported"},
        {"x'=w\nwiener w", "line 2: 'wiener' is not supported: glint has no noise"},
        {"x'=\\\n1\ny'=ran(1)", "line 3: 'ran'"},
        {"table w % 3 0 1 t", "line 1: 'table'"},
        {"x(t+1)=x/2", "line 1: 'x(t+1)' is not supported: glint has no maps"},
        {"x'=x/2\n@ METH=Discrete", "line 2: 'meth=Discrete'"},
        {"x'=1\nglobal 1 x-1 {x=0}", "line 2: 'global'"},
        {"x'=y\n0= x+y", "line 2: '0=' is not supported: glint has no algebraic"},
        {"u(t)=1+int{exp(-t)#u}", "line 1: 'int'"},
        {"x'=1\n#include more.ode", "line 2: '#include'"}};
    expect_refusals(s, cases, COUNT_OF(cases));
}

TEST(ode, a_fault_names_its_line)
{
    static const char *const cases[][2] = {
        {"x'=1\ny'=omga\npar omega=1", "line 2: unknown name 'omga'; did you mean 'omega'"},
        {"x'=1\ny'=x/(1-1)", "test.ode: line 2: at position 2: division by zero"},
        {"x'=1\ny'=sni(x)", "test.ode: line 2: "},
        {"x'=2x", "line 1: an operator is missing"},
        {"x'=Sin[x]", "round brackets, as in sin(x)"},
        {"x'=sin^2(x)", "as in sin(x)^2"},
        {"x'=e^x", "write exp(x)"},
        {"x'=\u03BC\npar \u00B5=1", "micro sign"},
        {"par N=2\nx[1..N]'=1\naux y[1..N]=x[j]", "line 3: an output cannot have a range"},
        {"x'=|x|", "write abs(x)"},
        {"x'=x % decay", "# starts a comment"},
        {"x'=v; v'=-x", "line 1: ';' does not part equations"},
        {"x'=1\nd y = 2", "line 2: 'd' would end the file"},
        {"x'=(1", "line 1: expected ')'"},
        {"x''=-x", "line 1: write an equation of second order as two"},
        {"x'=1\ny'=x'", "line 2: a derivative cannot stand"},
        {"x'=g\npar g=1\npar G=2", "line 3: G is defined already, on line 2; letter case"},
        {"x'=1\npar T=2", "line 2: the name T has a meaning already; it is the time"},
        {"x'=1\npar a=0,5", "line 2: expected a name at '5'; write a decimal point"},
        {"x'=1\n@ dt=0,5", "line 2: expected a name at '5'"},
        {"x'=1\n@ dt=0", "line 2: the time between rows must be positive"},
        {"x'=1\ninit y=2", "line 2: 'y' is not in the state"},
        {"x'=1\nx(0)=1-t", "line 2: only constants can stand here, and t varies"},
        {"x'=b\n!b=2*x", "line 2: only constants can stand here, and x varies"},
        {"x[1..3]'=x[j+1]", "line 1: unknown name 'x4'"},
        {"x[1..3]'=x[j/2]", "line 1: the index [1/2] is not a whole number"},
        {"x[1..3]'=[j", "line 1: expected ']'"},
        {"x'=shift(x,1)", "line 1: shift(x, 1) is out of range"},
        {"%[1..2]\nx[j]'=1", "line 1: this block needs"},
        {"x'=1\nhamiltonain p", "line 2: 'hamiltonain' begins no line that glint knows; did you"},
        {"hamiltonian p^2", "line 1: a hamiltonian needs lines such as"},
        {"x'=1\nmomenta p", "line 2: this line does not belong"},
        {"", "there is no equation"}};
    expect_refusals(s, cases, COUNT_OF(cases));
}

TEST(ode, input_past_a_limit_is_refused_at_once)
{
    const char *const cases[][2] = {
        {"x[1..1000000000000]'=1", "line 1: the range [1..1000000000000] is past the limit"},
        {"x[1..1e12]'=1", "line 1: the range [1..1e12] is past the limit"},
        {"x[1..10001]'=1", "line 1: there are 10001 equations"},
        {"x'=sum(1,1e12)of(i')", "line 1: a sum from 1 to 1e+12 is past the limit"},
        {"x'=sum(1,2000)of(sum(1,2000)of(x+x+x+x))",
         "line 1: written out, the file is past the limit"},
        {"x'=f(x)\nf(u)=f(u)", "line 2: "},
        {"x'=a\na=a+1", "line 2: "},
        {"x'=sum(1,n)of(x)\n!n=n", "line 2: nested deeper than the limit"},
        {text_of(s, "x'=%s", (char *)memset(NEW(s, char, 601), '(', 600)), "nested deeper"}};
    expect_refusals(s, cases, COUNT_OF(cases));
}

TEST(ode, a_file_from_windows_gives_the_same_code)
{
    const char *plain = read_text(s, DATA("chain.ode")), *wanted = code_of(s, text_from(s, plain));
    const char *crlf = text_join(s, text_split(s, plain, "\n"), " \r\n");
    text wide = text_from(s, "\xFF\xFE");
    for (const char *c = crlf; *c; c++)
        text_append(&wide, (char[]){*c, 0}, 2);
    EXPECT(!strcmp(code_of(s, wide), wanted));
    EXPECT(!strcmp(code_of(s, text_from(s, text_of(s, "\xEF\xBB\xBF%s", crlf))), wanted));
    EXPECT(!strcmp(code_of(s, text_from(s, text_of(s, "# 5 \xB5m\r\n%s", crlf))), wanted));
}

TEST(ode, xppauts_notation_gives_the_exact_solution_at_the_rows_that_it_asks_for)
{
    const char *csv = succeeds(s, "glint run '%s' -p OMEGA=3 -o -", DATA("chain.ode"));
    EXPECT_HAS(csv, "t,x1,x2,x3,y1,z1,y2,z2,R");
    EXPECT(count_rows(csv) == 5);
    for (size_t row = 0; row < 5; row++) {
        const double t = (double)row / 4;
        EXPECT_NEAR(cell(s, csv, row, "t"), 2 + t, 0);
        EXPECT_NEAR(cell(s, csv, row, "y2"), 3 * sin(3 * t), 1e-13);
        EXPECT_NEAR(cell(s, csv, row, "total"), exp(-t) + exp(-2 * t) + exp(-3 * t), 1e-13);
        EXPECT_NEAR(cell(s, csv, row, "late"), row < 3 ? -1 : row == 4, 0);
    }
    EXPECT(count_rows(succeeds(s, "glint run '%s' --samples 2 -o -", DATA("chain.ode"))) == 3);
    EXPECT(count_rows(succeeds(s, "glint run '%s' --step 0.025 -o -", DATA("chain.ode"))) == 5);
}

TEST(ode, text_serves_as_a_problem_and_may_run_backward_to_zero)
{
    succeeds(
        s,
        "glint run \"$(printf \"dx/dt=t\\n@ t0=2,total=2,dt=-1\")\" --checkpoint a.ckpt -o a.csv");
    const char *csv = read_text(s, "a.csv");
    EXPECT(count_rows(csv) == 3);
    EXPECT_NEAR(cell(s, csv, 2, "x"), -2, 1e-14);
    EXPECT_NEAR(number_at(s, glint_json(s, "resume a.ckpt --until -4"), "y/0"), 6, 1e-13);
}

TEST(ode, what_is_usual_on_paper_is_not_lost_in_silence)
{
    write_text(s, "a.ode", "x'=1\nd y / dt = k\nk=2\ny_0=5\n@ total=1");
    EXPECT_NEAR(number_at(s, glint_json(s, "run a.ode"), "y/1"), 2, 1e-15);
    EXPECT_HAS(shell(s, "glint run a.ode").err, "line 4: nothing uses y_0, and y starts at 0");
    fails(s, 2, "k is a definition", "glint run a.ode -p k=3");
}

TEST(ode, a_hamiltonian_gives_the_code_of_its_equations_file)
{
    const equations e = equations_parse(
        s, "test.json",
        json_from(s, "{'name': 'a \\'b\\' */ #c', 'p': ['p'], 'q': ['q'], 'parameters': {'g': 2},"
                     "'hamiltonian': 'p^2/2-g*cos(q)', 'initial': {'p': 0, 'q': 1}, 'until': 20,"
                     "'spacing': 0.05, 'step': 0.1, 'method': '4124D'}"));
    const char *wanted = generate_plugin(s, &e, FOR_THIS_RUN).bytes;
    static const char *const openings[] = {"hamiltonian", "Hamiltonian =", "hamiltonian H ="};
    for (size_t i = 0; i < COUNT_OF(openings); i++) {
        const char *file = text_of(s,
                                   "name a \"b\" */ #c\nmomenta p\npositions q\npar g=2\ninit Q=1\n"
                                   "%s P^2/2 - G*cos(q)\nstep 0.1\nmethod 4124D # symplectic",
                                   openings[i]);
        EXPECT(!strcmp(code_of(s, text_from(s, file)), wanted));
    }
}

TEST(ode, new_writes_a_file_that_is_listed_and_runs)
{
    succeeds(s, "mkdir mine && glint new mine/swing.ode");
    EXPECT_HAS(succeeds(s, "GLINT_PATH=mine glint list problems"), "mine/swing.ode");
    silently(s, "GLINT_PATH=mine glint run swing && glint verify mine/swing.ode");
}
